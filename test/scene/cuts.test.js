import { expect, test } from 'vitest';
import { isGap, nextCutMs } from '../../src/scene/cuts.ts';
import { img, timelineOf, w3c } from '../support/engine.js';

const SCREEN = { width: 1920, height: 1080 };
const LAYOUT = '<layout><region id="large"/><region id="small" width="100" height="100"/></layout>';
const zones = (
  largeDur,
) => `<par><seq>${img('a', `region="large" dur="${largeDur}"`)}${img('b', 'region="large" dur="1h"')}</seq>
  ${img('c', 'region="small" dur="2s"')}</par>`;

test.each([
  ['in the largest region that has one', zones('7s'), 7000],
  ['in a smaller one, if the largest has none in time', zones('1min'), 2000],
  ['now, where nothing ends in time', img('a', 'dur="1h"'), 0],
])('the next cut is %s', async (_, body, atMs) => {
  expect(nextCutMs(await timelineOf(w3c(body, LAYOUT)), SCREEN, 9000)).toBe(atMs);
});

test.each([
  ['500ms', false],
  ['5s', true],
])('a wait of %s for the next item is a gap: %s', async (begin, expected) => {
  const timeline = await timelineOf(w3c(img('a', `begin="${begin}" dur="1s"`)));
  expect(isGap(timeline.presences(), timeline, 1000)).toBe(expected);
});
