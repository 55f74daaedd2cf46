import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PlayLog } from '../../src/reporting/plays.ts';

const EPOCH_MS = 1_800_000_000_000;

/** Looks twice a second at what `sightingsAt` gives for a time, which is an object of sightings by key. */
function watch(untilMs, sightingsAt, { skips = () => false, epochAt = (ms) => EPOCH_MS + ms } = {}) {
  const [begun, ended] = [[], []];
  const log = new PlayLog({ idPrefix: 'x', onBegin: (play) => begun.push(play), onEnd: (play) => ended.push(play) });
  for (let ms = 0; ms <= untilMs; ms += 500) {
    const sightings = Object.entries(sightingsAt(ms) || {}).map(([key, sighting]) => ({
      ...{ key, item: { itemId: key }, lengthMs: 10_000, repeats: false, positionMs: ms, pace: 1 },
      ...{ trouble: () => undefined, ...sighting },
    }));
    if (!skips(ms)) log.look(sightings, { monotonicMs: ms, epochMs: epochAt(ms) });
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
  ['is never ready', () => ({ hindrance: 'play/late' }), []],
  ['is a frame late', (ms) => ms < 500 && { hindrance: 'play/late' }, ['a 500-10000 9500 complete']],
  ['is very late', (ms) => ms < 3000 && { hindrance: 'play/late' }, ['a 3000-10000 7000 play/late']],
  ['is hidden a while', (ms) => within(ms, 2000, 5000) && { hindrance: 'play/hidden' }, ['a 0-10000 7000 play/hidden']],
  ['is covered to its end', (ms) => ms >= 4000 && { hindrance: 'play/covered' }, ['a 0-4000 4000 play/covered']],
  ['has to be opened again', (ms) => ms === 4000 && { hindrance: 'play/late' }, ['a 0-10000 9500 media/stalled']],
  [
    'runs at twice the speed',
    (ms) => ({ lengthMs: 20_000, pace: 2, positionMs: 2 * ms }),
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
  const trouble = () => (nowMs >= 4000 ? 'media/decode-failed' : undefined);
  const { told } = watch(5000, (ms) => {
    nowMs = ms;
    return ms < 4000 && { a: { trouble } };
  });
  expect(told).toEqual(['a 0-4000 4000 media/decode-failed']);
});

test('an interrupted item that resumes is one complete play', () => {
  const a = (ms) =>
    within(ms, 3000, 8000) ? { pace: 0, positionMs: 3000 } : { positionMs: ms < 3000 ? ms : ms - 5000 };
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

test('whatever is seen, each play begins and ends once, and exactly the time in sight is claimed', () => {
  const look = fc.constantFrom({}, {}, {}, undefined, { pace: 0 }, { hindrance: 'play/late' }, { positionMs: 0 });
  const property = fc.property(
    fc.array(look, { size: 'medium' }),
    fc.integer({ min: 1000, max: 9000 }),
    (looks, lengthMs) => {
      const sightingsAt = (ms) => looks[ms / 500] && { a: { lengthMs, repeats: true, ...looks[ms / 500] } };
      const { begun, ended } = watch(looks.length * 500, sightingsAt);
      const inSight = looks.filter((each) => each && !each.hindrance && each.pace !== 0);
      expect(ended.map(({ id }) => id)).toEqual([...new Set(begun.map(({ id }) => id))]);
      expect(ended.reduce((sum, { shownMs }) => sum + shownMs, 0)).toBe(inSight.length * 500);
      for (const play of ended) if (play.completed) expect(play.shownMs).toBeGreaterThanOrEqual(lengthMs - 500);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
