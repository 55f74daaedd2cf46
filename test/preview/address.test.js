import { expect, test } from 'vitest';
import { queryOf, readQuery } from '../../src/preview/address.ts';
import { DAY, HOUR } from '../support/engine.js';
import { MONDAY_NOON, startAt } from './support.js';

const OTHER_DEFAULTS = startAt('2026-01-01T00:00', 'UTC');

test('the address holds the zone, the start and the time as the clock shows them', () => {
  expect(queryOf({ ...MONDAY_NOON, positionMs: DAY + 40, isPlaying: false })).toBe(
    '?tz=Europe/Berlin&start=2030-06-03T12:00:00&at=2030-06-04T12:00:00.04&paused',
  );
});

test.each([
  ['an ordinary time', MONDAY_NOON, 90_500],
  ['the first 02:30 of an autumn night', startAt('2030-10-27T00:00'), 2.5 * HOUR],
  ['the second 02:30', startAt('2030-10-27T00:00'), 3.5 * HOUR],
  ['a zone with a plus in its name', startAt('2030-06-03T12:00', 'Etc/GMT+5'), 0],
])('a reload returns to %s', (_, start, positionMs) => {
  const state = { ...start, positionMs, isPlaying: true };
  expect(readQuery(queryOf(state), OTHER_DEFAULTS)).toEqual({ ...state, complaints: [] });
});

test('what the address lacks comes from the flags', () => {
  expect(readQuery('', MONDAY_NOON)).toEqual({ ...MONDAY_NOON, positionMs: 0, isPlaying: true, complaints: [] });
  expect(readQuery('?tz=Asia/Tokyo', MONDAY_NOON)).toMatchObject(startAt('2030-06-03T12:00', 'Asia/Tokyo'));
  expect(readQuery('?at=2030-06-03T12:00+01:00', MONDAY_NOON).positionMs).toBe(HOUR);
});

test('a value that cannot be read is left out, with a complaint', () => {
  const { complaints, ...state } = readQuery('?tz=Mars&start=soon&at=9999-01-01', MONDAY_NOON);
  expect(state).toEqual({ ...MONDAY_NOON, positionMs: 0, isPlaying: true });
  expect(complaints).toEqual([
    expect.stringContaining('"Mars" is not a time zone'),
    expect.stringContaining('"soon" is not a date and time'),
    expect.stringContaining('not between 1970 and 2200'),
  ]);
});
