import { describe, expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import {
  ANCHOR,
  expectPlaying,
  expectStatus,
  mediaOf,
  seek,
  stopClockAt,
  trackMedia,
  useBrowser,
} from './support/browser.js';
import { COLORS, expectCentre, expectPixels, filmCentre } from './support/pixels.js';

const newPage = useBrowser();
const MEDIA = {
  'minute.webm': fixture('minute.webm'),
  'green.png': png(COLORS.green),
  'cyan.png': png(COLORS.cyan),
  'short.webm': fixture('short.webm'),
};

describe.each(['canvas', 'webgl'])('no blank frame on the %s renderer', (renderer) => {
  test.each([
    ['at the loop point of a repeating video', '<video src="short.webm" repeatCount="indefinite"/>', ['blue', 'red']],
    ['in a loop of one video', '<seq repeatCount="indefinite"><video src="short.webm"/></seq>', ['blue', 'red']],
    [
      'at the loop point of a clip',
      '<video src="minute.webm" clipBegin="0.1s" clipEnd="0.5s" dur="0.4s"/><video src="minute.webm" clipBegin="39.6s" clipEnd="40.4s" repeatCount="2"/>',
      ['blue', 'green', 'red'],
    ],
    [
      'between videos that take turns',
      '<seq repeatCount="indefinite"><video src="short.webm"/><video src="minute.webm" clipBegin="30s" dur="0.4s"/></seq>',
      ['blue', 'green', 'red'],
    ],
    [
      'between stills and videos, or when the document starts again',
      '<img src="green.png" dur="0.3s"/><video src="short.webm"/><img src="cyan.png" dur="0.3s"/>',
      ['blue', 'cyan', 'green', 'red'],
    ],
  ])('%s', async (_name, body, colors) => {
    const site = await siteWith({ ...MEDIA, 'index.smil': smil(body, { background: 'white' }) });
    const page = await newPage();
    await page.goto(`${site.url}?renderer=${renderer}`);
    await expectCentre(page, 'red');

    const film = await filmCentre(page);
    await expect.poll(() => film.length >= 12 && colors.every((color) => film.includes(color))).toBe(true);
    expect([...new Set(film)].sort()).toEqual(colors);
  });
});

/** Decodes wait while `window.gate` is a promise. */
function gateDecodes(page) {
  return page.addInitScript(() => {
    const decode = window.createImageBitmap;
    window.decoded = [];
    window.closeGate = () => {
      window.gate = new Promise((resolve) => {
        window.openGate = resolve;
      });
    };
    window.createImageBitmap = async (...args) => {
      await window.gate;
      window.decoded.push(await decode(...args));
      return window.decoded.at(-1);
    };
  });
}

async function openGated(playlist) {
  const site = await siteWith({ ...MEDIA, 'index.smil': playlist });
  const page = await newPage();
  await page.clock.install();
  await gateDecodes(page);
  await page.goto(site.url);
  return page;
}

const liveBitmapsOf = (page) => page.evaluate(() => window.decoded.filter(({ width }) => width > 0).length);

test('the outgoing picture stays until the incoming one is ready', async () => {
  const body = '<img id="a" src="green.png" dur="1h"/><img id="b" src="cyan.png" dur="1h"/>';
  const page = await openGated(smil(body));
  await expectCentre(page, 'green');

  await page.evaluate(() => window.closeGate());
  await page.clock.fastForward('01:00:01');
  await page.clock.runFor(1000);
  await expectCentre(page, 'green');
  await expectPlaying(page, 'a');

  await page.evaluate(() => window.openGate());
  await expectCentre(page, 'cyan');
});

test('a late picture holds only its own place', async () => {
  const body = `<par>
    <seq><img id="a" src="green.png" region="left" dur="1h"/><img src="cyan.png" region="left" dur="1h"/></seq>
    <seq><brush color="red" region="right" dur="1h"/><brush id="d" color="blue" region="right" dur="1h"/></seq>
  </par>`;
  const regions = '<region id="left" width="50%" fit="fill"/><region id="right" left="50%"/>';
  const page = await openGated(smil(body, { regions }));
  await expectPixels(page, { '80,90': 'green', '240,90': 'red' });

  await page.evaluate(() => window.closeGate());
  await page.clock.fastForward('01:00:01');
  await expectPixels(page, { '80,90': 'green', '240,90': 'blue' });
  await expectPlaying(page, 'a', 'd');

  await page.evaluate(() => window.openGate());
  await expectPixels(page, { '80,90': 'cyan', '240,90': 'blue' });
  await expect.poll(() => liveBitmapsOf(page)).toBe(1);
});

test('after a resize, a picture is stretched until it has been decoded afresh', async () => {
  const page = await openGated(smil('<img src="green.png" dur="1h"/>'));
  await expectCentre(page, 'green');

  await page.evaluate(() => window.closeGate());
  await page.setViewportSize({ width: 640, height: 360 });
  await expectPixels(page, { '630,350': 'green' });
  await page.evaluate(() => window.openGate());
  await expect.poll(() => page.evaluate(() => window.decoded.map(({ width }) => width))).toEqual([0, 640]);
});

test('the next still is decoded ahead, once and at its size on screen, and the last is released', async () => {
  const body = `<par dur="1h"><img src="large.png"/><img src="large.png"/></par><img id="b" src="cyan.png" dur="1h"/>`;
  const site = await siteWith({ ...MEDIA, 'large.png': png(COLORS.green, 1280, 720), 'index.smil': smil(body) });
  const page = await newPage();
  await stopClockAt(page, ANCHOR);
  await gateDecodes(page);
  await page.goto(site.url);
  await expectCentre(page, 'green');
  expect(await page.evaluate(() => window.decoded.map(({ width, height }) => [width, height]))).toEqual([[320, 180]]);

  await page.clock.fastForward('59:58');
  await expect.poll(() => liveBitmapsOf(page)).toBe(2);
  await expectCentre(page, 'green');

  await page.clock.runFor(2000);
  await expectPlaying(page, 'b');
  expect(await liveBitmapsOf(page)).toBe(1);
});

test('a picture that an animation enlarges is decoded once', async () => {
  const zoom = '<animate targetElement="main" attributeName="width" from="100" to="320" dur="10s" fill="freeze"/>';
  const body = `<par dur="1h"><img src="green.png" region="main"/>${zoom}</par>`;
  const regions = '<region id="main" width="100" fit="fill"/>';
  const site = await siteWith({ ...MEDIA, 'index.smil': smil(body, { regions }) });
  const page = await newPage();
  await seek(page, 0);
  await gateDecodes(page);
  await page.goto(`${site.url}?anchor=${ANCHOR}`);
  await expectPixels(page, { '90,90': 'green', '200,90': 'black' });
  await seek(page, 5000);
  await expectPixels(page, { '200,90': 'green', '310,90': 'black' });
  await seek(page, 10_000);
  await expectPixels(page, { '310,90': 'green' });
  expect(await page.evaluate(() => window.decoded.length)).toBe(1);
});

test('the first item gets its full time, however long it took to load', async () => {
  const body = '<img id="a" src="green.png" dur="5s"/><brush id="b" color="red" dur="1h"/>';
  const site = await siteWith({ ...MEDIA, 'index.smil': smil(body) });
  const page = await newPage();
  await stopClockAt(page, ANCHOR);
  await gateDecodes(page);
  await page.addInitScript(() => window.closeGate());
  await page.goto(site.url);
  await expectStatus(page, { state: 'loading', renderer: expect.any(String), progress: { fraction: 1 } });

  await page.clock.runFor(4000);
  await page.evaluate(() => window.openGate());
  await expectPlaying(page, 'a');
  await page.clock.runFor(4990);
  await expectPlaying(page, 'a');
  await page.clock.runFor(20);
  await expectPlaying(page, 'b');
});

test('destroy() lets go of everything', async () => {
  const body = '<par><img src="green.png"/><video src="short.webm" repeatCount="indefinite"/></par>';
  const site = await siteWith({ ...MEDIA, 'index.smil': smil(body) });
  const page = await newPage();
  await gateDecodes(page);
  await trackMedia(page);
  await page.goto(site.url);
  await expectCentre(page, 'blue');

  await page.evaluate(() => window.placard.destroy());
  await expect.poll(() => mediaOf(page)).toMatchObject([{ paused: true, isLoaded: false }]);
  expect(await liveBitmapsOf(page)).toBe(0);
  expect(await page.innerHTML('#screen')).toBe('');
  await expectPlaying(page);
});
