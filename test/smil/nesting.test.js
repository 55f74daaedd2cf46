import { expect, test } from 'vitest';
import { sceneOf } from '../../src/scene/scene.ts';
import { nestPlaylists } from '../../src/smil/nesting.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { bare, img, read, timelineFor, w3c } from '../support/engine.js';

const FOLDER = 'http://localhost/lists/';

async function nested(files) {
  const readFile = (url) => {
    const text = files[url.slice(FOLDER.length)];
    return text === undefined ? undefined : read(text, { url });
  };
  const url = `${FOLDER}main.smil`;
  return nestPlaylists((await readFile(url)).document, url, readFile);
}

/** Like `['a 0-2']`, without the hosts. */
async function played(files, events = []) {
  const timeline = timelineFor((await nested(files)).document, { once: true });
  return new Simulation(timeline, events)
    .spans(0, 60_000)
    .filter(({ element, state }) => element.kind !== 'playlist' && state === 'playing')
    .map(({ element, beginMs, endMs }) => `${element.id} ${beginMs / 1000}-${endMs / 1000}`);
}

const TWO = img('a', 'dur="2s"') + img('b', 'dur="4s"');
const AFTER = img('z', 'dur="1s"');

test.each([
  ['lasts as long as its body', '', ['a 0-2', 'b 2-6', 'z 6-7']],
  ['is cut by a dur', 'dur="3s"', ['a 0-2', 'b 2-3', 'z 3-4']],
  ['waits out a longer dur', 'dur="8s"', ['a 0-2', 'b 2-6', 'z 8-9']],
  ['takes dur="media"', 'dur="media"', ['a 0-2', 'b 2-6', 'z 6-7']],
  ['repeats', 'repeatCount="2"', ['a 0-2', 'b 2-6', 'a 6-8', 'b 8-12', 'z 12-13']],
  ['is clipped to nothing', 'clipBegin="4s" clipEnd="3s"', ['z 0-1']],
  ['is clipped beyond its end', 'clipBegin="9s"', ['z 0-1']],
  ['is clipped', 'clipBegin="1s" clipEnd="5s"', ['a 0-1', 'b 1-4', 'z 4-5']],
])('a nested playlist %s', async (_name, attributes, expected) => {
  for (const dialect of [w3c, bare]) {
    const files = { 'main.smil': dialect(`<ref src="in.smil" ${attributes}/>${AFTER}`), 'in.smil': w3c(TWO) };
    expect(await played(files)).toEqual(expected);
  }
});

test('it keeps its own dialect, and its own base address', async () => {
  const files = { 'main.smil': w3c(`<ref src="sub/in.smil"/>${AFTER}`), 'sub/in.smil': bare(img('a') + img('b')) };
  expect(await played(files)).toEqual(['a 0-5', 'b 5-10', 'z 10-11']);
  const [, first] = timelineFor((await nested(files)).document).presences();
  expect(first.element.source.url).toBe(`${FOLDER}sub/a.png`);
});

test('an id means the element of its own playlist', async () => {
  const chain = (dur) => `${img('a', `dur="${dur}s"`)}${img('b', 'begin="a.end" dur="1s"')}`;
  const files = {
    'main.smil': w3c(`<par><ref src="in.smil"/>${chain(5)}</par>`),
    'in.smil': w3c(`<par>${chain(2)}</par>`),
  };
  expect(await played(files)).toEqual(['a (2) 0-2', 'a 0-5', 'b (3) 2-3', 'b 5-6']);
});

test('keys reach it', async () => {
  const files = {
    'main.smil': w3c('<ref src="in.smil" dur="9s"/>'),
    'in.smil': w3c(`<par dur="9s">${img('a', 'begin="accesskey(k)" dur="1s"')}</par>`),
  };
  expect(await played(files, [{ atMs: 3000, input: { key: 'k' } }])).toEqual(['a 3-4']);
});

test.each([
  ['nests itself', w3c('<ref src="main.smil"/>'), /"main.smil" is skipped: it would play within itself/],
  ['is cut off', '<smil><body>', /"in.smil" is skipped: on its line 1: /],
])('one that %s is skipped, and the cause is named', async (_name, inner, message) => {
  const files = { 'main.smil': w3c(`<ref src="in.smil"/>${AFTER}`), 'in.smil': inner };
  expect(await played(files)).toEqual(['z 0-1']);
  expect((await nested(files)).diagnostics).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test('playlists that multiply each other stop at a limit', async () => {
  const files = { 'main.smil': w3c('<ref src="0.smil"/>'), '4.smil': w3c(img('a', 'dur="1s"').repeat(2000)) };
  for (let level = 0; level < 4; level++) files[`${level}.smil`] = w3c(`<ref src="${level + 1}.smil"/>`.repeat(20));
  const { diagnostics } = await nested(files);
  expect(diagnostics[0].message).toMatch(/at most 100000 elements/);
});

test('its layout is fitted into the region, as a picture is', async () => {
  const layout = (size, region) => `<layout><root-layout ${size}/>${region}</layout>`;
  const files = {
    'main.smil': w3c(
      '<ref src="in.smil" region="r"/>',
      layout('width="800" height="600"', '<region id="r" left="100" width="400" fit="meet"/>'),
    ),
    'in.smil': w3c(
      '<brush id="a" color="red" region="r" dur="1s"/>',
      layout('width="200" height="100"', '<region id="r" left="50" top="10" height="20"/>'),
    ),
  };
  const { layers } = sceneOf(timelineFor((await nested(files)).document), { width: 1920, height: 1080 });
  expect(layers.find(({ item }) => item?.id === 'a').box).toEqual({ x: 200, y: 20, width: 300, height: 40 });
});
