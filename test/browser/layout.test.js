import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, placard, play, smil } from '../fixtures/sites.js';
import { ANCHOR, expectPlaying, expectStatus, seek, useBrowser } from './support/browser.js';
import { COLORS, colorAt, expectPixels } from './support/pixels.js';
import { onlineSiteWith, seekAndWake } from './support/shortcuts.js';

const { red, green, blue, yellow } = COLORS;
const newPage = useBrowser();

const quarters = (side) =>
  png((x, y) => [red, green, blue, yellow][Math.floor((2 * x) / side) + 2 * Math.floor((2 * y) / side)], side, side);
const MEDIA = {
  'tile.png': quarters(20),
  'dot.png': png(blue, 1, 1),
  'large.png': quarters(200),
  'minute.webm': fixture('minute.webm'),
  'page.html': `<body style="margin: 0; background: #0ff"><div style="height: 50vh; background: #f0f"></div>`,
};

/** Opens a playlist on each renderer. */
async function showOnBoth(playlist, { query = '', ...pageOptions } = {}) {
  const site = await onlineSiteWith({ ...MEDIA, 'index.smil': playlist });
  return Promise.all(
    ['canvas', 'webgl'].map(async (renderer) => {
      const page = await newPage(pageOptions);
      await seek(page, 0);
      await page.goto(`${site.url}?renderer=${renderer}&anchor=${ANCHOR}${query}`);
      await expectStatus(page, { state: 'playing', renderer });
      return page;
    }),
  );
}

/** Both have these colours, and differ nowhere by more than rounding. */
async function expectOnBoth(pages, atMs, expected) {
  await Promise.all(pages.map((page) => seekAndWake(page, atMs).then(() => expectPixels(page, expected))));
  const differing = async () => {
    const [a, b] = await Promise.all(pages.map(async (page) => PNG.sync.read(await page.screenshot()).data));
    return a.filter((value, index) => Math.abs(value - b[index]) > 24).length;
  };
  await expect.poll(differing).toBe(0);
}

describe('both renderers', () => {
  test('tile backgrounds in each way, under the media', async () => {
    const region = (left, rest) =>
      `<region left="${left}" top="10" width="50" height="50" backgroundColor="white" ${rest}/>`;
    const tiled = ['repeat', 'repeatX', 'repeatY', 'noRepeat'].map((repeat, index) =>
      region(10 + 60 * index, `id="r${index}" backgroundImage="tile.png" backgroundRepeat="${repeat}"`),
    );
    const regions = `${tiled.join('')}${region(250, 'backgroundImage="missing.png"')}`;
    const playlist = smil('<brush color="cyan" region="r0" left="20" top="20" width="5" height="5" dur="9s"/>', {
      regions,
    });
    const pages = await showOnBoth(playlist.replace('<root-layout', '<root-layout backgroundImage="dot.png"'));
    await expectOnBoth(pages, 0, {
      ...{ '0,0': 'blue', '319,179': 'blue', '260,20': 'white', '32,32': 'cyan' },
      ...{ '10,10': 'red', '29,29': 'yellow', '40,50': 'green', '59,59': 'red', '60,59': 'blue' },
      ...{ '119,29': 'blue', '110,10': 'red', '70,30': 'white' },
      ...{ '149,59': 'green', '150,10': 'white' },
      ...{ '209,29': 'yellow', '210,10': 'white', '190,30': 'white' },
    });
    await expectStatus(pages[0], { playing: [{ src: null }], faults: [{ code: 'media/missing', src: 'missing.png' }] });
  });

  test('scroll what overflows, and keep what is not to be erased', async () => {
    const regions = '<region id="port" width="200" height="100" fit="scroll"/><region id="side" left="220"/>';
    const body = `<par><img src="large.png" region="port" dur="60s"/><brush color="white" region="side" dur="1s" erase="never"/></par>`;
    const pages = await showOnBoth(smil(body, { regions }));
    await expectOnBoth(pages, 2000, { '0,0': 'red', '199,99': 'green', '0,100': 'black', '300,90': 'white' });
    await expectOnBoth(pages, 6000, { '0,0': 'blue', '199,99': 'yellow', '0,100': 'black' });
  });

  const mixed = smil(
    `<par dur="60s"><img src="large.png" region="a"/><video src="minute.webm" clipBegin="45s" region="b"/>
      <ref src="page.html" region="c"/></par>`,
    {
      regions: `<region id="a" width="160" fit="fill"/><region id="b" left="160" height="90" fit="fill"/>
        <region id="c" left="160" top="90"/>`,
    },
  );
  const upright = [
    [0, 0, 'red'],
    [150, 0, 'green'],
    [0, 179, 'blue'],
    [159, 179, 'yellow'],
    [319, 0, 'blue'],
    [160, 90, 'magenta'],
    [319, 179, 'cyan'],
  ];

  test.each([
    [90, { width: 180, height: 320 }, (x, y) => [179 - y, x]],
    [180, { width: 320, height: 180 }, (x, y) => [319 - x, 179 - y]],
    [270, { width: 180, height: 320 }, (x, y) => [y, 319 - x]],
  ])('turn pictures, videos and pages by %i degrees', async (rotate, viewport, turned) => {
    const pages = await showOnBoth(mixed, { query: `&rotate=${rotate}`, viewport });
    await expectOnBoth(pages, 0, Object.fromEntries(upright.map(([x, y, color]) => [turned(x, y), color])));
  });

  test('show only the crop, pages included', async () => {
    const pages = await showOnBoth(mixed, { query: '&crop=120,60,90,90' });
    await expectOnBoth(pages, 0, {
      ...{ '69,90': 'black', '70,0': 'green', '70,179': 'yellow', '249,0': 'blue' },
      ...{ '150,60': 'magenta', '249,179': 'cyan', '250,179': 'black', '250,0': 'black' },
    });
  });

  test('show the window that is asked for, while it is open', async () => {
    const playlist = `<smil><head><layout>
      <topLayout width="320" height="180" backgroundColor="white"><region id="a"/></topLayout>
      <topLayout id="side" width="180" height="180" backgroundColor="blue" open="whenActive"><region id="b" width="50%"/></topLayout>
      </layout></head><body><par dur="60s">
      <brush id="x" color="red" region="a" dur="60s"/><brush id="y" color="yellow" region="b" begin="5s" dur="5s"/>
      </par></body></smil>`;
    const pages = await showOnBoth(playlist, { query: '&window=side' });
    await expectOnBoth(pages, 6000, { '69,90': 'black', '70,90': 'yellow', '160,90': 'blue' });
    await expectPlaying(pages[0], 'y');
    await expectOnBoth(pages, 11_000, { '70,90': 'blue' });
    await expectOnBoth(pages, 61_000, { '70,90': 'black', '160,90': 'black' });
  });
});

test('without a root-layout, a turned screen gives its turned size', async () => {
  const playlist = '<smil><body><img src="large.png" dur="9s" fit="fill"/></body></smil>';
  const pages = await showOnBoth(playlist, { query: '&rotate=90', deviceScaleFactor: 1.5 });
  await expectOnBoth(pages, 0, { '479,0': 'red', '479,269': 'green', '0,0': 'blue', '0,269': 'yellow' });
});

test('a bad rotate, crop or window is reported and left out', async () => {
  const site = await onlineSiteWith({ ...MEDIA, 'index.smil': smil('<img src="large.png" dur="1h"/>') });
  const page = await newPage();
  await page.goto(`${site.url}?rotate=45&crop=1,2,0,4&window=hall`);
  const faults = ['"rotate"', '"crop"', 'no window "hall"'].map((words) => ({
    code: 'player/bad-setting',
    message: expect.stringContaining(words),
  }));
  await expectStatus(page, { faults });
  await expectPixels(page, { '0,0': 'red', '319,179': 'yellow' });
});

describe('the commands', () => {
  const playlist = `<smil><head><layout><root-layout width="320" height="180"/>
    <topLayout id="side" width="200" height="200"><region id="b"/></topLayout>
    </layout></head><body><img id="a" src="large.png" region="b" dur="1h"/></body></smil>`;
  const VIEW = ['--window', 'side', '--rotate', '90', '--crop', '50,80,100,40'];
  const written = () => join(folderWith({ ...MEDIA, 'index.smil': playlist }), 'index.smil');

  test('snapshot takes a window, turned and cropped, pixel for pixel', async () => {
    const path = written();
    expect(await placard('snapshot', path, '--at', '1s', '-o', `${path}.png`, ...VIEW)).toMatchObject({
      status: 0,
      stderr: '',
    });
    const image = PNG.sync.read(readFileSync(`${path}.png`));
    const colors = [
      [20, 49],
      [20, 50],
      [19, 49],
      [19, 50],
    ].map(([x, y]) => colorAt(image, x, y));
    expect([image.width, image.height, colors]).toEqual([40, 100, ['red', 'green', 'blue', 'yellow']]);
  });

  test('play hands them to the page', async () => {
    const { url } = await play(written(), ...VIEW);
    const page = await newPage({ viewport: { width: 80, height: 200 } });
    await page.goto(url);
    await expectPixels(page, { '79,0': 'red', '79,199': 'green', '0,0': 'blue' });
  });

  test('scene lists one window, and refuses one that is not there', async () => {
    const sceneOf = (...args) => placard('scene', written(), '--at', '1s', '--json', ...args);
    expect(JSON.parse((await sceneOf()).stdout)).toMatchObject([{ width: 320, items: [] }]);
    expect(JSON.parse((await sceneOf('--window', 'side')).stdout)).toMatchObject([
      { width: 200, items: [{ id: 'a' }] },
    ]);
    expect(await sceneOf('--window', 'hall')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('only 1, side'),
    });
  });
});
