// Laws that hold for every playlist, tried on generated ones.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { walk } from '../../src/smil/elements.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { read, SECOND, timelineFor } from '../support/engine.js';
import {
  id,
  inputs,
  playlists,
  RUNS,
  SETTINGS,
  SPAN_MS,
  scheduledPlaylists,
  TIMEOUT_MS,
  waitsForOwnContainer,
} from './generate.js';

function holds(arbitraries, law) {
  const property = fc.asyncProperty(playlists, inputs, ...arbitraries, async (playlist, script, ...rest) => {
    const { document } = await read(playlist);
    law(() => new Simulation(timelineFor(document, SETTINGS), script), ...rest);
  });
  return fc.assert(property, RUNS);
}

/** Visits every instant at which something is announced to change. */
function stepThrough(simulation, visit) {
  for (let ms = 0; ms < SPAN_MS; ms = simulation.nextChangeMs) {
    simulation.advanceTo(ms);
    visit(ms);
  }
}

const states = ({ timeline }) => timeline.presences().map(({ key, state, display }) => `${key} ${state} ${display}`);

const snapshot = ({ timeline }) =>
  timeline.presences().map(({ element, outgoing, ...presence }) => ({
    ...presence,
    id: element.id,
    outgoing: outgoing?.key,
  }));

describe('for any playlist and inputs', { timeout: TIMEOUT_MS }, () => {
  test('seeking to an instant equals stepping to it, whatever the steps', () => {
    const instant = fc.oneof(
      fc.integer({ min: 0, max: SPAN_MS }),
      fc.integer({ min: 0, max: 240 }).map((seconds) => seconds * SECOND),
    );
    return holds([fc.array(instant, { minLength: 1, maxLength: 5 })], (simulate, instantsMs) => {
      const [stepped, hopped] = [simulate(), simulate()];
      for (const ms of instantsMs.toSorted((a, b) => a - b)) {
        while (stepped.nextChangeMs < ms) stepped.advanceTo(stepped.nextChangeMs);
        const sought = simulate();
        for (const simulation of [stepped, hopped, sought]) simulation.advanceTo(ms);
        expect(snapshot(sought)).toEqual(snapshot(stepped));
        expect(snapshot(hopped)).toEqual(snapshot(stepped));
      }
    });
  });

  test('nothing changes before the announced next change', () =>
    holds([], (simulate) => {
      const [simulation, control] = [simulate(), simulate()];
      stepThrough(simulation, (ms) => {
        expect(simulation.nextChangeMs).toBeGreaterThan(ms);
        control.advanceTo(Math.max(ms, Math.min(simulation.nextChangeMs, SPAN_MS) - 0.01));
        expect(states(control)).toEqual(states(simulation));
      });
    }));

  test('what is announced to arrive does arrive', () =>
    holds([], (simulate) => {
      const { timeline } = simulate();
      timeline.advanceTo(7 * SECOND);
      for (const { atMs, presence } of timeline.arrivals(30 * SECOND)) {
        timeline.advanceTo(atMs);
        expect(timeline.presences().map(({ key }) => key)).toContain(presence.key);
      }
    }));

  test('looking ahead, and recording events, change nothing', () =>
    holds([], (simulate) => {
      const [plain, observed] = [simulate(), simulate()];
      // A link through such a cycle can land differently when repeats have milestones.
      if (waitsForOwnContainer(plain.timeline.document.body)) return;
      observed.timeline.recordEvents(true);
      for (let ms = 0; ms < SPAN_MS; ms += 37 * SECOND) {
        for (const simulation of [plain, observed]) simulation.advanceTo(ms);
        observed.timeline.arrivalsOnInput();
        expect(snapshot(observed)).toEqual(snapshot(plain));
      }
    }));

  test('a child never outlives its parent', () =>
    holds([], (simulate) => {
      const simulation = simulate();
      stepThrough(simulation, () => {
        const active = new Set(activeElements(simulation.timeline.graph.top));
        walk(simulation.timeline.document.body, (element, parent) => {
          if (parent && active.has(element)) expect(active.has(parent)).toBe(true);
        });
      });
    }));

  test('an excl has at most one playing child', () =>
    holds([], (simulate) => {
      const simulation = simulate();
      const { timeline } = simulation;
      stepThrough(simulation, () => {
        const playing = new Set(timeline.presences().flatMap((each) => (each.state === 'playing' ? each.element : [])));
        const plays = (element) => playing.has(element) || element.children.some(plays);
        walk(timeline.document.body, ({ type, children }) => {
          if (type === 'excl') expect(children.filter(plays).length).toBeLessThanOrEqual(1);
        });
      });
    }));
});

test('after links, a scheduled playlist is as if it had played up to its new time', { timeout: TIMEOUT_MS }, () => {
  const hops = fc.array(fc.tuple(fc.integer({ min: 0, max: 20 }), id), { minLength: 1, maxLength: 4 });
  const seen = (timeline) =>
    timeline.presences().map(({ element, state, mediaTimeMs }) => [element.id, state, mediaTimeMs]);
  const property = fc.asyncProperty(scheduledPlaylists, hops, async (playlist, script) => {
    const { document } = await read(playlist);
    const [linked, plain] = [1, 2].map(() => timelineFor(document, { once: true }));
    for (const [halves, link] of script) {
      const [body] = [...linked.graph.top.nodes][0].active?.playback.pass.nodes ?? [];
      linked.input({ link });
      if (!body?.active) return;
      const bodyMs = body.active.playback.nowMs;
      const fromMs = linked.nowMs;
      for (const laterMs of [0, halves * 500]) {
        linked.advanceTo(fromMs + laterMs);
        plain.advanceTo(bodyMs + laterMs);
        expect(seen(linked)).toEqual(seen(plain));
      }
    }
  });
  return fc.assert(property, RUNS);
});

/** Looks inside every pass that the graph still holds, frozen ones too. */
function activeElements(pass) {
  return [...pass.nodes].flatMap(({ plan, active, current, frozen }) => [
    ...(active ? [plan.element] : []),
    ...[current, frozen].flatMap((interval) => (interval?.playback.pass ? activeElements(interval.playback.pass) : [])),
  ]);
}
