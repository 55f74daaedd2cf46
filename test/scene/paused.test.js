// What an `excl` has paused is drawn beneath what paused it.

import { expect, test } from 'vitest';
import { sceneOf } from '../../src/scene/scene.ts';
import { bare, DAY, HOUR, img, SECOND, timelineOf, w3c } from '../support/engine.js';

const LAYOUT = '<layout><region id="one"/><region id="two"/><region id="front" z-index="1"/></layout>';
const still = (id, attributes = '') => img(id, `dur="indefinite" ${attributes}`);
const excl = (...classes) =>
  `<excl dur="indefinite">${classes.map((inner) => `<priorityClass peers="pause">${inner}</priorityClass>`).join('')}</excl>`;

async function fromBottom(playlist, ms, options) {
  const timeline = await timelineOf(playlist, options);
  timeline.advanceTo(ms);
  return sceneOf(timeline, { width: 80, height: 60 })
    .layers.flatMap(({ item }) => item?.id ?? [])
    .join(' ');
}

const HIGH_AT_4 = still('high', 'begin="low.beginEvent"');
const SLIDES = `<seq begin="0s">${img('first', 'dur="4s"')}${still('low')}</seq>`;

test.each([
  ['both begin at one instant', excl(HIGH_AT_4, still('low', 'begin="4s"')), 'low high'],
  ['the paused item is in a container', excl(HIGH_AT_4, SLIDES), 'low high'],
  ['both are in containers', excl(`<par begin="low.beginEvent"><seq>${still('high')}</seq></par>`, SLIDES), 'low high'],
  ['the paused item is frozen', excl(HIGH_AT_4, `<par begin="4s" dur="9s">${img('low')}</par>`), 'low high'],
  ['the interruption is dated back', excl(still('high', 'begin="low.beginEvent-2s"'), SLIDES), 'low high'],
  [
    'three classes begin at one instant',
    excl(still('top', 'begin="high.beginEvent"'), HIGH_AT_4, SLIDES),
    'low high top',
  ],
  ['the interruption has resumed', excl(img('top', 'begin="4.5s" dur="0.2s"'), HIGH_AT_4, SLIDES), 'low high'],
  [
    'the excl has frozen',
    `<par dur="9s"><par dur="4.5s" fill="freeze">${excl(HIGH_AT_4, SLIDES)}</par></par>`,
    'low high',
  ],
  [
    'they are in two regions, and something begins later beside the paused item',
    `<par>${excl(still('high', 'begin="1s" region="one"'), still('low', 'begin="0s" region="two"'))}
      ${still('late', 'begin="2s" region="two"')}</par>`,
    'low late high',
  ],
  [
    'its region also holds an item that was paused earlier',
    `<par>${excl(
      still('high', 'begin="2s" region="one"'),
      still('mid', 'begin="1s" region="two"'),
      still('low', 'begin="0s" region="one"'),
    )}${still('late', 'begin="3s" region="two"')}</par>`,
    'mid late low high',
  ],
  [
    'others begin at that instant too',
    `<par>${still('back', 'begin="4s"')}${excl(HIGH_AT_4, SLIDES)}${still('logo', 'begin="4s"')}</par>`,
    'back low high logo',
  ],
])('the interruption is on top where %s', async (_, body, expected) => {
  expect(await fromBottom(w3c(body, LAYOUT), 5 * SECOND)).toBe(expected);
});

test('a z-index still comes first', async () => {
  const body = excl(still('high', 'begin="1s" region="one"'), still('low', 'begin="0s" region="front"'));
  expect(await fromBottom(w3c(body, LAYOUT), 5 * SECOND)).toBe('high low');
});

test.each(['09:00', '11:59:50', '12:00', '12:10'])('lunch covers a loop that was started at %s', async (time) => {
  const lunch = still('lunch', 'begin="wallclock(R/2027-01-01T12:00/P1D)" end="wallclock(R/2027-01-01T14:00/P1D)"');
  const loop = `<seq begin="0" repeatCount="indefinite">${img('a', 'dur="10s"')}${img('b', 'dur="10s"')}</seq>`;
  const start = `2027-01-04T${time}`;
  for (const day of [0, 1, 4]) {
    const ms = Date.parse('2027-01-04T00:00Z') + day * DAY + 12.5 * HOUR - Date.parse(`${start}Z`);
    expect(await fromBottom(bare(excl(lunch, loop)), ms, { start })).toMatch(/^([ab] )?lunch$/);
  }
});
