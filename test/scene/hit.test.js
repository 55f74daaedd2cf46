// The layout is 400 by 200. Each picture is 100 by 100, and `half.png` is clear to the right of x = 50.

import { describe, expect, test } from 'vitest';
import { outlinesOf } from '../../src/scene/focus.ts';
import { hitAt } from '../../src/scene/hit.ts';
import { img, SECOND, timelineOf, w3c } from '../support/engine.js';

const SCREEN = { width: 400, height: 200 };
const HEAD = `<layout>
    <region id="r"/><region id="small" left="20" top="20" width="50" height="50"/><region id="port" width="50" height="50" fit="scroll"/>
    <region left="90" width="10" height="10" z-index="5" backgroundColor="red"/>
    <region left="80" width="10" height="10" z-index="5" backgroundColor="#ff000080"/>
  </layout>
  <transition id="wipe" type="barWipe" dur="2s"/><transition id="push" type="pushWipe" dur="2s"/>
  <transition id="fade" type="fade" dur="2s"/>`;
const media = Object.fromEntries(['a', 'b', 'half'].map((id) => [`${id}.png`, { width: 100, height: 100 }]));
const still = (id, attributes = '', children = '') =>
  `<img id="${id}" src="${id}.png" ${/region=/.test(attributes) ? '' : 'region="r"'} ${attributes}>${children}</img>`;

async function timelineAt(body, seconds) {
  const timeline = await timelineOf(w3c(`<par dur="60s">${body}</par>`, HEAD), { media });
  timeline.advanceTo(seconds * SECOND);
  return timeline;
}

function hit(timeline, point) {
  const [x, y] = point.split(',').map(Number);
  const half = timeline.presences().find(({ element }) => element.id === 'half');
  return hitAt(timeline, SCREEN, { x, y }, (key, at) => (key === half?.key && at.x >= 50 ? 0 : 1));
}

/** `expected` gives the id of what is touched at each point. */
async function expectTouches(body, seconds, expected) {
  const timeline = await timelineAt(body, seconds);
  const idAt = (point) => {
    const { top } = hit(timeline, point);
    return (top?.area ?? top?.element)?.id ?? null;
  };
  expect(Object.fromEntries(Object.keys(expected).map((point) => [point, idAt(point)]))).toEqual(expected);
}

describe('a touch', () => {
  test.each([
    [
      'stacking and clipping',
      still('a') + still('b', 'region="small"'),
      { '19,30': 'a', '20,30': 'b', '70,30': 'a', '100,30': null },
    ],
    ['backgrounds that hide, and that do not', still('a'), { '95,5': null, '85,5': 'a' }],
    ["a medium's own background", still('a', 'backgroundColor="blue"'), { '300,150': 'a' }],
    ['the default sensitivity', still('a') + still('half'), { '60,50': 'half' }],
    [
      'sensitivity="transparent"',
      still('a') + still('b', 'sensitivity="transparent" backgroundColor="red"'),
      { '10,50': 'a' },
    ],
    ['a percentage', still('a') + still('half', 'sensitivity="1%"'), { '49,50': 'half', '50,50': 'a' }],
    [
      "a brush's alpha",
      `${still('a')}<brush id="b" region="r" color="#00000066" sensitivity="50%"/>`,
      { '10,50': 'a' },
    ],
    [
      'an animation',
      still('a', 'dur="9s"', '<animateMotion to="200,100" dur="2s"/>'),
      { '99,60': null, '100,50': 'a', '199,149': 'a' },
    ],
    ['a wipe', still('a') + still('b', 'transIn="wipe"'), { '49,50': 'b', '51,50': 'a' }],
    ['a fade', still('a') + still('b', 'transIn="fade" sensitivity="60%"'), { '10,50': 'a' }],
    ['a blank screen', `${still('a')}<ref src="adapi:blankScreen" dur="9s"/>`, { '10,50': null }],
  ])('follows %s', (_, body, expected) => expectTouches(body, 1, expected));

  test('follows a push, into the areas of both pictures', () => {
    const areaOf = (id) => `<area id="${id}" coords="0,0,25%,100%" href="#a"/>`;
    const body = `<seq>${still('a', 'fit="fill" dur="1s" fill="transition"', areaOf('old'))}
      ${still('b', 'fit="fill" dur="9s" transIn="push"', areaOf('new').replace('0,0,25%', '75%,0,100%'))}</seq>`;
    return expectTouches(body, 2, { '99,50': 'b', '101,50': 'new', '201,50': 'old', '301,50': 'a' });
  });

  test.each([
    ['disable', null],
    ['hide', 'a'],
    ['show', 'b'],
  ])('on what is paused with pauseDisplay="%s" reaches %s', (display, id) => {
    const paused = `<excl><priorityClass peers="pause" pauseDisplay="${display}">
      ${still('b', 'begin="0s" dur="9s"')}${img('other', 'region="small" begin="1s" dur="9s"')}</priorityClass></excl>`;
    return expectTouches(still('a') + paused, 2, { '10,50': id });
  });

  test('is within the bounds of all that lies there', async () => {
    const timeline = await timelineAt(still('a') + still('b', 'region="small"'), 1);
    expect(hit(timeline, '30,30').within.map(({ id }) => id)).toEqual(['b', 'a']);
    expect(hit(timeline, '10,30').within.map(({ id }) => id)).toEqual(['a']);
  });
});

describe('an area', () => {
  const withAreas = (areas, attributes = 'left="100" top="50"') => still('a', `dur="60s" ${attributes}`, areas);

  test.each([
    ['coords="10,10,50%,20"', { '110,60': 'x', '149,69': 'x', '150,60': 'a', '110,70': 'a' }],
    ['shape="circle" coords="50,50,20%"', { '150,81': 'x', '164,114': 'x', '165,115': 'a' }],
    ['shape="poly" coords="0,0,100,0,50,20,100,100,0,100"', { '140,70': 'x', '160,70': 'a', '160,140': 'x' }],
    ['shape="default"', { '100,50': 'x', '200,50': null }],
    ['coords="0,0,500,500"', { '199,149': 'x', '200,149': null }],
    ['begin="2s"', { '100,50': 'a' }],
  ])('with %s', (attributes, expected) =>
    expectTouches(withAreas(`<area id="x" href="#a" ${attributes}/>`), 1, expected),
  );

  test('comes before a later one', () =>
    expectTouches(withAreas('<area id="x" coords="0,0,9,9" nohref="nohref"/><area id="y" href="#a"/>'), 1, {
      '101,51': 'x',
      '120,51': 'y',
    }));

  test("counts the layout's pixels, however its picture is fitted", () =>
    expectTouches(withAreas('<area id="x" coords="0,0,50,50%"/>', 'fit="fill"'), 1, {
      '49,99': 'x',
      '50,50': 'a',
      '10,100': 'a',
    }));

  test('scrolls with its picture', () =>
    expectTouches(withAreas('<area id="x" coords="90,90,100,100"/>', 'region="port"'), 5, {
      '45,45': 'x',
      '35,45': 'a',
    }));

  test.each([
    ['inside it', (animation) => withAreas(`<area id="x" coords="0,0,9,9">${animation('')}</area>`)],
    ['elsewhere', (animation) => withAreas('<area id="x" coords="0,0,9,9"/>') + animation('targetElement="x"')],
  ])('jumps with an animation of its coords from %s', async (_, bodyOf) => {
    const body = bodyOf(
      (target) => `<animate ${target} attributeName="coords" values="10,0,19,9; 20,0,29%,9" dur="4s"/>`,
    );
    await expectTouches(body, 1.9, { '105,55': 'a', '111,55': 'x', '125,55': 'a' });
    await expectTouches(body, 2, { '111,55': 'a', '125,55': 'x' });
    await expectTouches(body, 4, { '105,55': 'x' });
  });
});

test('outlines go round what is seen, and say what is covered', async () => {
  const areas = '<area id="x" coords="10,10,90,20"/><area id="off" coords="60,60,90,90"/>';
  const body =
    still('half', 'left="30" top="30" width="9" height="9"') + still('a') + still('b', 'region="small"', areas);
  const outlines = outlinesOf(await timelineAt(body, 1), SCREEN).map(({ element, area, outline, isCovered }) => {
    const [xs, ys] = [outline.map(({ x }) => x), outline.map(({ y }) => y)];
    return [(area ?? element).id, [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)], isCovered];
  });
  expect(outlines).toEqual([
    ['half', [30, 30, 39, 39], true],
    ['a', [0, 0, 100, 100], false],
    ['b', [20, 20, 70, 70], false],
    ['x', [30, 30, 70, 40], false],
  ]);
});
