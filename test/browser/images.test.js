import { describe, expect, test } from 'vitest';
import { claimingSize, fixture, png, pngWithOrientation, turnedAvif, withOrientation } from '../fixtures/media.js';
import { smil } from '../fixtures/sites.js';
import { ANCHOR, expectPlaying, expectStatus, stopClockAt, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels } from './support/pixels.js';
import { onlineSiteWith } from './support/shortcuts.js';

const { red, green, blue } = COLORS;
const newPage = useBrowser();
const svg = (attributes, content) => `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${content}</svg>`;

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  async function show(images, files, pageOptions) {
    const playlist = smil(`<par dur="1h">${images}</par>`, { background: 'white' });
    const site = await onlineSiteWith({ ...files, 'index.smil': playlist });
    const page = await newPage(pageOptions);
    await page.goto(`${site.url}?renderer=${renderer}`);
    return page;
  }

  test('a JPEG is turned and sized by each of the eight EXIF orientations', async () => {
    // As stored it is twice as wide as high: red and green above, blue and yellow below.
    const corners = ['rgby', 'gryb', 'ybgr', 'byrg', 'rbgy', 'bryg', 'ygbr', 'gyrb'];
    const names = { r: 'red', g: 'green', b: 'blue', y: 'yellow' };
    const [files, images, expected] = [{}, [], {}];
    corners.forEach((letters, index) => {
      const [left, top] = [(index % 4) * 80, (index >> 2) * 80];
      const [width, height] = index < 4 ? [80, 40] : [40, 80];
      files[index] = withOrientation(fixture('quarters.jpg'), index + 1);
      images.push(`<img src="${index}" left="${left}" top="${top}" width="80" height="80" fit="meet"/>`);
      [...letters].forEach((letter, at) => {
        expected[`${left + (at % 2 ? width - 4 : 4)},${top + (at > 1 ? height - 4 : 4)}`] = names[letter];
      });
      expected[`${left + 60},${top + 60}`] = 'white';
    });
    await expectPixels(await show(images.join(''), files), expected);
  });

  test('a PNG and an AVIF that say that they are turned are upright, and keep their shape', async () => {
    // As stored, each is twice as wide as high: red on the left, and blue on the right.
    const halves = png((x) => (x < 16 ? red : blue), 32, 16);
    const files = [pngWithOrientation(halves, 6), turnedAvif(1), pngWithOrientation(halves, 6, halves.length - 12)];
    const images = files.map((_, n) => `<img src="${n}" left="${n * 100}" width="80" height="80" fit="meet"/>`);
    await expectPixels(await show(images.join(''), files), {
      ...{ '36,4': 'red', '4,76': 'blue', '44,4': 'white' },
      ...{ '136,4': 'blue', '104,76': 'red', '144,4': 'white' },
      // An orientation that comes after the pixels does not count.
      ...{ '204,36': 'red', '276,4': 'blue', '204,44': 'white' },
    });
  });

  test('a tiny SVG keeps its shape, and is sharp at its size on screen', async () => {
    const art = '<path d="M0 0h1.6v.4H0" fill="blue"/><path d="M0 0h.8v.4H0" fill="red"/>';
    const files = { 'a.svg': svg('viewBox="0 0 1.6 0.4"', art) };
    const page = await show('<img src="a.svg" fit="meet"/>', files, { deviceScaleFactor: 2 });
    await expectPixels(page, { '319,9': 'red', '320,9': 'blue', '320,159': 'blue', '320,160': 'white' });
  });

  test('an SVG may hold HTML', async () => {
    const html = '<div xmlns="http://www.w3.org/1999/xhtml" style="height: 18px; background: blue"/>';
    const files = {
      'a.svg': svg('viewBox="0 0 32 18"', `<foreignObject width="32" height="18">${html}</foreignObject>`),
    };
    await expectCentre(await show('<img src="a.svg"/>', files), 'blue');
  });

  test('an image wider than any texture is drawn, scaled down or not', async () => {
    const files = { 'wide.png': png((x) => (x < 160 ? red : x < 20_000 ? green : blue), 40_000, 40) };
    const page = await show('<img src="wide.png" height="90"/><img src="wide.png" top="90" fit="hidden"/>', files);
    await expectPixels(page, { '80,45': 'green', '240,45': 'blue', '80,110': 'red', '240,110': 'green' });
  });
});

test('what is decoded ahead is bounded in pixels, and large originals take turns', async () => {
  const images = Array.from({ length: 12 }, (_, index) => `<img src="photo.png?${index}" dur="0.2s"/>`);
  const site = await onlineSiteWith({
    'index.smil': smil(`<brush id="first" color="red" dur="1s"/>${images.join('')}`),
    'photo.png': png(green, 2400, 1800),
  });
  const page = await newPage({ viewport: { width: 3840, height: 2160 } });
  await stopClockAt(page, ANCHOR);
  await page.addInitScript(() => {
    window.Worker = undefined;
    window.decodes = [];
    window.createImageBitmap = () => new Promise((resolve) => window.decodes.push(resolve));
    window.finish = (index) => {
      const canvas = new OffscreenCanvas(1, 1);
      canvas.getContext('2d');
      window.decodes[index](canvas.transferToImageBitmap());
    };
    const { blob } = Response.prototype;
    window.reads = 0;
    Response.prototype.blob = function () {
      if (window.placard.status().state === 'playing') window.reads++;
      return blob.call(this);
    };
  });
  await page.goto(site.url);
  await expectPlaying(page, 'first');
  const counts = () => page.evaluate(() => [window.reads, window.decodes.length]);
  await expect.poll(counts).toEqual([3, 1]);
  await page.evaluate(() => window.finish(0));
  await expect.poll(counts).toEqual([3, 2]);
});

test('a large photo is scaled in a worker, which names a damaged one, and ends with the player', async () => {
  const site = await onlineSiteWith({
    'index.smil': smil('<img src="damaged.png" dur="1h"/><img src="photo.png" dur="1h"/>'),
    'damaged.png': claimingSize(png(green), 2000, 1000).fill(0, 45, 60),
    'photo.png': png(green, 1600, 900),
  });
  const page = await newPage();
  await page.addInitScript(() => {
    window.createImageBitmap = undefined;
  });
  await page.goto(site.url);
  await expectCentre(page, 'green');
  await expectStatus(page, { faults: [{ src: 'damaged.png', message: expect.stringContaining('damaged (') }] });
  await page.evaluate(() => window.placard.destroy());
  await expect.poll(() => page.workers().length).toBe(0);
});
