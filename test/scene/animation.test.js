// What the generated vectors, which animate only `left`, leave out. The region is 400 by 200.

import { describe, expect, test } from 'vitest';
import { needsOf, sceneOf } from '../../src/scene/scene.ts';
import { codesOf, img, timelineOf, w3c } from '../support/engine.js';

const SCREEN = { width: 800, height: 600 };
const LAYOUT = '<layout><region id="r" width="400" height="200" fit="fill"/></layout>';
const picture = (animation) =>
  `<img id="a" src="a.png" region="r" dur="99s" width="100" height="50">${animation}</img>`;

async function sceneAt(body, seconds) {
  const timeline = await timelineOf(w3c(`<par>${body}</par>`, LAYOUT));
  timeline.advanceTo(seconds * 1000);
  return sceneOf(timeline, SCREEN);
}

const corners = ({ x, y, width, height }) => [x, y, width, height].map((value) => Math.round(value) + 0);

describe('on a picture of 100 by 50', () => {
  test.each([
    ['<animate attributeName="width" from="10%" to="240" dur="10s"/>', 5, [0, 0, 140, 50]],
    ['<animate attributeName="height" by="-100" dur="10s"/>', 8, [0, 0, 100, 0]],
    ['<animate attributeName="top" to="100" calcMode="discrete" dur="10s"/>', 1, [0, 100, 100, 50]],
    ['<animate attributeName="top" from="10" to="90"/>', 5, [0, 10, 100, 50]],
    ['<animate attributeName="top" by="80" dur="4s" autoReverse="true"/>', 7, [0, 20, 100, 50]],
    ['<animate attributeName="top" by="80" dur="4s" accelerate="1"/>', 2, [0, 20, 100, 50]],
    ['<set attributeName="left" to="50%" begin="2s"/>', 3, [200, 0, 100, 50]],
    ['<set attributeName="left" to="50%" begin="2s" dur="1s"/>', 3, [0, 0, 100, 50]],
    ['<animate attributeName="left" values="7" keyTimes="0" calcMode="spline" dur="9s"/>', 3, [7, 0, 100, 50]],
    [
      '<set attributeName="left" to="1" begin="-1s"/><set attributeName="left" to="2" begin="-2s"/>',
      0,
      [1, 0, 100, 50],
    ],
    ['<set attributeName="left" to="1" begin="s.begin"/><set id="s" attributeName="left" to="2"/>', 0, [1, 0, 100, 50]],
    ['<animateMotion values="0,0; 30 40; 180,40" dur="4s"/>', 2, [80, 40, 100, 50]],
    ['<animateMotion values="0,0; 30 40; 180,40" calcMode="linear" dur="4s"/>', 1, [15, 20, 100, 50]],
    ['<animateMotion by="50%,20" dur="2s" repeatCount="3" accumulate="sum"/>', 3, [300, 30, 100, 50]],
    ['<animateMotion path="M10 10 h90 M0 100 v10 Z" dur="11s"/>', 9.5, [0, 105, 100, 50]],
    ['<animateMotion path="c0,40 100,40 100,0" dur="2s"/>', 1, [50, 30, 100, 50]],
    ['<animateMotion to="40,40" dur="4s"/><animate attributeName="left" by="8" dur="4s"/>', 2, [24, 20, 100, 50]],
  ])('%s at %s s', async (animation, seconds, box) => {
    expect(corners((await sceneAt(picture(animation), seconds)).layers[0].box)).toEqual(box);
  });
});

test('a region moves with its media and its background', async () => {
  const animations = `<animateMotion targetElement="r" by="100,60" dur="2s"/>
    <animateColor targetElement="r" attributeName="background-color" values="red;blue" dur="2s"/>`;
  const [background, shown] = (await sceneAt(picture('') + animations, 1)).layers;
  expect([corners(background.box), background.rgb, corners(shown.box)]).toEqual([
    [50, 30, 400, 200],
    0x800080,
    [50, 30, 100, 50],
  ]);
});

test('colours add up, and are clamped only at the end', async () => {
  const brush = '<brush color="#c04000" dur="9s"><animateColor attributeName="color" by="#ff8010" dur="2s"/></brush>';
  expect((await sceneAt(brush, 1)).layers[0].rgb).toBe(0xff8008);
});

test('z-index changes the stacking', async () => {
  const body = picture('<set attributeName="z-index" to="1" begin="2s"/>') + img('b', 'region="r" dur="9s"');
  const order = async (seconds) => (await sceneAt(body, seconds)).layers.map(({ item }) => item.id).join('');
  expect([await order(1), await order(2)]).toEqual(['ab', 'ba']);
});

test("a region's sound level fades", async () => {
  const body =
    '<audio src="a.mp3" region="r"/><animate targetElement="r" attributeName="soundLevel" to="0%" dur="4s"/>';
  expect(await sceneAt(body, 3)).toMatchObject({ sounds: [{ soundLevel: 0.25 }], moving: true });
});

test('frames are asked for only while something seen is moving', async () => {
  const slide =
    '<animate attributeName="left" by="9" dur="2s" fill="freeze"/><set attributeName="top" to="1" dur="9s"/>';
  const unseen = `${img('b', 'begin="50s" dur="1s"')}<animate targetElement="b" attributeName="left" by="9" dur="9s"/>`;
  expect((await sceneAt(picture(slide) + unseen, 1)).moving).toBe(true);
  expect((await sceneAt(picture(slide) + unseen, 3)).moving).toBe(false);
});

test('a picture that zooms is wanted at one size, its largest, from before it begins', async () => {
  const zoom = picture(
    '<animate attributeName="width" values="100;300;200" dur="4s"/><animateMotion by="-50,0" dur="4s"/>',
  );
  const timeline = await timelineOf(w3c(`<brush dur="1s"/>${zoom}`, LAYOUT));
  const sizes = [needsOf(timeline, SCREEN, 2000)[0].size];
  for (const ms of [1000, 2500, 9000]) {
    timeline.advanceTo(ms);
    sizes.push(sceneOf(timeline, SCREEN).layers[0].largest);
  }
  expect(sizes).toEqual(Array(4).fill({ width: 300, height: 50 }));
});

describe('an animation that cannot work is reported and has no effect', () => {
  test.each([
    ['<animate attributeName="fit" to="meet" dur="2s"/>', 'unsupported'],
    ['<animate attributeName="left" values="1;far" dur="2s"/>', 'bad-value'],
    ['<animate attributeName="left" from="9" dur="2s"/>', 'bad-value'],
    ['<animate attributeName="left" values="9;8" keyTimes="0;0.5" dur="2s"/>', 'bad-value'],
    ['<animate attributeName="left" values="9;8;7" calcMode="spline" keySplines="0 0 1 1" dur="2s"/>', 'bad-value'],
    ['<animate attributeName="left" from="far" to="9" dur="2s"/>', 'bad-value'],
    ['<animate attributeName="left" to="far" by="9" dur="2s"/>', 'bad-value'],
    ['<set attributeName="left" to="0" durr="2s"/>', 'ignored-attribute'],
    ['<set attributeName="left" by="9"/>', 'bad-value', 'ignored-attribute'],
    ['<set attributeName="color" to="red"/>', 'bad-value'],
    ['<set targetElement="r" attributeName="coords" to="0,0,9,9"/>', 'bad-value'],
    ['<animateMotion path="go left" dur="2s"/>', 'bad-value'],
    ['<set targetElement="ghost" attributeName="left" to="9"/>', 'unknown-id'],
  ])('%s', async (animation, ...codes) => {
    expect(await codesOf(w3c(picture(animation), LAYOUT))).toEqual(codes);
    expect(corners((await sceneAt(picture(animation), 1)).layers[0].box)).toEqual([0, 0, 100, 50]);
  });
});

test('a regionName as the target moves every region of that name', async () => {
  const regions = ['red', 'blue'].map(
    (color, n) => `<region regionName="pair" top="${n * 100}" width="50" height="50" backgroundColor="${color}"/>`,
  );
  const body = '<set targetElement="pair" attributeName="left" to="30" dur="1s"/>';
  const { layers } = sceneOf(await timelineOf(w3c(body, `<layout>${regions.join('')}</layout>`)), SCREEN);
  expect(layers.map(({ box }) => corners(box))).toEqual([
    [30, 0, 50, 50],
    [30, 100, 50, 50],
  ]);
});

test('a colour may be subtracted, or lie beyond the gamut', async () => {
  const brush = (values) =>
    `<brush color="#808080" dur="9s"><animateColor attributeName="color" ${values} dur="2s"/></brush>`;
  expect((await sceneAt(brush('by="rgb(-64, 0, 64)"'), 1)).layers[0].rgb).toBe(0x6080a0);
  expect((await sceneAt(brush('from="black" to="rgb(200%, 0%, -50%)"'), 1)).layers[0].rgb).toBe(0xff0000);
});

test("an event without an id is the target's", async () => {
  const set = '<set targetElement="a" attributeName="left" to="30" begin="activateEvent"/>';
  const timeline = await timelineOf(w3c(`<par>${picture('')}${set}</par>`, LAYOUT));
  timeline.input({ activate: 'a' });
  expect(sceneOf(timeline, SCREEN).layers[0].box.x).toBe(30);
});

test('a target that a test leaves out is no mistake', async () => {
  const body = `${picture('')}${img('de', 'systemLanguage="de"')}<set targetElement="de" attributeName="left" to="9"/>`;
  expect(await codesOf(w3c(body, LAYOUT))).toEqual([]);
});
