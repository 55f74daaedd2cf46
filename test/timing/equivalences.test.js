// Laws whose expected values come from SMIL or from arithmetic, and not from another run of the same playlist.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sceneOf } from '../../src/scene/scene.ts';
import { fillOf, impliedSeq, repeats, rewrite, walk, withTiming } from '../../src/smil/elements.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { bare, DAY, HOUR, img, read, SECOND, timelineFor, timelineOf, video } from '../support/engine.js';
import { inputs, playlists, RUNS, SETTINGS, SPAN_MS, TIMEOUT_MS, waitsForOwnContainer } from './generate.js';

const SCREEN = { width: 80, height: 60 };
const FILE_MS = 10 * SECOND;

/** What plays when, with the spans that touch joined. */
function spansOf(document, script) {
  const byName = {};
  const simulation = new Simulation(timelineFor(document, SETTINGS), script);
  for (const { element, state, beginMs, endMs } of simulation.spans(0, SPAN_MS)) {
    const name = `${element.id} ${state}`;
    byName[name] ??= [];
    const last = byName[name].at(-1);
    if (last?.[1] === beginMs) last[1] = endMs;
    else byName[name].push([beginMs, endMs]);
  }
  return byName;
}

/** Asserts that two rewritings of each element leave playlists that play alike. */
function playAlike(one, other, scripts = inputs) {
  const property = fc.asyncProperty(playlists, scripts, async (playlist, script) => {
    const { document } = await read(playlist);
    fc.pre(!waitsForOwnContainer(document.body));
    const [first, second] = [one, other].map((change) => ({ ...document, body: rewrite(document.body, change) }));
    expect(spansOf(second, script)).toEqual(spansOf(first, script));
  });
  return fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) });
}

/** A shuffle is seeded by its place in the tree, which a wrapper changes. */
const unshuffled = (element) =>
  element.picking ? { ...element, picking: { ...element.picking, order: 'written' } } : element;

describe('for any playlist and inputs', { timeout: TIMEOUT_MS }, () => {
  test("a file's own length acts as the same dur would", () => {
    const withOwnLength = (element) => {
      if (element.kind !== 'video' || element.timing.dur !== undefined) return element;
      // `fill="auto"`, and an `end` by itself, depend on whether a `dur` is written.
      const hasLoneEnd = element.timing.end.length > 0 && !repeats(element.timing);
      return withTiming(element, { fill: fillOf(element.timing), dur: hasLoneEnd ? 'media' : undefined });
    };
    const withDur = (element) => {
      const own = withOwnLength(element);
      return own === element ? element : withTiming(own, { dur: FILE_MS });
    };
    return playAlike(withOwnLength, withDur);
  });

  test('wrapping in a par changes nothing', () => {
    const wrap = (child, timing) => withTiming({ ...impliedSeq(child), type: 'par' }, timing);
    const isPlainSlide = ({ type, source, expr, timing }) =>
      type === 'media' &&
      source.src !== 'missing.png' &&
      !expr &&
      !timing.window &&
      fillOf(timing) === 'remove' &&
      timing.end.length === 0 &&
      timing.begin.every((value) => value.offsetMs === 0 && value.type === 'offset');
    const wrapChildren = (element) => {
      const { type, timing, children, slotsOf, tag } = element;
      if (tag === 'body') return { ...element, children: children.map((child) => wrap(child, {})) };
      // A wrapper must stay open for as long as its child could begin.
      if (type === 'par' && typeof timing.dur === 'number') {
        return { ...element, children: children.map((child) => wrap(child, { dur: Infinity })) };
      }
      if (type !== 'seq' || slotsOf) return element;
      return { ...element, children: children.map((child) => (isPlainSlide(child) ? wrap(child, {}) : child)) };
    };
    // `beginElement()` works only in an active parent, and so does notice a wrapper.
    const scripts = inputs.map((script) => script.filter(({ input }) => !('begin' in input)));
    return playAlike(unshuffled, (element) => wrapChildren(unshuffled(element)), scripts);
  });

  test('what plays is never covered by what it paused', () => {
    let pairsSeen = 0;
    const property = fc.asyncProperty(playlists, inputs, async (playlist, script) => {
      const { document } = await read(playlist);
      const simulation = new Simulation(timelineFor(document, SETTINGS), script);
      for (let ms = 0; ms < SPAN_MS; ms = simulation.nextChangeMs) {
        simulation.advanceTo(ms);
        const pairs = interruptionsIn(simulation.timeline);
        if (pairs.length === 0) continue;
        const ids = sceneOf(simulation.timeline, SCREEN).layers.map(({ item }) => item?.id);
        for (const { over, under } of pairs) {
          // A region is stacked as one, so two regions cannot each be over the other.
          const isMutual = pairs.some(
            (other) => other.over.region === under.region && other.under.region === over.region,
          );
          if (over.region !== under.region && isMutual) continue;
          pairsSeen++;
          expect(ids.lastIndexOf(over.id), `${over.id} at ${ms} ms`).toBeGreaterThan(ids.lastIndexOf(under.id));
        }
      }
    });
    return fc.assert(property, RUNS).then(() => expect(pairsSeen).toBeGreaterThan(0));
  });
});

/** Each medium that plays, with each that is shown paused in another child of the same `excl`. */
function interruptionsIn(timeline) {
  const shown = timeline.presences().filter(({ display }) => display !== 'hide');
  const within = (root, wanted) => {
    const elements = new Set();
    walk(root, (element) => elements.add(element));
    return shown
      .filter(({ element, state }) => state === wanted && elements.has(element))
      .map(({ element }) => element);
  };
  const pairs = [];
  if (!shown.some(({ state }) => state === 'paused')) return pairs;
  walk(timeline.document.body, (child, parent) => {
    if (parent?.type !== 'excl') return;
    const paused = parent.children.flatMap((other) => (other === child ? [] : within(other, 'paused')));
    for (const over of within(child, 'playing')) for (const under of paused) pairs.push({ over, under });
  });
  return pairs;
}

test('shifting the start by whole loops changes nothing', { timeout: TIMEOUT_MS }, () => {
  const slides = fc.array(fc.constantFrom(1, 2.5, 5, 7, 10, 'video'), { minLength: 1, maxLength: 6 });
  const instant = fc.oneof(
    fc.integer({ min: 0, max: 30 * DAY }),
    fc.integer({ min: 0, max: 30 * 48 }).map((halfHours) => (halfHours * HOUR) / 2),
  );
  const property = fc.asyncProperty(slides, fc.nat(500), instant, async (durs, loops, afterMs) => {
    const lengthsMs = durs.map((dur) => (dur === 'video' ? FILE_MS : dur * SECOND));
    const loopMs = lengthsMs.reduce((sum, ms) => sum + ms);
    const items = durs.map((dur, n) => (dur === 'video' ? video(`s${n}`) : img(`s${n}`, `dur="${dur}s"`)));
    const noon = 'begin="wallclock(R/2026-01-01T12:00/P1D)" end="wallclock(R/2026-01-01T14:00/P1D)"';
    const playlist = bare(`<excl>
      <priorityClass>${img('lunch', `${noon} dur="indefinite"`)}</priorityClass>
      <priorityClass><seq begin="0" repeatCount="indefinite">${items.join('')}</seq></priorityClass>
    </excl>`);

    // From 09:00, lunch holds the loop from the third hour of each day to the fifth.
    const lunchMs = (afterMs % DAY) - 3 * HOUR;
    const heldMs = Math.floor(afterMs / DAY) * 2 * HOUR + Math.min(Math.max(lunchMs, 0), 2 * HOUR);
    let [slide, intoMs] = [0, (afterMs - heldMs) % loopMs];
    while (intoMs >= lengthsMs[slide]) intoMs -= lengthsMs[slide++];
    const isLunch = lunchMs >= 0 && lunchMs < 2 * HOUR;

    for (const earlierMs of [0, loops * loopMs]) {
      const timeline = await timelineOf(playlist, { startEpochMs: Date.parse('2026-06-01T09:00Z') - earlierMs });
      timeline.advanceTo(earlierMs + afterMs);
      const drawn = sceneOf(timeline, SCREEN).layers.filter(({ item }) => item);
      const { item, cue } = drawn.at(-1);
      expect([item.id, cue.mediaTimeMs]).toEqual(isLunch ? ['lunch', lunchMs] : [`s${slide}`, intoMs]);
    }
  });
  return fc.assert(property, RUNS);
});
