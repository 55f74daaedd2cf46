// An item fades together with its background, and a nested playlist as one picture.

import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, seek, useBrowser } from './support/browser.js';
import { COLORS, colorAt, expectPixels } from './support/pixels.js';
import { seekAndWake } from './support/shortcuts.js';

const newPage = useBrowser();
const { red, blue } = COLORS;
const CLEAR = [0, 0, 0, 0];

const head = `<transition id="fade" type="fade" dur="4s"/>
  <transition id="soft" type="barWipe" dur="4s" borderWidth="320" borderColor="blend"/>`;
const regions = '<region id="main" fit="fill"/>';
const onGreen = (body) => smil(body, { head, regions, background: 'lime' });

const FILES = {
  'half-clear.png': png((x) => (x < 160 ? red : CLEAR), 320, 180),
  'old.png': png((x) => (x < 160 ? red : blue), 320, 180),
  'halves.jpg': fixture('halves.jpg'),
  'minute.webm': fixture('minute.webm'),
  'half-clear.webm': fixture('half-clear.webm'),
  'nested.smil': onGreen('<img src="half-clear.png" dur="1h"/>'),
  'fading.smil': onGreen('<img src="half-clear.png" backgroundColor="lime" dur="1h" transIn="fade"/>'),
};

/** Each ends as red on the left and green on the right, and fades in over red and blue. The left should stay red. */
const HALF_DONE = [
  ['<img src="half-clear.png" backgroundColor="lime" transIn="fade"', 'red', 'teal'],
  ['<img src="half-clear.png" backgroundColor="lime" transIn="soft"', 'red', 'blue'],
  ['<video src="half-clear.webm" backgroundColor="lime" transIn="fade"', 'red', 'teal'],
  ['<ref src="nested.smil" transIn="fade"', 'red', 'teal'],
  // Half of a picture that is itself half red and half green, over red.
  ['<ref src="fading.smil" transIn="fade"', 'rust', 'teal'],
];
const PALETTE = { ...COLORS, teal: [0, 128, 128], rust: [191, 64, 0] };

async function show(renderer, body) {
  const site = await siteWith({ ...FILES, 'index.smil': smil(body, { head }) });
  const page = await newPage({ serviceWorkers: 'block' });
  await seek(page, 0);
  await page.goto(`${site.url}?renderer=${renderer}&anchor=${ANCHOR}`);
  await expectStatus(page, { state: 'playing', renderer });
  return page;
}

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  test('a background does not show through the picture that covers it', async () => {
    const pairs = HALF_DONE.map(([start]) => `<img src="old.png" dur="5s" fill="transition"/>${start} dur="5s"/>`);
    const page = await show(renderer, pairs.join(''));

    for (const [n, [, left, right]] of HALF_DONE.entries()) {
      await seekAndWake(page, n * 10_000 + 9500);
      await expectPixels(page, { '150,90': 'red', '318,90': 'green' });
      await seekAndWake(page, n * 10_000 + 7000);
      // The soft edge is half way across, where the green has begun to cover the blue.
      const middle = n === 1 ? { '170,90': 'teal' } : {};
      await expectPixels(page, { '150,90': left, '318,90': right, ...middle }, PALETTE);
    }
  });

  test('a crossfade between two like photos or videos never dips', async () => {
    const twice = (item) => `<${item} dur="5s" backgroundColor="black" transIn="fade" fill="transition"/>`.repeat(2);
    const page = await show(renderer, twice('img src="halves.jpg"') + twice('video src="minute.webm"'));

    for (const startMs of [5000, 15_000]) {
      await seekAndWake(page, startMs - 500);
      await expectStatus(page, { playing: [{ src: startMs === 5000 ? 'halves.jpg' : 'minute.webm' }] });
      await expectPixels(page, { '40,90': 'red' });
      for (const ms of [1000, 2000, 3000]) {
        await seekAndWake(page, startMs + ms);
        await expectStatus(page, { playing: [{}, {}] });
        expect(colorAt(PNG.sync.read(await page.screenshot()), 40, 90)).toBe('red');
      }
    }
  });
});
