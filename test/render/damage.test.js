import { expect, test } from 'vitest';
import { damageOf } from '../../src/render/damage.ts';
import { quadsOf, uncovered } from '../../src/render/quads.ts';
import { contains, Viewport } from '../../src/render/viewport.ts';
import { sceneOf } from '../../src/scene/scene.ts';
import { SUBTYPES } from '../../src/smil/transition-types.ts';
import { timelineOf, w3c } from '../support/engine.js';
import { covers } from '../support/polygons.js';

const SCREEN = { width: 320, height: 180 };
const NONE = new Set();
const POINTS = Array.from({ length: 400 }, (_, n) => ({
  x: ((0.1234 + n * 0.7548777) % 1) * SCREEN.width,
  y: ((0.3719 + n * 0.5698403) % 1) * SCREEN.height,
}));

async function paintingsOf(transition, timesMs) {
  const body = '<brush color="red" dur="1s" fill="transition"/><brush color="blue" dur="9s" transIn="t"/>';
  const timeline = await timelineOf(w3c(body, `<transition id="t" dur="1s" ${transition}/>`));
  return timesMs.map((ms) => {
    timeline.advanceTo(1000 + ms);
    const scene = sceneOf(timeline, SCREEN);
    return uncovered(quadsOf({ scene, surfaces: new Map() }, new Viewport(scene, SCREEN, { scale: 'meet' })));
  });
}

function colorAt(quads, point) {
  const isInMask = ({ frame, polygons }) =>
    covers(polygons, { x: (point.x - frame.x) / frame.width, y: (point.y - frame.y) / frame.height });
  return quads
    .filter(({ rect, mask }) => contains(rect, point) && (!mask || isInMask(mask)))
    .reduce((beneath, { rgb, opacity }) => (opacity === 1 ? `${rgb}` : `${beneath} ${rgb} ${opacity}`), '');
}

test.each(Object.entries(SUBTYPES))('no pixel of a %s changes outside the damage', async (type, subtypes) => {
  for (const subtype of subtypes) {
    const paintings = await paintingsOf(`type="${type}" subtype="${subtype}"`, [0, 90, 230, 260, 510, 770, 940, 1000]);
    for (const [index, after] of paintings.slice(1).entries()) {
      const damage = damageOf(paintings[index], after, NONE);
      const outside = POINTS.filter((point) => !damage || !contains(damage, point));
      expect(outside.filter((point) => colorAt(paintings[index], point) !== colorAt(after, point))).toEqual([]);
    }
  }
});

test('a bar wipe damages only the strip that its edge has crossed', async () => {
  const [before, after] = await paintingsOf('type="barWipe"', [500, 525]);
  expect(damageOf(before, after, NONE)).toEqual({ x: 158, y: 0, width: 12, height: 180 });
  expect(damageOf(after, after, NONE)).toBeUndefined();
});

const rect = (x, width) => ({ x, y: 0, width, height: 10 });
const color = (x, width, more) => ({ type: 'color', rgb: 0, opacity: 1, rect: rect(x, width), ...more });
const picture = (x, surface) => color(x, 10, { type: 'picture', box: rect(x, 10), surface });

test('a quad that comes between others, or a new frame of a video, damages only its own place', () => {
  const [ground, video] = [color(0, 100), picture(50, {})];
  expect(damageOf([ground, video], [ground, color(20, 5), video], NONE)).toEqual(rect(20, 5));
  expect(damageOf([ground, video], [ground, video], new Set([video.surface]))).toEqual(video.rect);
});

test('only what is wholly opaque hides what lies beneath it', () => {
  const isHiddenBy = (cover) => uncovered([color(2, 5), cover]).length === 1;
  expect([color(0, 10), picture(0, { isOpaque: true })].map(isHiddenBy)).toEqual([true, true]);
  const others = [color(3, 10), color(0, 10, { opacity: 0.99 }), color(0, 10, { mask: {} }), picture(0, {})];
  expect(others.filter(isHiddenBy)).toEqual([]);
});
