import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PlayBuilder } from '../../src/reporting/plays.ts';
import { recordOfPlay } from '../../src/reporting/vendors/signageos.ts';

const EPOCH_MS = 1_800_000_000_000;

/** Samples twice a second what `samplesAt` gives for a time, which is an object of samples by key. */
function watch(untilMs, samplesAt, { skips = () => false, epochAt = (ms) => EPOCH_MS + ms } = {}) {
  const [begun, ended] = [[], []];
  const log = new PlayBuilder({
    idPrefix: 'x',
    onBegin: (play) => begun.push(play),
    onEnd: (play) => ended.push(play),
  });
  for (let ms = 0; ms <= untilMs; ms += 500) {
    const samples = Object.entries(samplesAt(ms) || {}).map(([key, sample]) => ({
      ...{ key, item: { itemId: key }, lengthMs: 10_000, repeats: false, positionMs: ms, rate: 1 },
      ...{ fileFault: () => undefined, ...sample },
    }));
    if (!skips(ms)) log.update(samples, { monotonicMs: ms, epochMs: epochAt(ms) });
  }
  const told = ended.map(({ itemId, beganAtMs, endedAtMs, shownMs, fault }) =>
    [itemId, `${beganAtMs - EPOCH_MS}-${endedAtMs - EPOCH_MS}`, shownMs, fault ?? 'complete'].join(' '),
  );
  return { log, begun, ended, told };
}

const within = (ms, fromMs, untilMs) => ms >= fromMs && ms < untilMs;

test('one item ends where the next begins', () => {
  const { told, begun, ended, log } = watch(12_000, (ms) =>
    ms < 10_000 ? { a: {} } : { b: { positionMs: ms - 10_000 } },
  );
  expect(told).toEqual(['a 0-10000 10000 complete']);
  expect(ended).toMatchObject([{ id: begun[0].id, completed: true, fault: null }]);
  expect(log.current).toMatchObject([{ id: begun[1].id, shownMs: 2000, completed: false, fault: 'play/stopped' }]);
});

test.each([
  ['is never ready', () => ({ obstacle: 'play/late' }), []],
  ['is a frame late', (ms) => ms < 500 && { obstacle: 'play/late' }, ['a 500-10000 9500 complete']],
  ['is very late', (ms) => ms < 3000 && { obstacle: 'play/late' }, ['a 3000-10000 7000 play/late']],
  ['is hidden a while', (ms) => within(ms, 2000, 5000) && { obstacle: 'play/hidden' }, ['a 0-10000 7000 play/hidden']],
  ['is covered to its end', (ms) => ms >= 4000 && { obstacle: 'play/covered' }, ['a 0-4000 4000 play/covered']],
  ['has to be opened again', (ms) => ms === 4000 && { obstacle: 'play/late' }, ['a 0-10000 9500 media/stalled']],
  [
    'runs at twice the speed',
    (ms) => ({ lengthMs: 20_000, rate: 2, positionMs: 2 * ms }),
    ['a 0-10000 10000 complete'],
  ],
  ['is longer than its slot', () => ({ lengthMs: 15_000 }), ['a 0-10000 10000 play/cut-short']],
  ['is joined half-way', (ms) => ({ lengthMs: 20_000, positionMs: ms + 10_000 }), ['a 0-10000 10000 play/late']],
  ['has no length', () => ({ lengthMs: undefined }), ['a 0-10000 10000 complete']],
])('an item that %s', (_, sightingAt, expected) => {
  expect(watch(11_000, (ms) => ms < 10_000 && { a: sightingAt(ms) || {} }).told).toEqual(expected);
});

test('a file that fails is blamed, though the timeline has removed it by then', () => {
  let nowMs;
  const fileFault = () => (nowMs >= 4000 ? 'media/decode-failed' : undefined);
  const { told } = watch(5000, (ms) => {
    nowMs = ms;
    return ms < 4000 && { a: { fileFault } };
  });
  expect(told).toEqual(['a 0-4000 4000 media/decode-failed']);
});

test('an interrupted item that resumes is one complete play', () => {
  const a = (ms) =>
    within(ms, 3000, 8000) ? { rate: 0, positionMs: 3000 } : { positionMs: ms < 3000 ? ms : ms - 5000 };
  expect(watch(16_000, (ms) => ms < 15_000 && { a: a(ms) }).told).toEqual(['a 0-15000 10000 complete']);
});

test('each repeat is a play, cut where it repeats', () => {
  expect(watch(4000, (ms) => ms < 3000 && { a: { lengthMs: 1200, repeats: true } }).told).toEqual([
    'a 0-1200 1200 complete',
    'a 1200-2400 1200 complete',
    'a 2400-3000 600 play/cut-short',
  ]);
});

test('an item that starts again is two plays, and neither is made whole by the other', () => {
  const { told } = watch(13_000, (ms) => ms < 12_000 && { a: { positionMs: ms % 6000 } });
  expect(told).toEqual(['a 0-6000 6000 play/cut-short', 'a 6000-12000 6000 play/cut-short']);
});

test('the time in which the device slept is not claimed', () => {
  const skips = (ms) => within(ms, 2500, 50_000);
  const { told } = watch(61_000, (ms) => ms < 60_000 && { a: { lengthMs: 60_000 } }, { skips });
  expect(told).toEqual(['a 0-2000 2000 play/stopped', 'a 50000-60000 10000 play/late']);
});

test('setting the clock moves a play and keeps its length', () => {
  const epochAt = (ms) => EPOCH_MS + ms + (ms > 5000 ? 100_000 : 0);
  expect(watch(11_000, (ms) => ms < 10_000 && { a: {} }, { epochAt }).told).toEqual(['a 100000-110000 10000 complete']);
});

test('a logo is accounted for every hour', () => {
  expect(watch(7_300_000, () => ({ a: { lengthMs: undefined } })).told).toEqual([
    'a 0-3600000 3600000 complete',
    'a 3600000-7200000 3600000 complete',
  ]);
});

test('signageOS is told of a logo once, when it leaves, and not of what was showing when the player stopped', () => {
  const item = (customId) => ({ item: { pop: { customId, tags: [] } }, lengthMs: undefined });
  const { log, ended } = watch(7_400_000, (ms) => (ms < 7_300_000 ? { a: item('left') } : { b: item('stopped') }));
  log.stop();
  expect(ended).toHaveLength(4);
  const records = ended.flatMap((play) => recordOfPlay(play, EPOCH_MS) ?? []);
  expect(records).toMatchObject([{ customId: 'left', status: 200, time: EPOCH_MS / 1000 + 7300 }]);
});

test('whatever is seen, each play begins and ends once, and exactly the time in sight is claimed', () => {
  const update = fc.constantFrom({}, {}, {}, undefined, { rate: 0 }, { obstacle: 'play/late' }, { positionMs: 0 });
  const property = fc.property(
    fc.array(update, { size: 'medium' }),
    fc.integer({ min: 1000, max: 9000 }),
    (looks, lengthMs) => {
      const samplesAt = (ms) => looks[ms / 500] && { a: { lengthMs, repeats: true, ...looks[ms / 500] } };
      const { begun, ended } = watch(looks.length * 500, samplesAt);
      const inSight = looks.filter((each) => each && !each.obstacle && each.rate !== 0);
      expect(ended.map(({ id }) => id)).toEqual([...new Set(begun.map(({ id }) => id))]);
      expect(ended.reduce((sum, { shownMs }) => sum + shownMs, 0)).toBe(inSight.length * 500);
      for (const play of ended) if (play.completed) expect(play.shownMs).toBeGreaterThanOrEqual(lengthMs - 500);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
