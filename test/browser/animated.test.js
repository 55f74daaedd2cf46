import { describe, expect, test } from 'vitest';
import { fixture } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, seek, useBrowser } from './support/browser.js';
import { expectCentre, expectPixels, filmCentre } from './support/pixels.js';
import { screenshotOf } from './support/screenshots.js';
import { seekAndWake } from './support/shortcuts.js';

const newPage = useBrowser();
const FORMATS = ['gif', 'png', 'webp'];
const FILES = Object.fromEntries(
  FORMATS.flatMap((format) => [`lights.${format}`, `blot.${format}`]).map((name) => [name, fixture(name)]),
);

async function open(body, { renderer = 'canvas', files, host = '127.0.0.1' } = {}) {
  const site = await siteWith({ ...FILES, ...files, 'index.smil': smil(body, { background: 'white' }) });
  const page = await newPage({ serviceWorkers: 'block' });
  await seek(page, 0);
  await page.goto(`${site.url.replace('127.0.0.1', host)}?anchor=${ANCHOR}&renderer=${renderer}`);
  return page;
}

const inThirds = (attributes = '') =>
  FORMATS.map((format, at) => `<img src="lights.${format}" left="${at * 100}" width="100" ${attributes}/>`).join('');

async function expectThirdsAt(page, ms, color) {
  await seekAndWake(page, ms);
  await expectPixels(page, { '50,90': color, '150,90': color, '250,90': color });
}

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  test('GIF, APNG and WebP follow the timeline, though they have no dur of their own', async () => {
    const page = await open(`<par dur="1h">${inThirds()}</par>`, { renderer });
    await expectThirdsAt(page, 0, 'red');
    await expectThirdsAt(page, 2000, 'blue');
    await expectThirdsAt(page, 301_500, 'green');
    await expectThirdsAt(page, 999, 'red');
  });
});

test('they move on a page that is no secure context, and play once with mediaRepeat="strip"', async () => {
  const page = await open(`<par>${inThirds('dur="1h" mediaRepeat="strip"')}</par>`, { host: 'insecure.test' });
  await expectThirdsAt(page, 1500, 'green');
  await expectThirdsAt(page, 30_500, 'blue');
});

/** The same GIF with another way to dispose of each frame. */
function disposing(methods) {
  let frame = 0;
  const control = (_, flags) => `!\xf9\x04${String.fromCharCode((flags.charCodeAt(0) & 1) | (methods[frame++] << 2))}`;
  return Buffer.from(
    FILES['blot.gif'].toString('latin1').replace(new RegExp(`!\xf9${'\x04'}(.)`, 'gs'), control),
    'latin1',
  );
}

test("each frame is the one that the browser's own decoder makes, in whatever order it is asked for", async () => {
  const files = { 'mixed.gif': disposing([1, 3, 2, 1, 3, 3, 0, 2, 1, 1]) };
  const names = ['blot.gif', 'blot.png', 'blot.webp', 'mixed.gif'];
  const images = names.map((name, at) => `<img src="${name}" left="${at * 40}" fit="hidden" dur="1h"/>`);
  const page = await open(`<par>${images.join('')}</par>`, { files });

  async function referenceOf({ names, frameIndex }) {
    const context = new OffscreenCanvas(160, 20).getContext('2d');
    context.fillStyle = 'white';
    context.fillRect(0, 0, 160, 20);
    for (const [at, name] of names.entries()) {
      const data = await (await fetch(name)).arrayBuffer();
      const { image } = await new ImageDecoder({ data, type: `image/${name.split('.')[1]}` }).decode({ frameIndex });
      context.drawImage(image, at * 40, 0);
      image.close();
    }
    return [...context.getImageData(0, 0, 160, 20).data];
  }

  // They play twice, and then the last frame stays.
  for (const step of [0, 1, 2, 8, 3, 14, 5, 18, 7, 50]) {
    const reference = await page.evaluate(referenceOf, { names, frameIndex: Math.min(step, 19) % 10 });
    await seekAndWake(page, step * 100 + 50);
    const worstDifference = async () => {
      const { data } = await screenshotOf(page, { clip: { x: 0, y: 0, width: 160, height: 20 } });
      return Math.max(...reference.map((value, at) => Math.abs(value - data[at])));
    };
    await expect.poll(worstDifference, { message: `step ${step}` }).toBeLessThan(3);
  }
});

test('it moves in real time with no frame loop', async () => {
  const site = await siteWith({ ...FILES, 'index.smil': smil('<img src="lights.gif" dur="1h"/>') });
  const page = await newPage({ serviceWorkers: 'block' });
  await page.goto(site.url);
  await expectCentre(page, 'red');
  await page.evaluate(() => {
    const request = requestAnimationFrame;
    window.frameRequests = 0;
    window.requestAnimationFrame = (callback) => ++window.frameRequests && request(callback);
  });
  const colors = await filmCentre(page);
  await expect.poll(() => colors.toSorted()).toEqual(expect.arrayContaining(['blue', 'green', 'red']));
  expect(await page.evaluate('window.frameRequests')).toBe(0);
});
