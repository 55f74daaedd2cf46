import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { OriginEstimate } from '../../src/sync/origin-estimate.ts';
import { TimeSourceClient } from '../../src/sync/time-source-client.ts';
import { fakeClock } from '../support/fake-clock.js';

const NOON = Date.parse('2030-06-01T12:00Z');

let device;
beforeEach(() => {
  device = fakeClock(NOON);
});
afterEach(() => vi.unstubAllGlobals());

const delay = (ms) => new Promise((resolve) => device.after(ms, resolve));

/** A source that is `aheadMs` ahead of the device. Each request takes the next of `delaysMs`, there and back. */
function startClient(changes, maxOffsetMs = Infinity) {
  const source = { aheadMs: 0, delaysMs: [[1, 1]], asked: 0, ...changes };
  const fromMs = device.monotonicMs();
  const trueMs = () => NOON + device.monotonicMs() - fromMs + source.aheadMs;
  vi.stubGlobal('fetch', async () => {
    const [thereMs, backMs] = source.delaysMs[source.asked++ % source.delaysMs.length];
    await delay(thereMs);
    if (source.isDown) throw new TypeError('Failed to fetch');
    const { status = 200, body = { epochMs: trueMs() } } = source;
    await delay(backMs);
    return { ok: status === 200, status, json: async () => body };
  });
  const lifetime = new AbortController();
  const client = new TimeSourceClient({ url: 'http://clock.test/time', maxOffsetMs, device, signal: lifetime.signal });
  client.polls.subscribe((failure) => Object.assign(source, { failure }));
  return { source, client, lifetime, errorMs: () => Math.abs(client.clock.epochMs - trueMs()) };
}

test.each([7000, -7000, 3e9])('a clock that is %d ms out is set as the screen starts', async (aheadMs) => {
  const { client, errorMs } = startClient({ aheadMs });
  await device.advance(10);
  expect(errorMs()).toBeLessThan(1);
  expect(Math.abs(client.offsetMs - aheadMs)).toBeLessThanOrEqual(1);
});

test('replies that are held up, either way, do not pull the estimate along', async () => {
  const delaysMs = [
    [2, 900],
    [400, 300],
    [30, 1500],
    [700, 3],
  ];
  const { errorMs } = startClient({ aheadMs: 4000, delaysMs });
  await device.advance(9000);
  expect(errorMs()).toBeLessThan(2);
});

test('the truth always lies within the bounds of an estimate', () => {
  const delays = fc.array(fc.tuple(fc.nat(2000), fc.nat(2000), fc.nat(60_000)), { minLength: 1 });
  const property = fc.property(delays, fc.integer({ min: -40, max: 40 }), (trips, driftPpm) => {
    const [estimate, originAt] = [new OriginEstimate(), (ms) => NOON + (ms * driftPpm) / 1e6];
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
  const { source, client, errorMs } = startClient({ aheadMs, isDown: true });
  await device.advance(15_000);
  expect([client.clock, source.failure]).toEqual([undefined, expect.stringMatching(/does not answer/)]);

  source.isDown = false;
  const rates = new Set();
  for (let lastMs = device.epochMs(), second = 0; second < 90; second++) {
    await device.advance(1000);
    const nowMs = client.clock?.epochMs ?? device.epochMs();
    expect(Math.abs(nowMs - lastMs - 1000)).toBeLessThan(50.01);
    rates.add(client.clock?.rate ?? 1);
    lastMs = nowMs;
  }
  expect([...rates]).toEqual([1, aheadMs > 0 ? 1.05 : 0.95]);
  expect(errorMs()).toBeLessThan(1);
  expect(source.failure).toBeUndefined();
});

test('a source that is set by an hour is followed at once', async () => {
  const { source, errorMs } = startClient();
  await device.advance(30_000);
  source.aheadMs = -3_600_000;
  await device.advance(32_000);
  expect(errorMs()).toBeLessThan(1);
});

test("it runs on without its source, until the device's clock is set", async () => {
  const { source, client, errorMs } = startClient({ aheadMs: 5000 });
  await device.advance(1000);
  source.isDown = true;
  await device.advance(600_000);
  expect(errorMs()).toBeLessThan(1);
  device.setWallClock(device.epochMs() + 5000);
  await device.advance(2000);
  expect(client.clock).toBeUndefined();
});

test("setting the device's clock changes only the offset", async () => {
  const { client, errorMs } = startClient();
  await device.advance(30_000);
  device.setWallClock(device.epochMs() - 8000);
  await device.advance(2000);
  expect(errorMs()).toBeLessThan(1);
  expect(client.offsetMs).toBeCloseTo(8000, -1);
});

test('a clock beyond the limit is measured, and left', async () => {
  const { client } = startClient({ aheadMs: 20_000 }, 10_000);
  await device.advance(1000);
  expect(client.clock).toBeUndefined();
  expect(client.offsetMs).toBeCloseTo(20_000, -1);
});

test.each([
  [{ status: 404 }, /answers 404/],
  [{ body: { epochMs: NOON / 1000 } }, /not JSON with the present time/],
  [{ body: null }, /not JSON with the present time/],
])('the answer %j is refused', async (answer, reason) => {
  const { source, client } = startClient(answer);
  await device.advance(1000);
  expect([client.clock, source.failure]).toEqual([undefined, expect.stringMatching(reason)]);
});

test('it asks no more once it is ended', async () => {
  const { source, lifetime } = startClient();
  await device.advance(1000);
  lifetime.abort();
  await device.advance(600_000);
  expect(source.asked).toBe(1);
});
