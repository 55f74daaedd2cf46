// Backgrounds, windows, scrolling, `erase`, sound placement, and the animations of text attributes.

import { describe, expect, test } from 'vitest';
import { arrange } from '../../src/scene/arrangement.ts';
import { needsOf, sceneOf } from '../../src/scene/scene.ts';
import { parseCrop } from '../../src/scene/screen.ts';
import { sourcesOf } from '../../src/smil/sources.ts';
import { bare, codesOf, HOUR, img, play, read, SECOND, timelineOf, w3c } from '../support/engine.js';

const SCREEN = { width: 800, height: 600 };
const media = {
  'tile.png': { width: 30, height: 20 },
  'tall.png': { width: 100, height: 700 },
  'gone.png': { state: 'failed' },
};
const layout = (content) => `<layout>${content}</layout>`;
const corners = ({ x, y, width, height }) => [x, y, width, height].map((value) => Math.round(value) + 0);
const names = ({ layers }) => layers.map(({ item, cue, rgb }) => item?.id ?? cue?.url.replace(/.*\//, '') ?? rgb);

async function timelineAt(playlist, seconds) {
  const timeline = await timelineOf(playlist, { media });
  timeline.advanceTo(seconds * SECOND);
  return timeline;
}

const sceneAt = async (playlist, seconds = 0, window = undefined) =>
  sceneOf(await timelineAt(playlist, seconds), { ...SCREEN, window });

describe('a background image', () => {
  const inRegion = (attributes, body = img('a', 'region="r" dur="9s"')) =>
    w3c(body, layout(`<region id="r" left="10" top="10" width="100" height="50" ${attributes}/>`));

  test.each([
    ['', [10, 10, 100, 50]],
    ['backgroundRepeat="repeatX"', [10, 10, 100, 20]],
    ['backgroundRepeat="repeatY"', [10, 10, 30, 50]],
    ['backgroundRepeat="noRepeat"', [10, 10, 30, 20]],
  ])('with %j covers %j', async (repeat, covered) => {
    const scene = await sceneAt(inRegion(`backgroundColor="blue" backgroundImage="tile.png" ${repeat}`));
    expect(names(scene)).toEqual([0x0000ff, 'tile.png', 'a']);
    expect([corners(scene.layers[1].box), corners(scene.layers[1].clip)]).toEqual([[10, 10, 30, 20], covered]);
  });

  test('that is missing leaves the colour', async () => {
    expect(names(await sceneAt(inRegion('backgroundColor="blue" backgroundImage="gone.png"')))).toEqual([0xff, 'a']);
  });

  test('follows showBackground, and is loaded before it shows', async () => {
    const playlist = inRegion(
      'backgroundImage="tile.png" showBackground="whenActive"',
      img('a', 'region="r" begin="2s" dur="9s"'),
    );
    expect(names(await sceneAt(playlist, 1))).toEqual([]);
    const [{ cue, largest }] = (await sceneAt(playlist, 2)).layers;
    expect(needsOf(await timelineAt(playlist, 1), SCREEN, 4000).at(-1)).toMatchObject({ cue, size: largest });
  });

  test('is a file of the release in every layout of a switch', async () => {
    const of = (name, test = '') =>
      `<layout ${test}><root-layout backgroundImage="${name}1.png"/><region id="r" backgroundImage="${name}2.png"/></layout>`;
    const playlist = w3c(img('a', 'dur="9s"'), `<switch>${of('de', 'systemLanguage="de"')}${of('en')}</switch>`);
    const { document, diagnostics } = await read(playlist, { environment: 'any' });
    const files = sourcesOf(document).map(({ source }) => source.src);
    expect([files.sort().join(' '), diagnostics]).toEqual(['a.png de1.png de2.png en1.png en2.png', []]);
  });

  test('is inherited only when asked, and is a file of the release in every window', async () => {
    const playlist = w3c(
      img('a', 'dur="9s"'),
      layout(`<root-layout backgroundImage="tile.png" backgroundRepeat="noRepeat"/><region/>
        <region backgroundImage="inherit" backgroundRepeat="inherit"/><topLayout backgroundImage="../tall.png"/>`),
    );
    const scene = await sceneAt(playlist);
    expect([names(scene), corners(scene.layers[1].clip)]).toEqual([
      ['tile.png', 'tile.png', 'a'],
      [0, 0, 30, 20],
    ]);
    expect(
      sourcesOf((await read(playlist)).document)
        .map(({ source }) => source.url)
        .sort(),
    ).toEqual(['lists/a.png', 'lists/tile.png', 'tall.png'].map((path) => `http://localhost/${path}`));
  });
});

describe('windows', () => {
  const playlistOf = (attributes = '', make = w3c) =>
    make(
      `<par dur="10s">${img('a', 'region="r" dur="10s"')}${img('loose', 'dur="10s"')}${img('b', 'region="s" begin="2s" dur="2s"')}
        <audio src="all.mp3"/><audio src="first.mp3" region="r"/></par>`,
      layout(`<topLayout width="640" height="480"><region id="r"/></topLayout>
        <topLayout id="side" width="200" height="100" backgroundColor="#000001" ${attributes}><region id="s"/></topLayout>`),
    );

  test.each([w3c, bare])('each show their own media, at their own size', async (make) => {
    const playlist = playlistOf('', make);
    const [first, side] = [await sceneAt(playlist, 3), await sceneAt(playlist, 3, 'side')];
    expect([first.width, names(first), first.sounds.length]).toEqual([640, ['a', 'loose'], 2]);
    expect([side.width, names(side), side.sounds.length]).toEqual([200, [1, 'b'], 1]);
    expect(await sceneAt(playlist, 3, '2')).toEqual(side);
    expect(await codesOf(playlist)).toEqual([]);
    expect(needsOf(await timelineAt(playlist, 1), SCREEN, 4000)).toEqual([]);
  });

  test.each([
    ['', [true, true, true]],
    ['open="whenActive"', [false, true, true]],
    ['close="whenNotActive"', [true, true, false]],
    ['open="whenActive" close="whenNotActive"', [false, true, false]],
  ])('with %j are open before, during and after their media: %j', async (attributes, expected) => {
    // Each time that the document plays, however it is reached.
    for (const start of [0, 10, (5 * HOUR) / SECOND]) {
      const scenes = await Promise.all([1, 3, 5].map((at) => sceneAt(playlistOf(attributes), start + at, 'side')));
      expect(scenes.map(({ layers }) => layers.length > 0)).toEqual(expected);
    }
  });

  const withEvents = (attributes, id = 'side') =>
    w3c(
      `<par dur="10s"><seq begin="2s" repeatCount="2">${img('b', 'region="s" dur="1s"')}</seq>${img('c', 'region="s" begin="6s" dur="1s"')}
        ${img('opened', `begin="${id}.topLayoutOpenEvent" dur="1s"`)}${img('closed', 'begin="side.topLayoutCloseEvent+1s" dur="1s"')}</par>`,
      layout(`<root-layout/><topLayout id="side" ${attributes}><region id="s"/></topLayout>`),
    );

  test.each([
    ['', '0-1', undefined],
    ['open="whenActive"', '2-3', undefined],
    ['open="whenActive" close="whenNotActive"', '2-3 6-7', '5-6 8-9'],
  ])('with %j raise their events at %s and %s', async (attributes, opened, closed) => {
    expect(await codesOf(withEvents(attributes))).toEqual([]);
    const played = await play(withEvents(attributes));
    expect([played.opened, played.closed]).toEqual([opened, closed]);

    const later = await play(withEvents(attributes), { once: false, from: 1000, until: 1010 });
    const shifted = (spans) => spans?.replace(/\d+/g, (seconds) => Number(seconds) + 1000);
    expect([later.opened, later.closed]).toEqual([opened, closed].map(shifted));
  });

  test('raise them however an instant is reached', async () => {
    const playlist = withEvents('open="whenActive" close="whenNotActive"');
    for (const [seconds, id] of [
      [2.5, 'opened'],
      [5.5, 'closed'],
      [6.5, 'opened'],
      [8.5, 'closed'],
    ]) {
      expect(names(await sceneAt(playlist, 1000 + seconds))).toEqual([id]);
    }
  });

  test('are the only source of those events', async () => {
    expect(await codesOf(withEvents('', 'b'))).toEqual(['unknown-id']);
  });
});

describe('fit="scroll" on a picture 600 higher than its region', () => {
  const playlistOf = (attributes) =>
    w3c(img('tall', `region="r" ${attributes}`), layout('<region id="r" width="100" height="100" fit="scroll"/>'));

  test.each([
    ['dur="1h"', { 0: 0, 3: 0, 8: -300, 13: -600, 16: -600, 21: -300, 28: 0, 34: -300 }],
    ['dur="8s"', { 2: 0, 4: -300, 6: -600, 7.9: -600 }],
    ['dur="1h" mediaAlign="bottomLeft"', { 3: -600, 8: -300, 13: 0 }],
    ['dur="1h" mediaAlign="center"', { 3: -300, 8: -600, 21: 0 }],
    ['dur="6s" mediaAlign="center"', { 1: -300, 2: -600, 3: -600, 5: 0 }],
  ])('with %s has its top at %j', async (attributes, tops) => {
    for (const [seconds, top] of Object.entries(tops)) {
      expect(corners((await sceneAt(playlistOf(attributes), seconds)).layers[0].box)).toEqual([0, top, 100, 700]);
    }
  });

  test('asks for frames only while it moves, and is still laid out where it began', async () => {
    const playlist = playlistOf('dur="1h"');
    expect(await sceneAt(playlist, 1)).toMatchObject({ moving: false, steadyForMs: 2000 });
    expect(await sceneAt(playlist, 8)).toMatchObject({ moving: true, layers: [{ isMoving: true }] });
    expect(arrange(await timelineAt(playlist, 8), SCREEN).parts[0].box.y).toBe(0);
  });
});

describe('erase="never"', () => {
  const REGIONS = layout('<region id="r"/><region id="s"/>');
  const kept = (attributes) => img('a', `region="r" erase="never" ${attributes}`);
  const b = (attributes) => img('b', attributes);

  test.each([
    [kept('dur="1s"') + b('region="s" dur="9s"'), ['a', 'b']],
    [`<par end="1s">${kept('dur="9s"')}</par>${b('region="s" dur="9s"')}`, ['a', 'b']],
    [`<excl>${kept('begin="0s" dur="9s"')}${b('region="s" begin="1s" dur="9s"')}</excl>`, ['a', 'b']],
    [kept('dur="1s"') + b('region="r" dur="9s"'), ['b']],
    [`<par dur="9s">${kept('dur="1s"')}${b('region="r" begin="2s" dur="1s"')}</par>`, []],
    [`<par dur="9s">${kept('dur="1s"')}${b('region="r" dur="2s"')}</par>`, []],
    [`<par dur="4s">${kept('begin="2s" dur="1s"')}</par>`, []],
  ])('in %s leaves %j at 5 s', async (body, shown) => {
    expect(names(await sceneAt(w3c(body, REGIONS), 5))).toEqual(shown);
  });
});

describe('soundAlign', () => {
  const REGIONS = layout(`<region id="l" regionName="pair" soundAlign="left"><region id="inner"/></region>
    <region regionName="pair" soundAlign="right"/>`);

  test.each([
    ['', '', 0],
    ['region="inner"', '', -1],
    ['region="l" soundAlign="right"', '', 1],
    ['region="pair"', '', 0],
    ['region="inner"', '<set targetElement="l" attributeName="soundAlign" to="right"/>', 1],
  ])('with %j and %j pans to %i', async (attributes, animation, pan) => {
    const { sounds } = await sceneAt(w3c(`<par><audio src="a.mp3" ${attributes}/>${animation}</par>`, REGIONS));
    expect(sounds).toMatchObject([{ pan }]);
  });
});

describe('an animated regionName', () => {
  const REGIONS = layout(`<region id="x" regionName="spot" left="100" width="50" fit="fill"/>
    <region id="y" left="200" width="300" fit="fill"/>`);
  const playlistOf = (animations) => w3c(`<par>${img('tile', 'region="spot" dur="99s"')}${animations}</par>`, REGIONS);
  const JOINS = '<animate targetElement="y" attributeName="regionName" values="other; spot" dur="4s"/>';
  const LEAVES = '<set targetElement="x" attributeName="regionName" to="other" begin="3s" dur="2s"/>';

  test('takes the media of that name along, which are decoded for the largest place', async () => {
    const lefts = [];
    for (const seconds of [1, 2, 3, 4, 5]) {
      lefts.push((await sceneAt(playlistOf(JOINS + LEAVES), seconds)).layers.map(({ box }) => box.x));
    }
    expect(lefts).toEqual([[100], [100, 200], [200], [0], [100]]);
    expect((await sceneAt(playlistOf(JOINS))).layers[0].largest.width).toBe(300);
  });

  test('cannot be added to', async () => {
    expect(await codesOf(playlistOf('<animate targetElement="y" attributeName="regionName" by="s"/>'))).toEqual([
      'bad-value',
    ]);
  });
});

describe('in a region with children', () => {
  const REGIONS = layout(`<region id="p" backgroundColor="#000001" showBackground="whenActive">
    <region id="low" z-index="-1"/><region id="high" z-index="2"/><region backgroundColor="#000002" z-index="9"/></region>`);

  test("they cover its media, unless a medium's z-index lifts it among them", async () => {
    const items = [
      ['h', 'high'],
      ['l', 'low'],
      ['lifted', 'p', 'z-index="1"'],
      ['plain', 'p'],
    ];
    const body = items.map(([id, region, rest = '']) => img(id, `region="${region}" ${rest}`)).join('');
    expect(names(await sceneAt(w3c(`<par dur="9s">${body}</par>`, REGIONS)))).toEqual([
      1,
      'plain',
      'l',
      'lifted',
      'h',
      2,
    ]);
  });

  test('a child makes it active, and shows no background while it is idle', async () => {
    const playlist = w3c(img('l', 'region="low" begin="1s" dur="9s"'), REGIONS);
    expect([names(await sceneAt(playlist, 0)), names(await sceneAt(playlist, 1))]).toEqual([[], [1, 'l', 2]]);
  });
});

test.each(['', '1,2,3', '0,0,0,5', '0,0,5,x', '0,0,5,5,5', '0,,5,5'])('%j is no crop', (text) => {
  expect(parseCrop(text)).toBeUndefined();
});

test.each([
  [w3c, 0, ['ignored-attribute']],
  [bare, 40, []],
])('a sub-region without a region (%#) is at %i', async (make, x, codes) => {
  const playlist = make(img('tile', 'left="40" dur="9s"'));
  expect([(await sceneAt(playlist)).layers[0].box.x, await codesOf(playlist)]).toEqual([x, codes]);
});

test.each([
  [layout('<region id="r"/><region id="r"/>'), 'duplicate-id'],
  [layout('<root-layout/><root-layout/>'), 'unknown-element'],
  [layout('') + layout('<region id="r"/>'), 'unknown-element'],
])('%s is reported', async (head, code) => {
  expect(await codesOf(w3c(img('a', 'dur="1s"'), head))).toEqual([code]);
});
