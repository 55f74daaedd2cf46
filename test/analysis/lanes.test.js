import { expect, test } from 'vitest';
import { clipAt, LaneSet, nearestCutMs, transitionsOf } from '../../src/analysis/lanes.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { img, SECOND, timelineOf, w3c } from '../support/engine.js';

const HEAD = `<layout><region id="top"/><region id="unused"/><region id="low"/></layout>
  <transition id="fade" type="fade" dur="1s"/>`;

async function lanesOf(body, fromSeconds, untilSeconds) {
  const laneSet = new LaneSet(new Simulation(await timelineOf(w3c(body, HEAD), { once: true })), fromSeconds * SECOND);
  // In two goes, as the preview extends it.
  for (const limitMs of [(fromSeconds + 0.5) * SECOND, untilSeconds * SECOND]) {
    while (laneSet.untilMs < limitMs) laneSet.step(limitMs);
  }
  return laneSet.lanes;
}

const span = ({ beginMs, endMs }) => `${beginMs / SECOND}-${endMs / SECOND}`;
const clipText = (clip) =>
  [
    clip.element.id,
    span(clip),
    ...clip.standstills.map((standstill) => `${standstill.state}:${span(standstill)}`),
  ].join(' ');
const textOf = (lanes) => lanes.map(({ name, rows }) => [name, ...rows.map((row) => row.map(clipText).join(', '))]);

const INTERRUPTED = `<par>
  ${img('logo', 'region="low" dur="2s" fill="freeze"')}
  <audio id="jingle" src="a.mp3" dur="3s" fill="freeze"/>
  <excl><priorityClass peers="pause">
    <seq begin="0s">${img('a', 'region="top" dur="4s"')}${img('b', 'region="top" dur="4s"')}</seq>
    ${img('alert', 'region="top" begin="1s" dur="2s"')}
  </priorityClass></excl></par>`;

test('each region in use has a lane, with its pauses and holds', async () => {
  expect(textOf(await lanesOf(INTERRUPTED, 0, 20))).toEqual([
    ['top', 'a 0-6 paused:1-3, b 6-10', 'alert 1-3'],
    ['low', 'logo 0-10 frozen:2-10'],
    ['sound', 'jingle 0-3'],
  ]);
});

test('a clip that is joined in progress keeps its true begin', async () => {
  expect(textOf(await lanesOf(INTERRUPTED, 7, 9))[0]).toEqual(['top', 'b 6-9']);
});

test('a crossfade lies in one row, and a transition that does not fit is not shown', async () => {
  const faded = (id, more) => img(id, `region="top" transIn="fade" ${more}`);
  const body =
    faded('a', 'dur="4s" fill="transition"') +
    faded('b', 'dur="4s" transOut="fade"') +
    faded('c', 'dur="1.5s" transOut="fade"');
  const lanes = await lanesOf(body, 0, 20);
  const [row] = lanes[0].rows;
  expect(textOf(lanes)).toEqual([['top', 'a 0-5 frozen:4-5, b 4-8, c 8-9.5']]);
  expect(row.map(transitionsOf).map(Object.values)).toEqual([
    [1000, 0],
    [1000, 1000],
    [1000, 0],
  ]);
  expect([3999, 4500, 9500].map((ms) => clipAt(row, ms)?.element.id)).toEqual(['a', 'b', undefined]);
  expect([0, 4000, 4500, 8000].map((ms) => nearestCutMs(lanes, ms, 1))).toEqual([4000, 8000, 8000, undefined]);
  expect([0, 4000, 4500, 8000].map((ms) => nearestCutMs(lanes, ms, -1))).toEqual([undefined, 0, 4000, 4000]);
});

test('a crossfade that is joined half-way lies in one row too', async () => {
  const faded = (id) => img(id, 'region="top" transIn="fade" dur="4s" fill="transition"');
  const lanes = await lanesOf(`<seq repeatCount="2">${faded('a')}${faded('b')}</seq>`, 4.25, 6);
  expect(textOf(lanes)).toEqual([['top', 'a 0-5 frozen:4.25-5, b 4-6']]);
});
