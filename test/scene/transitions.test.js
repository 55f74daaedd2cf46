import { describe, expect, test } from 'vitest';
import { sceneOf } from '../../src/scene/scene.ts';
import { SUBTYPES } from '../../src/smil/transition-types.ts';
import { codesOf, img, read, signageos, timelineOf, video, w3c } from '../support/engine.js';
import { covers } from '../support/polygons.js';

const LAYOUT = `<layout><root-layout width="800" height="400"/>
  <region id="left" width="50%" fit="fill"/><region id="right" left="50%" fit="fill"/></layout>`;
const declare = (attributes, id = 't') => `<transition id="${id}" dur="4s" ${attributes}/>`;
const media = { 'square.png': { width: 100, height: 100 } };

async function sceneAt(playlist, ms) {
  const timeline = await timelineOf(playlist, { media });
  timeline.advanceTo(ms);
  return sceneOf(timeline, { width: 1280, height: 720 });
}

/** `b` comes in over `a`, and has been doing so for `ms`. */
function coming(attributes, ms = 1000) {
  const body = img('a', 'dur="9s" fill="transition"') + img('b', 'dur="9s" transIn="t"');
  return sceneAt(w3c(body, LAYOUT + declare(attributes)), 9000 + ms);
}

/** `b` goes out from over `a`. */
function going(attributes, ms = 1000) {
  const body = `<par>${img('a', 'dur="20s"')}${img('b', 'dur="9s" transOut="t"')}</par>`;
  return sceneAt(w3c(body, LAYOUT + declare(attributes)), 5000 + ms);
}

const nameOf = ({ item, rgb }) => item?.id ?? `#${rgb.toString(16).padStart(6, '0')}`;
const holds = ({ x, y, width, height }, at) => at.x >= x && at.x < x + width && at.y >= y && at.y < y + height;

/** What is painted at a point, top first, each with the point of it that has come to lie there. */
function paintAt({ layers }, x, y) {
  return layers.toReversed().flatMap((layer) =>
    (layer.shards ?? [{ from: layer.box, to: layer.box, opacity: 1 }]).flatMap(({ from, to, mask, opacity }) => {
      const share = { x: (x - to.x) / to.width, y: (y - to.y) / to.height };
      const origin = { x: from.x + share.x * from.width, y: from.y + share.y * from.height };
      const isPainted = holds(to, { x, y }) && holds(layer.box, origin) && (!mask || covers(mask, share));
      return isPainted ? { name: nameOf(layer), origin, opacity: opacity * layer.opacity } : [];
    }),
  );
}

const across = (scene, ...xs) => xs.map((x) => paintAt(scene, x, 200)[0]?.name ?? '-').join(' ');

function topAt(scene, x, y = 200) {
  const [{ name, origin }] = paintAt(scene, x, y);
  return `${name} ${Math.round(origin.x)},${Math.round(origin.y)}`;
}

describe('a wipe', () => {
  test.each([
    ['', 'b a a a'],
    ['direction="reverse"', 'a a a b'],
    ['startProgress="0.4" endProgress="0.8"', 'b b a a'],
    ['horzRepeat="2"', 'b a b a'],
  ])('comes in with %s', async (attributes, expected) => {
    const scene = await coming(`type="barWipe" ${attributes}`);
    expect([across(scene, 50, 350, 450, 750), scene.moving]).toEqual([expected, true]);
  });

  test('goes out by bringing in what is beneath', async () => {
    expect(across(await going('type="barWipe"'), 199, 201)).toBe('a b');
    expect(across(await going('type="barWipe" direction="reverse"'), 599, 601)).toBe('b a');
  });

  test('leaves a whole picture behind', async () => {
    expect(await coming('type="starWipe"', 4000)).toMatchObject({ layers: [{ shards: undefined }], moving: false });
  });

  test('crosses the picture, and not the rest of its region', async () => {
    const playlist = w3c(img('square', 'dur="9s" transIn="t"'), LAYOUT + declare('type="barWipe"'));
    expect(paintAt(await sceneAt(playlist, 1000), 24, 50)).toHaveLength(1);
    expect(paintAt(await sceneAt(playlist, 1000), 26, 50)).toHaveLength(0);
  });

  test('has a border astride its edge', async () => {
    const scene = await coming('type="barWipe" borderWidth="10" borderColor="red"');
    expect(across(scene, 194, 196, 204, 206)).toBe('b #ff0000 #ff0000 a');
  });

  test('with borderColor="blend" ramps evenly over borderWidth', async () => {
    const scene = await coming('type="barWipe" borderWidth="120" borderColor="blend"', 2000);
    const shareAt = (x) =>
      1 - paintAt(scene, x, 200).reduce((rest, { name, opacity }) => rest * (name === 'b' ? 1 - opacity : 1), 1);
    expect([330, 370, 400, 430, 470].map(shareAt)).toEqual(
      [1, 0.75, 0.5, 0.25, 0].map((share) => expect.closeTo(share)),
    );
  });

  test('of a medium without any size does nothing', async () => {
    const playlist = w3c(
      img('a', 'dur="9s" region="left" width="0" transIn="t"'),
      LAYOUT + declare('type="ellipseWipe"'),
    );
    expect((await sceneAt(playlist, 1000)).layers).toMatchObject([{ shards: undefined }]);
  });
});

describe('push and slide', () => {
  test.each([
    ['type="pushWipe"', [100], 'b 700,200', [300], 'a 100,200'],
    ['type="pushWipe" subtype="fromRight"', [700], 'b 100,200', [100], 'a 300,200'],
    ['type="pushWipe" direction="reverse"', [700], 'b 100,200', [100], 'a 300,200'],
    ['type="pushWipe" subtype="fromTop"', [9, 50], 'b 9,350', [9, 150], 'a 9,50'],
    ['type="pushWipe" subtype="fromBottom"', [9, 350], 'b 9,50', [9, 50], 'a 9,150'],
    ['type="pushWipe" horzRepeat="2"', [450], 'b 750,200', [550], 'a 450,200'],
    ['type="slideWipe"', [100], 'b 700,200', [300], 'a 300,200'],
    ['type="slideWipe" subtype="fromBottom"', [9, 350], 'b 9,50', [9, 50], 'a 9,50'],
  ])('%s', async (attributes, inNew, expectedNew, inOld, expectedOld) => {
    const scene = await coming(attributes);
    expect([topAt(scene, ...inNew), topAt(scene, ...inOld)]).toEqual([expectedNew, expectedOld]);
  });

  test('going out, the medium is the old picture', async () => {
    const [push, slide] = [await going('type="pushWipe"'), await going('type="slideWipe"')];
    expect([topAt(push, 100), topAt(push, 300)]).toEqual(['a 700,200', 'b 100,200']);
    expect([topAt(slide, 100), topAt(slide, 300)]).toEqual(['a 700,200', 'b 300,200']);
  });

  test("the last item is pushed out at a loop's wrap, and other regions stay put", async () => {
    const slides = ['a', 'b'].map((id) => img(id, 'region="left" dur="5s" transIn="t" fill="transition"')).join('');
    const body = `<par>${img('c', 'region="right"')}<seq repeatCount="indefinite">${slides}</seq></par>`;
    const scene = await sceneAt(w3c(body, LAYOUT + declare('type="pushWipe"')), 11_000);
    expect([50, 150, 450].map((x) => topAt(scene, x))).toEqual(['a 350,200', 'b 50,200', 'c 450,200']);
  });

  test('have a border too', async () => {
    expect(across(await coming('type="pushWipe" subtype="fromRight" borderWidth="4"'), 597, 600, 603)).toBe(
      'a #000000 b',
    );
  });
});

describe('fades', () => {
  const topOf = (scene) =>
    paintAt(scene, 9, 9)
      .slice(0, 2)
      .map(({ name, opacity }) => `${name} ${opacity}`);

  test('from and to a colour lay it over the medium', async () => {
    expect(topOf(await coming('type="fade" subtype="fadeFromColor"'))).toEqual(['#000000 0.75', 'b 1']);
    expect(topOf(await going('type="fade" subtype="fadeToColor" fadeColor="white"'))).toEqual(['#ffffff 0.25', 'b 1']);
  });

  test('of sound raise and lower its level, and keep the scene awake', async () => {
    const body = '<audio src="a.mp3" dur="10s" soundLevel="80%" transIn="t" transOut="t"/>';
    const scenes = [];
    for (const ms of [1000, 5000, 8000]) scenes.push(await sceneAt(w3c(body, declare('type="audioFade"')), ms));
    expect(scenes.map(({ sounds, steadyForMs }) => [sounds[0].soundLevel, steadyForMs])).toEqual([
      [0.2, 0],
      [0.8, 1000],
      [0.4, 0],
    ]);
  });

  test.each([
    ['fade', 0.25, 1],
    ['audioFade', 1, 0.25],
    ['audioVisualFade', 0.25, 0.25],
  ])('%s gives a video an opacity of %d and a sound level of %d', async (type, opacity, soundLevel) => {
    const { layers } = await sceneAt(w3c(video('v', 'transIn="t"'), declare(`type="${type}"`)), 1000);
    expect(layers).toMatchObject([{ opacity, cue: { soundLevel } }]);
  });
});

describe('scope="screen"', () => {
  const body = (attribute) =>
    `<par>${img('a', `region="left" dur="9s" ${attribute}="t"`)}${img('b', 'region="right" dur="9s"')}</par>`;

  test('crosses the whole layout, with all that begins or ends with its medium', async () => {
    const head = LAYOUT + declare('type="barWipe" scope="screen"');
    expect(across(await sceneAt(w3c(body('transIn'), head), 3000), 390, 590, 610)).toBe('a b -');
    expect(across(await sceneAt(w3c(body('transOut'), head), 8000), 390, 590, 610)).toBe('- - b');
  });

  test('takes over from the held item of every region, across the wrap of a loop too', async () => {
    const playlist = w3c(
      `<par repeatCount="2">
        <seq>${img('a', 'region="left" dur="9s" fill="transition" transIn="t"')}${img('c', 'region="left" dur="9s" fill="transition" transIn="t"')}</seq>
        <seq>${img('b', 'region="right" dur="9s" fill="transition"')}${img('d', 'region="right" dur="9s" fill="transition"')}</seq>
      </par>`,
      LAYOUT + declare('type="barWipe" scope="screen"'),
    );
    expect(across(await sceneAt(playlist, 12_000), 390, 590, 610)).toBe('c d b');
    expect((await sceneAt(playlist, 13_000)).layers.map(nameOf)).toEqual(['c', 'd']);
    expect(across(await sceneAt(playlist, 21_000), 390, 590, 610)).toBe('a b d');
  });

  test('leaves alone what was already there, and has one colour overlay over everything', async () => {
    const late = `<par>${img('a', 'region="left" begin="1s" dur="9s" transIn="t"')}${img('b', 'region="right" dur="9s"')}</par>`;
    expect(
      across(await sceneAt(w3c(late, LAYOUT + declare('type="barWipe" scope="screen"')), 2000), 100, 300, 700),
    ).toBe('a - b');

    const head = LAYOUT + declare('type="fade" subtype="fadeFromColor" scope="screen"');
    const { layers } = await sceneAt(w3c(body('transIn'), head), 1000);
    expect([layers.map(nameOf), layers.at(-1).box.width]).toEqual([['a', 'b', '#000000'], 800]);
  });
});

test.each([
  ['right', ['b 50,200', 'a 100,200', 'b 250,200']],
  ['left', ['a 100,200', 'b 150,200', 'a 300,200']],
])("signageOS's billboard swings the old picture's slats on their %s edges", async (direction, expected) => {
  const head = `${LAYOUT}<transition id="t" type="billboard" subtype="billboard" dur="3s" columnCount="4" direction="${direction}"/>`;
  // At 60° a slat looks half as wide.
  const scene = await sceneAt(signageos(img('a', 'dur="9s" transIn="t"') + img('b', 'dur="9s"'), head), 8000);
  expect([50, 150, 250].map((x) => topAt(scene, x))).toEqual(expected);
});

describe('transitionFilter', () => {
  const filtered = (attributes) =>
    w3c(`<img id="a" src="a.png" dur="9s"><transitionFilter type="barWipe" ${attributes}/></img>`, LAYOUT);

  test.each([
    ['', 500, 'a a - -'],
    ['begin="2s" dur="4s"', 1000, 'a a a a'],
    ['begin="2s" dur="4s"', 3000, 'a - - -'],
    ['dur="4s" mode="out"', 1000, '- a a a'],
    ['dur="4s" from="0.5"', 2000, 'a a a -'],
    ['dur="4s" to="0.5"', 2000, 'a - - -'],
    ['dur="4s" from="0.25" by="0.5"', 2000, 'a a - -'],
    ['dur="4s" values="0;1;0"', 3000, 'a a - -'],
    ['dur="4s" values="0.25;0.75" calcMode="discrete"', 1900, 'a - - -'],
    ['to="0.5" fill="freeze"', 5000, 'a a - -'],
    ['repeatCount="3"', 2250, 'a - - -'],
  ])('with %s at %i ms', async (attributes, ms, expected) => {
    expect(across(await sceneAt(filtered(attributes), ms), 100, 300, 500, 700)).toBe(expected);
  });

  test('moves the scene only while it runs', async () => {
    const playlist = filtered('to="0.5" fill="freeze"');
    expect([(await sceneAt(playlist, 500)).moving, (await sceneAt(playlist, 1500)).moving]).toEqual([true, false]);
  });

  test('takes over from a held item, across the wrap of a loop too', async () => {
    const slide = (id) =>
      `<img id="${id}" src="${id}.png" dur="9s" fill="transition"><transitionFilter type="barWipe" dur="4s"/></img>`;
    const playlist = w3c(`<seq repeatCount="2">${slide('a')}${slide('b')}</seq>`, LAYOUT);
    expect(across(await sceneAt(playlist, 11_000), 300, 500)).toBe('b a');
    expect((await sceneAt(playlist, 13_000)).layers.map(nameOf)).toEqual(['b']);
    expect(across(await sceneAt(playlist, 20_000), 300, 500)).toBe('a b');
  });

  test('can name its target', async () => {
    const body = (id) => `<par>${img('a', 'dur="9s"')}<transitionFilter targetElement="${id}" type="barWipe"/></par>`;
    expect(across(await sceneAt(w3c(body('a'), LAYOUT), 500), 300, 500)).toBe('a -');
    expect([await codesOf(w3c(body('a'))), await codesOf(w3c(body('z')))]).toEqual([[], ['unknown-id']]);
  });
});

describe('reading', () => {
  const HEAD = [
    declare('type="fireWipe"', 'fire'),
    declare('type="starWipe" subtype="ninePoint"', 'nine'),
    declare('type="clockWipe"', 'clock'),
  ].join('\n');

  test.each([
    ['fire; nine; clock', 'clockWipe clockwiseTwelve'],
    ['nothing;clock', 'clockWipe clockwiseTwelve'],
    ['fire; nine', 'starWipe fourPoint'],
    ['fire', undefined],
  ])('transIn="%s" takes %s', async (list, expected) => {
    const { transIn } = (await read(w3c(img('a', `dur="9s" transIn="${list}"`), HEAD))).document.body.children[0];
    expect(transIn && `${transIn.type} ${transIn.subtype}`).toBe(expected);
  });

  test('an unknown type or subtype is reported where it stands', async () => {
    const { diagnostics } = await read(w3c(img('a', 'dur="9s"'), `\n${HEAD}`));
    expect(diagnostics).toMatchObject([
      { code: 'unknown-transition', line: 2, column: 32 },
      { code: 'unknown-transition', line: 3, column: 48, message: expect.stringContaining('fivePoint') },
    ]);
  });

  test.each([
    'horzRepeat="0"',
    'vertRepeat="1e9"',
    'borderWidth="-1"',
    'borderColor="mix"',
    'direction="up"',
    'scope="all"',
  ])('%s falls back to the default', async (attribute) => {
    expect(await codesOf(w3c(img('a', 'dur="9s"'), declare(`type="barWipe" ${attribute}`)))).toEqual(['bad-value']);
    // Of one length, since a scene's keys follow the elements' places in the text.
    const [faulty, plain] = [attribute, ' '.repeat(attribute.length)].map((text) => `type="barWipe" ${text}`);
    expect(await coming(faulty)).toEqual(await coming(plain));
  });

  test.each(Object.keys(SUBTYPES))('every subtype of %s is read and drawn, with a soft edge too', async (type) => {
    for (const subtype of SUBTYPES[type]) {
      const attributes = `type="${type}" subtype="${subtype}" borderWidth="20" borderColor="blend"`;
      expect(await codesOf(w3c(img('a', 'dur="9s" transIn="t"'), declare(attributes)))).toEqual([]);
      const { layers } = await coming(attributes, 2000);
      // JSON has no NaN.
      expect(JSON.stringify(layers.map(({ shards = [] }) => shards))).not.toContain('null');
      expect(layers.flatMap(({ shards = [] }) => shards).filter(({ mask }) => mask?.length === 0)).toEqual([]);
    }
  });
});
