import { afterEach, expect, test, vi } from 'vitest';
import { FaultList } from '../../src/shared/faults.ts';
import { CorrectedClock } from '../../src/sync/corrected-clock.ts';
import { DAY, HOUR, MINUTE } from '../support/engine.js';
import { fakeClock } from '../support/fake-clock.js';

const NOON = Date.parse('2030-06-01T12:00Z');

afterEach(() => vi.unstubAllGlobals());

function clockAt(deviceMs) {
  const device = fakeClock(deviceMs);
  const faults = new FaultList(() => {});
  return {
    device,
    clock: new CorrectedClock(device, faults),
    messages: () => faults.all.map(({ message }) => message),
  };
}

const dated = (epochMs, more) => new Headers({ Date: new Date(epochMs).toUTCString(), ...more });

test('a device in 1970 goes on from what is stored, then by the server, and by itself once it is set', async () => {
  const { device, clock, messages } = clockAt(0);
  clock.noteStoredTimes(NOON - DAY, NOON - HOUR);
  await device.advance(1000);
  expect([clock.epochMs(), clock.trustedEpochMs]).toEqual([NOON - HOUR + 1000, undefined]);
  expect(messages()).toEqual([expect.stringMatching(/1970.*last time that is known/)]);

  clock.noteServerDate(dated(NOON - MINUTE, { Age: '60' }));
  expect(clock.epochMs() - NOON).toSatisfy((ms) => ms >= 0 && ms < 1000);
  expect(messages()).toEqual([expect.stringMatching(/1970.*server's/)]);

  device.setWallClock(NOON + 7000);
  expect(clock.epochMs()).toBe(NOON + 7000);
  clock.updateCorrection();
  expect(messages()).toEqual([]);
});

test('a device that is before the anchor goes by what is stored, then by the server, and by itself once it is set', () => {
  const { device, clock, messages } = clockAt(NOON - 900 * DAY);
  clock.noteAnchor(NOON - 30 * DAY);
  expect(clock.trustedEpochMs).toBeUndefined();
  clock.noteStoredTimes(NOON - DAY, NOON - HOUR);
  expect([clock.epochMs(), messages()]).toEqual([NOON - HOUR, [expect.stringMatching(/anchor.*last time/)]]);
  clock.noteServerDate(dated(NOON));
  expect([clock.epochMs(), messages()]).toEqual([NOON + 500, [expect.stringMatching(/anchor.*server's/)]]);
  device.setWallClock(NOON + 7000);
  expect(clock.epochMs()).toBe(NOON + 7000);
});

test.each([0, DAY])('a device %d ms ahead of the server is believed when the anchor lies further ahead', (aheadMs) => {
  const { clock, messages } = clockAt(NOON + aheadMs);
  clock.noteAnchor(NOON + 30 * DAY);
  clock.noteServerDate(dated(NOON));
  expect([clock.epochMs(), messages()]).toEqual([NOON + aheadMs, []]);
});

test.each([
  [-4 * MINUTE, []],
  [-3 * HOUR, ["The clock is 3 hours behind the server's"]],
  [400 * DAY, []],
  [4000 * DAY, ["The clock is 4000 days ahead of the server's"]],
])('a plausible clock that is %d ms out is kept, with the faults %j', (aheadMs, expected) => {
  const { clock, messages } = clockAt(NOON + aheadMs);
  clock.noteServerDate(dated(NOON));
  expect([clock.epochMs(), messages()]).toEqual([NOON + aheadMs, expected]);
});

test.each([
  [false, 2 * DAY, NOON],
  [true, HOUR, NOON],
  [true, 2 * DAY, NOON + 2 * DAY],
])('a time source (default: %s) and a clock %d ms ahead give %d', async (isDefault, aheadMs, epochMs) => {
  const { device, clock } = clockAt(NOON + aheadMs);
  vi.stubGlobal('fetch', async () => ({ ok: true, json: async () => ({ epochMs: NOON }) }));
  await clock.followTimeSource('http://clock.test/', { isDefault }, new AbortController().signal);
  await device.advance(0);
  expect(Math.floor(clock.epochMs())).toBe(epochMs);
});

test.each([
  [false, [expect.stringMatching(/answers 404/)]],
  [true, []],
])('a time source that fails is a fault only if it was asked for (default: %s)', async (isDefault, expected) => {
  const { device, clock, messages } = clockAt(NOON);
  vi.stubGlobal('fetch', async () => ({ ok: false, status: 404 }));
  await clock.followTimeSource('http://clock.test/', { isDefault }, new AbortController().signal);
  await device.advance(0);
  expect(messages()).toEqual(expected);
});
