// Shrunken playlists for which a jump once showed something other than a running screen does.

import { expect, test } from 'vitest';
import { Simulation } from '../../src/timing/simulation.ts';
import { img, play, SECOND, signageos, timelineOf, video } from '../support/engine.js';
import { SETTINGS } from './generate.js';

const HEAD = `<layout><region id="left"><region/><region/></region><region id="right"/></layout>
  <triggers><trigger id="trigger1"/></triggers>`;
const loop = (children) => `<seq repeatCount="indefinite">${children}</seq>`;

const CASES = [
  [
    'a link ends an endless loop, and so shortens one pass of the document',
    `${img('a', 'repeatCount="indefinite"')}${img('b')}`,
    [{ atMs: 35 * SECOND, input: { link: 'b' } }],
  ],
  [
    'a container plays backwards',
    `<excl dur="12s" speed="-1">${img('a', 'dur="6s"')}</excl>${img('b', 'region="right"')}`,
  ],
  [
    'two loops share a region, and one keeps its last item for a transition',
    `<par>${loop(img('a', 'region="right"'))}${loop(video('b', 'fill="transition" region="right"'))}</par>`,
  ],
  [
    'a link fires by itself as a loop wraps',
    `<par><par repeatCount="indefinite">${img('missing')}</par>
      <img id="b" src="b.png" dur="5s" begin="5s"><area href="#missing" begin="1s" actuate="onLoad"/></img></par>`,
  ],
  [
    'a trigger takes the region as a loop wraps',
    loop(img('a', 'region="left"')) +
      video('b', 'dur="6s" begin="wallclock(R/2026-06-01T03:57:40/PT1M);trigger1" region="left"'),
  ],
  [
    'a syncbase depends on a shuffle',
    `<seq playMode="random">${video('a')}${img('b')}</seq><seq end="b.end+2s"></seq>`,
  ],
  ['a shuffle is cut short', `<seq dur="3s" playMode="random">${img('a')}${video('b', 'region="right"')}</seq>`],
  [
    'an item begins at the very end of the last repeat',
    `<par><par repeatCount="7" fill="freeze">${img('a', 'begin="2s" dur="0s"')}</par></par>`,
  ],
  [
    'a loop whose items do not stay on displaces one that does',
    `<par>${img('a', 'dur="4s" region="right"')}${img('b', 'dur="5s" begin="3s"')}
      <seq repeatDur="5s">${img('c', 'dur="1s" fill="remove" region="right"')}</seq></par>`,
  ],
];

const shown = ({ timeline }) =>
  timeline.showing().map(({ element, outgoing, ...rest }) => ({ ...rest, id: element.id, outgoing: outgoing?.key }));

test.each(CASES.map(([name, body, inputs = []]) => ({ name, body, inputs })))(
  'seeking equals stepping where $name',
  async ({ body, inputs }) => {
    const simulate = async () => new Simulation(await timelineOf(signageos(body, HEAD), SETTINGS), inputs);
    const stepped = await simulate();
    for (const ms of [64_500, 97_000, 119_000, 171_000, 239_000]) {
      while (stepped.nextChangeMs < ms) stepped.advanceTo(stepped.nextChangeMs);
      const sought = await simulate();
      for (const simulation of [stepped, sought]) simulation.advanceTo(ms);
      expect(shown(sought), `at ${ms} ms`).toEqual(shown(stepped));
    }
  },
);

test('an item still stays on after a link has gone back', async () => {
  const zones = `<par><seq repeatCount="2">${video('a', 'dur="6s"')}${img('b', 'region="left"')}</seq></par><par id="top"/>`;
  const events = [{ at: 15, link: 'top' }];
  const { a } = await play(signageos(`<par>${zones}</par>`, HEAD), { events, from: 15, until: 26 });
  expect(a).toBe('15-21 frozen:21-26');
});
