// Laws of updates, tried on generated playlists.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/timing/simulation.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { read, SECOND, timelineFor } from '../support/engine.js';
import { inputs, playlists, RUNS, SETTINGS, TIMEOUT_MS } from './generate.js';

const FEWER_RUNS = { ...RUNS, numRuns: RUNS.numRuns / 4 };
const instant = fc.integer({ min: 0, max: 120 }).map((halves) => (halves * SECOND) / 2);

async function updated(playlist, script, atMs, newPlaylist) {
  const old = timelineFor((await read(playlist)).document, SETTINGS);
  new Simulation(old, script).advanceTo(atMs);
  const timeZone = SETTINGS.tz ?? 'UTC';
  const options = { startEpochMs: parseInstant(SETTINGS.start, timeZone), timeZone, mediaFacts: old.mediaFacts };
  return [old, old.continuedIn((await read(newPlaylist)).document, options)];
}

function filmOf(timeline) {
  const spans = new Simulation(timeline).spans(timeline.nowMs, timeline.nowMs + 60 * SECOND);
  return [...spans].map(({ element, state, beginMs, endMs }) => `${element.order} ${state} ${beginMs}-${endMs}`);
}

describe('for any playlist and inputs', { timeout: TIMEOUT_MS }, () => {
  test('an update that edits nothing changes nothing', () => {
    const law = fc.asyncProperty(playlists, inputs, instant, async (playlist, script, atMs) => {
      const [old, next] = await updated(playlist, script, atMs, playlist);
      fc.pre(next !== undefined);
      // An update reads the media's facts again, which can move a cycle of syncbases on by a round.
      old.mediaChanged();
      const keysOf = (timeline) => timeline.presences().map(({ key }) => key);
      expect(keysOf(next)).toEqual(keysOf(old));
      expect(filmOf(next)).toEqual(filmOf(old));
    });
    return fc.assert(law, FEWER_RUNS);
  });

  test('nothing of the old playlist plays after an update to any other', () => {
    const law = fc.asyncProperty(playlists, inputs, instant, playlists, async (playlist, script, atMs, other) => {
      const [, next] = await updated(playlist, script, atMs, other);
      fc.pre(next !== undefined);
      const within = (element) => [element, ...element.children.flatMap(within)];
      const elements = new Set(within(next.document.body));
      const spans = [...new Simulation(next).spans(atMs, atMs + 60 * SECOND)];
      const strays = spans.filter(({ element, state }) => !elements.has(element) && state !== 'frozen');
      expect(strays.map(({ element }) => element.id)).toEqual([]);
    });
    return fc.assert(law, FEWER_RUNS);
  });
});
