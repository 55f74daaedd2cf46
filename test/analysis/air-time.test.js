import { expect, test } from 'vitest';
import { AirTimeCounter } from '../../src/analysis/air-time.ts';
import { LocalTime } from '../../src/analysis/wording.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { bare, HOUR, img, timelineOf, w3c } from '../support/engine.js';

/** By id, like `{ a: ['2027-03-27 2h 1'] }`: the day, the hours on air, and the plays. */
async function airTimeOf(playlist, start, hours) {
  const tz = 'Europe/Berlin';
  const timeline = await timelineOf(playlist, { start, tz });
  const counter = new AirTimeCounter(timeline, new LocalTime({ startEpochMs: parseInstant(start, tz), timeZone: tz }));
  new Simulation(timeline).spans(0, hours * HOUR, Infinity, (ms) => counter.record(ms));
  const byDay = (days) => Array.from(days, ([date, { durationMs, plays }]) => `${date} ${durationMs / HOUR}h ${plays}`);
  return Object.fromEntries(counter.finish(hours * HOUR).map(({ element, days }) => [element.id, byDay(days)]));
}

test.each([
  ['2027-03-27T22:00', ['2027-03-27 2h 1', '2027-03-28 23h 0', '2027-03-29 5h 0']],
  ['2027-10-30T22:00', ['2027-10-30 2h 1', '2027-10-31 25h 0', '2027-11-01 3h 0']],
])('one long play from %s is split at local midnights, across daylight saving', async (start, days) => {
  expect(await airTimeOf(bare(img('a', 'dur="indefinite"')), start, 30)).toEqual({ a: days });
});

test('paused time is left out, also for a held picture, and an item that begins paused is still one play', async () => {
  const alert = img('alert', 'begin="0;5h" dur="2h"');
  const regular = `<par begin="0" dur="10h">${img('a', 'dur="10h"')}${img('logo')}</par>`;
  const playlist = w3c(`<excl><priorityClass>${alert}</priorityClass><priorityClass>${regular}</priorityClass></excl>`);
  const playsOnce = ['2027-01-04 4h 1'];
  expect(await airTimeOf(playlist, '2027-01-04T09:00', 8)).toEqual({
    alert: ['2027-01-04 4h 2'],
    a: playsOnce,
    logo: playsOnce,
  });
});
