import { expect, test } from 'vitest';
import { waitMsAfter, withReloadAt } from '../../src/app/reload.ts';
import { PinLock } from '../../src/app/service/pin-lock.ts';

const MINUTE = 60_000;

test('reloads that keep coming slow to one an hour, and are forgotten after two quiet hours', () => {
  let [tally, nowMs] = [{ count: 0, lastEpochMs: 0 }, 1e12];
  const waits = Array.from({ length: 11 }, () => {
    const waitMs = waitMsAfter(tally, nowMs);
    nowMs += waitMs;
    tally = withReloadAt(tally, nowMs);
    return waitMs / MINUTE;
  });
  expect(waits).toEqual([0, 0, 0, 1, 2, 4, 8, 16, 32, 60, 60]);
  expect(waitMsAfter(tally, 0)).toBe(60 * MINUTE);
  expect(withReloadAt(tally, nowMs + 121 * MINUTE).count).toBe(1);
});

test('after five wrong PINs even the right one must wait, and longer each time', () => {
  const lock = new PinLock('007');
  for (const guess of ['7', '', '0070', '1', '2']) expect(lock.opensWith(guess, 0)).toBe(false);
  expect(lock.opensWith('007', 29_999)).toBe(false);
  expect(lock.opensWith('3', 30_000)).toBe(false);
  expect(lock.pauseLeftMs(30_000)).toBe(MINUTE);
  expect(lock.opensWith('007', 90_000)).toBe(true);
});
