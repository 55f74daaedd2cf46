import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Estimate } from '../../src/sync/estimate.ts';
import { Timekeeper } from '../../src/sync/timekeeper.ts';

const NOON = Date.parse('2030-06-01T12:00Z');

beforeEach(() => vi.useFakeTimers({ now: NOON }));
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const delay = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A source that is `aheadMs` ahead of the device. Each request takes the next of `delaysMs`, there and back. */
function keeping(changes, maxOffsetMs = Infinity) {
  const source = { aheadMs: 0, delaysMs: [[1, 1]], asked: 0, ...changes };
  const fromMs = performance.now();
  const trueMs = () => NOON + performance.now() - fromMs + source.aheadMs;
  vi.stubGlobal('fetch', async () => {
    const [thereMs, backMs] = source.delaysMs[source.asked++ % source.delaysMs.length];
    await delay(thereMs);
    if (source.isDown) throw new TypeError('Failed to fetch');
    const { status = 200, body = { epochMs: trueMs() } } = source;
    await delay(backMs);
    return { ok: status === 200, status, json: async () => body };
  });
  const lifetime = new AbortController();
  const keeper = new Timekeeper({
    url: 'http://clock.test/time',
    maxOffsetMs,
    signal: lifetime.signal,
    onTrouble: (trouble) => Object.assign(source, { trouble }),
    onChange() {},
  });
  return { source, keeper, lifetime, errorMs: () => Math.abs(keeper.clock.epochMs - trueMs()) };
}

test.each([7000, -7000, 3e9])('a clock that is %d ms out is set as the screen starts', async (aheadMs) => {
  const { keeper, errorMs } = keeping({ aheadMs });
  await vi.advanceTimersByTimeAsync(10);
  expect(errorMs()).toBeLessThan(1);
  expect(Math.abs(keeper.offsetMs - aheadMs)).toBeLessThanOrEqual(1);
});

test('replies that are held up, either way, do not pull the estimate along', async () => {
  const delaysMs = [
    [2, 900],
    [400, 300],
    [30, 1500],
    [700, 3],
  ];
  const { errorMs } = keeping({ aheadMs: 4000, delaysMs });
  await vi.advanceTimersByTimeAsync(9000);
  expect(errorMs()).toBeLessThan(2);
});

test('the truth always lies within the bounds of an estimate', () => {
  const delays = fc.array(fc.tuple(fc.nat(2000), fc.nat(2000), fc.nat(60_000)), { minLength: 1 });
  const property = fc.property(delays, fc.integer({ min: -40, max: 40 }), (trips, driftPpm) => {
    const [estimate, originAt] = [new Estimate(), (ms) => NOON + (ms * driftPpm) / 1e6];
    let nowMs = 0;
    for (const [thereMs, backMs, waitMs] of trips) {
      const [askedAtMs, readAtMs] = [nowMs + waitMs, nowMs + waitMs + thereMs];
      nowMs = readAtMs + backMs;
      estimate.add({ askedAtMs, answeredAtMs: nowMs, epochMs: Math.floor(originAt(readAtMs) + readAtMs) });
      expect(Math.abs(estimate.originEpochMs - originAt(nowMs))).toBeLessThanOrEqual(estimate.errorMs + 0.2);
    }
  });
  fc.assert(property, { seed: 9 });
});

test.each([3000, -3000])('a playing screen slews by %d ms, and never jumps or runs back', async (aheadMs) => {
  const { source, keeper, errorMs } = keeping({ aheadMs, isDown: true });
  await vi.advanceTimersByTimeAsync(15_000);
  expect([keeper.clock, source.trouble]).toEqual([undefined, expect.stringMatching(/does not answer/)]);

  source.isDown = false;
  const rates = new Set();
  for (let lastMs = Date.now(), second = 0; second < 90; second++) {
    await vi.advanceTimersByTimeAsync(1000);
    const nowMs = keeper.clock?.epochMs ?? Date.now();
    expect(Math.abs(nowMs - lastMs - 1000)).toBeLessThan(50.01);
    rates.add(keeper.clock?.rate ?? 1);
    lastMs = nowMs;
  }
  expect([...rates]).toEqual([1, aheadMs > 0 ? 1.05 : 0.95]);
  expect(errorMs()).toBeLessThan(1);
  expect(source.trouble).toBeUndefined();
});

test('a source that is set by an hour is followed at once', async () => {
  const { source, errorMs } = keeping();
  await vi.advanceTimersByTimeAsync(30_000);
  source.aheadMs = -3_600_000;
  await vi.advanceTimersByTimeAsync(32_000);
  expect(errorMs()).toBeLessThan(1);
});

test("it runs on without its source, until the device's clock is set", async () => {
  const { source, keeper, errorMs } = keeping({ aheadMs: 5000 });
  await vi.advanceTimersByTimeAsync(1000);
  source.isDown = true;
  await vi.advanceTimersByTimeAsync(600_000);
  expect(errorMs()).toBeLessThan(1);
  vi.setSystemTime(Date.now() + 5000);
  await vi.advanceTimersByTimeAsync(2000);
  expect(keeper.clock).toBeUndefined();
});

test("setting the device's clock changes only the offset", async () => {
  const { keeper, errorMs } = keeping();
  await vi.advanceTimersByTimeAsync(30_000);
  vi.setSystemTime(Date.now() - 8000);
  await vi.advanceTimersByTimeAsync(2000);
  expect(errorMs()).toBeLessThan(1);
  expect(keeper.offsetMs).toBeCloseTo(8000, -1);
});

test('a clock beyond the limit is measured, and left', async () => {
  const { keeper } = keeping({ aheadMs: 20_000 }, 10_000);
  await vi.advanceTimersByTimeAsync(1000);
  expect(keeper.clock).toBeUndefined();
  expect(keeper.offsetMs).toBeCloseTo(20_000, -1);
});

test.each([
  [{ status: 404 }, /answers 404/],
  [{ body: { epochMs: NOON / 1000 } }, /not JSON with the present time/],
  [{ body: null }, /not JSON with the present time/],
])('the answer %j is refused', async (answer, reason) => {
  const { source, keeper } = keeping(answer);
  await vi.advanceTimersByTimeAsync(1000);
  expect([keeper.clock, source.trouble]).toEqual([undefined, expect.stringMatching(reason)]);
});

test('it asks no more once it is ended', async () => {
  const { source, lifetime } = keeping();
  await vi.advanceTimersByTimeAsync(1000);
  lifetime.abort();
  await vi.advanceTimersByTimeAsync(600_000);
  expect(source.asked).toBe(1);
});
