import { expect, test, vi } from 'vitest';
import { backoffMs } from '../../src/shared/backoff.ts';
import { sleep, timeoutSignal } from '../../src/shared/clock.ts';
import { createLog } from '../../src/shared/log.ts';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';

const DAY_MS = 86_400_000;

test('a timer waits longer than a browser can, and can be cancelled on the way', async () => {
  const clock = fakeClock();
  const [kept, cancelled] = [vi.fn(), vi.fn()];
  clock.after(60 * DAY_MS, kept);
  const cancel = clock.after(60 * DAY_MS, cancelled);
  await clock.advance(60 * DAY_MS - 1);
  expect(kept).not.toHaveBeenCalled();
  cancel();
  await clock.advance(1);
  expect([kept.mock.calls.length, cancelled.mock.calls.length, clock.timerCount()]).toEqual([1, 0, 0]);
});

test('a sleep ends at its time, at its event or when it is aborted, and leaves no timer', async () => {
  const clock = fakeClock();
  const [controller, target] = [new AbortController(), new EventTarget()];
  const timed = sleep(clock, 1000, controller.signal);
  await clock.advance(1000);
  await timed;

  const woken = sleep(clock, DAY_MS, controller.signal, { target, type: 'online' });
  target.dispatchEvent(new Event('online'));
  await woken;

  const aborted = sleep(clock, DAY_MS, controller.signal);
  controller.abort(new Error('stopped'));
  await expect(aborted).rejects.toThrow('stopped');
  expect(clock.timerCount()).toBe(0);
});

test('a timeout goes by its clock', async () => {
  const clock = fakeClock();
  const signal = timeoutSignal(clock, 5000);
  await clock.advance(4999);
  expect(signal.aborted).toBe(false);
  await clock.advance(1);
  expect(signal.reason.name).toBe('TimeoutError');
});

test('a back-off doubles up to its limit, and jitter only shortens it', () => {
  const policy = { firstMs: 1000, longestMs: 5000 };
  expect([1, 2, 3, 4, 5000].map((failures) => backoffMs(policy, failures))).toEqual([1000, 2000, 4000, 5000, 5000]);
  expect([0, 1].map((random) => backoffMs({ ...policy, jitter: 0.25 }, 3, random))).toEqual([4000, 3000]);
});

test('a log keeps its own level and the more urgent ones', () => {
  const levels = [];
  const log = createLog('warn', (level) => levels.push(level));
  for (const level of ['debug', 'info', 'warn', 'error']) log[level]('Something happened.');
  expect(levels).toEqual(['warn', 'error']);
});

test('a log keeps the stack of an error and of its cause', () => {
  const log = fakeLog();
  log.error('It failed.', new Error('outer', { cause: new TypeError('inner') }));
  expect(log.entries[0]).toMatch(
    /It failed\.\nError: outer\n +at .*shared\.test\.js.*Caused by TypeError: inner\n +at /s,
  );
});

test.each([
  'https://user:hunter2@a.test/x',
  'https://a.test/x?size=9&token=hunter2',
  'https://a.test/x?X-Amz-Signature=hunter2',
  'https://a.test/#key=shop/left:hunter2',
  `relay?url=${encodeURIComponent('https://a.test/x?sig=hunter2')}`,
])('a log leaves the secret out of %s, in a message and in a cause', (url) => {
  const log = fakeLog();
  log.warn(`Could not download ${url} today.`, new Error(url));
  expect(log.entries[0]).toContain('a.test');
  expect(log.entries[0]).not.toContain('hunter2');
});

test('a log keeps the punctuation after a secret', () => {
  const log = fakeLog();
  log.warn('Could not download a.png?token=x.y:z: no answer. See b.png?key=x.');
  expect(log.entries).toEqual(['warn: Could not download a.png?token=…: no answer. See b.png?key=….']);
});
