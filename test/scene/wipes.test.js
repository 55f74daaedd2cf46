import { describe, expect, test } from 'vitest';
import { WipePattern } from '../../src/scene/wipes/pattern.ts';
import { SMPTE_SUBTYPES } from '../../src/smil/transition-types.ts';
import { areaOf, covers } from '../support/polygons.js';
import { FORMULAS, PATHS, SWEEPS, TIPS } from './wipe-shapes.js';

const NAMES = Object.entries(SMPTE_SUBTYPES).flatMap(([type, all]) => all.map((subtype) => `${type} ${subtype}`));
const WIDE = { width: 1600, height: 900 };
const STEPS = [0, 0.1, 0.25, 0.4, 0.5, 0.65, 0.8, 0.95, 1];

/** Spread evenly, and on no line that a wipe favours. */
const POINTS = Array.from({ length: 150 }, (_, n) => ({
  x: (0.1234 + n * 0.7548777) % 1,
  y: (0.3719 + n * 0.5698403) % 1,
}));

function patternOf(name, modifiers = {}, frame = WIDE) {
  const [type, subtype] = name.split(' ');
  return new WipePattern({ type, subtype, direction: 'forward', horzRepeat: 1, vertRepeat: 1, ...modifiers }, frame);
}

test('all 133 SMPTE wipes are described here', () => {
  expect(NAMES).toHaveLength(133);
  expect(Object.keys({ ...FORMULAS, ...TIPS, ...SWEEPS, ...PATHS }).sort()).toEqual(NAMES.toSorted());
});

test.each(NAMES)('%s grows from nothing to everything, and leaves the rest to the old picture', (name) => {
  for (const pattern of [patternOf(name), patternOf(name, { direction: 'reverse' }, { width: 90, height: 700 })]) {
    expect(pattern.band(0, 0)).toEqual([]);
    expect(areaOf(pattern.band(0, 1e-4))).toBeLessThan(0.001);
    expect(areaOf(pattern.band(0, 1 - 1e-4))).toBeGreaterThan(0.999);

    let before = { points: [], area: -1 };
    for (const progress of STEPS) {
      const [changed, unchanged] = [pattern.band(0, progress), pattern.band(progress, 1)];
      const now = { points: POINTS.filter((point) => covers(changed, point)), area: areaOf(changed) };
      expect(before.points.filter((point) => !now.points.includes(point))).toEqual([]);
      expect(now.area).toBeGreaterThan(before.area);
      expect(now.area + areaOf(unchanged)).toBeCloseTo(1, 9);
      expect(POINTS.filter((point) => !covers(unchanged, point))).toEqual(now.points);
      before = now;
    }
    expect(before.points).toEqual(POINTS);
  }
});

test.each(Object.entries({ ...FORMULAS, ...SWEEPS }))('%s changes each point when it is due', (name, progressAt) => {
  for (const progress of [0.03, 0.31, 0.57, 0.88]) {
    const changed = patternOf(name).band(0, progress);
    const isDue = ({ x, y }) => progressAt({ x, y, u: Math.abs(2 * x - 1), v: Math.abs(2 * y - 1) }) < progress;
    expect(POINTS.filter((point) => covers(changed, point) !== isDue(point))).toEqual([]);
  }
});

test.each(Object.entries(TIPS))('%s opens at the centre, undistorted, with its tips at %j', (name, hours) => {
  const changed = patternOf(name).band(0, 0.05);
  const reach = Math.max(...changed.flat().map(({ x, y }) => Math.hypot((x - 0.5) * 1600, (y - 0.5) * 900)));
  const nearTip = (hour) => ({
    x: 0.5 + (0.97 * reach * Math.sin((hour * Math.PI) / 6)) / 1600,
    y: 0.5 - (0.97 * reach * Math.cos((hour * Math.PI) / 6)) / 900,
  });
  expect(reach).toBeLessThan(300);
  expect(covers(changed, { x: 0.5, y: 0.5 })).toBe(true);
  expect(hours.filter((hour) => !covers(changed, nearTip(hour)))).toEqual([]);
});

test.each(Object.entries(PATHS))('%s takes its cells in the order %j', (name, [first, second, last]) => {
  const cellsOf = (polygons) => {
    const cellOf = (polygon) =>
      ['x', 'y'].map((axis) => Math.floor((8 * polygon.reduce((sum, at) => sum + at[axis], 0)) / polygon.length));
    return polygons.map((polygon) => cellOf(polygon).join('')).sort();
  };
  const pattern = patternOf(name);
  const heads = Array.from({ length: 200 }, (_, n) => cellsOf(pattern.band((n + 0.3) / 200, (n + 0.31) / 200)));
  const order = [...new Set(heads.map((cells) => cells.join(' ')))];
  expect([order[0], order[1], order.at(-1)]).toEqual([first, second, last]);
});

test('a waterfall runs along its own axis', () => {
  const isWet = (name) => covers(patternOf(name).band(0, 0.02), { x: 0.12, y: 0.01 });
  expect([isWet('waterfallWipe verticalLeft'), isWet('waterfallWipe horizontalLeft')]).toEqual([true, false]);
});

describe('modifiers', () => {
  const coverAlong = (polygons, xs, y = 0.5) => xs.map((x) => covers(polygons, { x, y }));

  test('in reverse a bar comes from the right, and an iris closes', () => {
    const reversed = (name) => patternOf(name, { direction: 'reverse' }).band(0, 0.25);
    expect(coverAlong(reversed('barWipe leftToRight'), [0.1, 0.74, 0.76])).toEqual([false, false, true]);
    expect(coverAlong(reversed('irisWipe rectangle'), [0.1, 0.5, 0.9])).toEqual([true, false, true]);
  });

  test('each repeat has a whole wipe of its own shape', () => {
    const circles = patternOf('ellipseWipe circle', { horzRepeat: 4, vertRepeat: 3 }).band(0, 0.4);
    // A section is 400×300, so the radius is 0.4 of 250.
    expect(
      coverAlong(
        circles,
        [102, 298, 302, 1498].map((px) => px / 1600),
      ),
    ).toEqual([true, true, false, true]);
    expect(areaOf(circles)).toBeCloseTo((12 * Math.PI * 100 ** 2) / (1600 * 900), 2);
  });

  test('an intricate wipe is repeated only as often as can be drawn', () => {
    const all = patternOf('ellipseWipe circle', { horzRepeat: 64, vertRepeat: 64 }).band(0.001, 1);
    expect(all.length).toBeLessThanOrEqual(4000);
    expect(areaOf(all)).toBeCloseTo(1, 4);
  });

  test('a border lies astride the edge, as wide as asked in every direction', () => {
    const border = patternOf('irisWipe rectangle').border(0.5, 20);
    const isBorder = ([x, y]) => covers(border, { x: x / 1600, y: y / 900 });
    expect([389, 391, 409, 411, 800].map((x) => isBorder([x, 450]))).toEqual([false, true, true, false, false]);
    expect([214, 216, 234, 236].map((y) => isBorder([800, y]))).toEqual([false, true, true, false]);
  });

  test.each(NAMES)('%s has its border wherever the two pictures meet, and none at rest', (name) => {
    const pattern = patternOf(name);
    const [changed, border] = [pattern.band(0, 0.43), pattern.border(0.43, 100)];
    const isNearEdge = (point, px) =>
      Array.from({ length: 24 }, (_, n) => (n * Math.PI) / 12)
        .map((angle) => ({ x: point.x + (px * Math.cos(angle)) / 1600, y: point.y + (px * Math.sin(angle)) / 900 }))
        .filter(({ x, y }) => x > 0 && x < 1 && y > 0 && y < 1)
        .some((other) => covers(changed, other) !== covers(changed, point));
    const sample = POINTS.slice(0, 40);
    expect(sample.filter((point) => !covers(border, point) && isNearEdge(point, 45))).toEqual([]);
    expect(POINTS.some((point) => !covers(border, point))).toBe(true);
    expect([pattern.border(0, 100), pattern.border(1, 100)]).toEqual([[], []]);
  });
});
