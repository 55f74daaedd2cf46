import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CheckpointCache } from '../../src/analysis/checkpoint-cache.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { bare, DAY, HOUR, img, MINUTE, read, timelineFor } from '../support/engine.js';

const PLAYLIST = bare(`<excl dur="indefinite">
  <priorityClass>
    ${img('alert', 'begin="notify(fire)" dur="100min"')}
    ${img('lunch', 'begin="wallclock(R/2026-01-01T13:00/P1D)" dur="45min"')}
  </priorityClass>
  <priorityClass><seq begin="0s" repeatCount="indefinite">
    ${img('a', 'dur="7min"')}${img('b', 'dur="11min" expr="adapi-weekday()=2"')}${img('c', 'dur="13min"')}
  </seq></priorityClass></excl>`);
const INPUTS = [0, 3 * HOUR, DAY + 5 * MINUTE].map((atMs) => ({ atMs, input: { notify: 'fire' } }));

const seenIn = ({ timeline }) =>
  timeline.presences().map(({ element, state, key, elapsedMs }) => [element.id, state, key, elapsedMs]);

test('in whatever order times are asked for, each is as it would be from the start', async () => {
  const { document } = await read(PLAYLIST);
  fc.assert(
    fc.property(fc.array(fc.nat((2 * DAY) / MINUTE), { minLength: 20, maxLength: 20 }), (minutes) => {
      const cache = new CheckpointCache(timelineFor(document), INPUTS);
      for (const ms of minutes.map((minute) => minute * MINUTE)) {
        const [straight, cached] = [new Simulation(timelineFor(document), INPUTS), cache.simulationAt(ms)];
        straight.advanceTo(ms);
        expect(seenIn(cached)).toEqual(seenIn(straight));
        // What the caller does with it must not reach the next one.
        cached.timeline.input({ notify: 'fire' });
        cached.advanceTo(ms + HOUR);
      }
    }),
    { seed: 1, numRuns: 10 },
  );
});
