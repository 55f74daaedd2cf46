// Generated time graphs, with the answers on which the SVG engines of Chromium and Firefox agree.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Simulation } from '../../src/timing/simulation.ts';
import { timelineOf } from '../support/engine.js';
import { joinedSpans } from './spans.js';

const vector = (name) => readFileSync(new URL(`vectors/${name}`, import.meta.url), 'utf8');

test('every element plays when the browsers say', async () => {
  const { forMs, playing } = JSON.parse(vector('timing.json'));
  const timeline = await timelineOf(vector('timing.smil'), { once: true });
  const spans = new Simulation(timeline)
    .spans(0, forMs)
    .map(({ element, state, beginMs, endMs }) => ({ id: element.id, state, begin: beginMs, end: endMs }));

  expect(Object.keys(playing).length).toBeGreaterThan(1000);
  expect(Object.fromEntries(Object.keys(playing).map((id) => [id, joinedSpans(spans, id, 'playing')]))).toEqual(
    playing,
  );
});
