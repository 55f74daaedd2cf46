// Decoders that fail as they do on real devices: silently.

import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, mediaOf, statusOf, stopClockAt, trackMedia, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, filmCentre } from './support/pixels.js';
import { onlineSiteWith } from './support/shortcuts.js';

const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);
const NEXT = '<img id="next" src="yellow.png" dur="1h"/>';
const FILES = {
  ...Object.fromEntries(['minute.webm', 'with-sound.webm', 'tone.ogg'].map((name) => [name, fixture(name)])),
  'yellow.png': png(COLORS.yellow),
};

/** The page's clock stands still, and `fault` is run in the page before the player. */
async function open(body, fault, files) {
  const site = await onlineSiteWith({ ...FILES, ...files, 'index.smil': smil(body) });
  const page = await newPage();
  await stopClockAt(page, ANCHOR);
  if (fault) await page.addInitScript(fault);
  await trackMedia(page);
  await page.goto(site.url);
  return page;
}

/** Moves the clock a little at each look, so that what takes real time gets it. */
function runUntil(page, look, stepMs = 250) {
  return expect.poll(
    async () => {
      await page.clock.runFor(stepMs);
      return look();
    },
    { timeout: 60_000 },
  );
}

const neverStarts = () => {
  HTMLMediaElement.prototype.play = function () {
    Object.defineProperty(this, 'paused', { value: false });
    return new Promise(() => {});
  };
};

test.each([
  ['video', 'minute.webm'],
  ['audio', 'tone.ogg'],
])('a %s whose play() never settles is opened again, and then skipped with a fault', async (tag, src) => {
  const page = await open(`<${tag} id="stuck" src="${src}" repeatCount="indefinite"/>${NEXT}`, neverStarts);
  // Howler reports through timers.
  await runUntil(page, () => statusOf(page)).toMatchObject({ playing: [{ id: 'stuck' }] });
  await runUntil(page, () => statusOf(page)).toMatchObject({ playing: [{ id: 'next' }] });
  await expectStatus(page, { faults: [{ code: 'media/stalled', src }] });
  expect(await mediaOf(page)).toHaveLength(2);
});

test('a video that stalls once goes on in a new decoder, with no blank and no fault', async () => {
  const page = await open(`<video id="film" src="minute.webm"/>${NEXT}`);
  await expectCentre(page, 'red');
  const colors = await filmCentre(page);
  await expect.poll(() => mediaOf(page)).toHaveLength(1);
  await page.evaluate(() => Object.defineProperty(window.played[0], 'currentTime', { get: () => 1, set() {} }));

  // No faster than real time, or the old video would be unloaded before the browser has painted its stand-in.
  await runUntil(page, () => mediaOf(page), 50).toMatchObject([{ isLoaded: false }, { paused: false }]);
  expect((await mediaOf(page))[1].currentTime).toBeGreaterThan(5);
  await expectStatus(page, { playing: [{ id: 'film' }], faults: [] });
  expect(colors.filter((color) => color !== 'red')).toEqual([]);
});

/** A second video, opened while the first still has its source, fails or hangs. */
const oneDecoder = (hangs) => `{
  const { get, set } = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'src');
  let owner;
  window.refusals = 0;
  Object.defineProperty(HTMLMediaElement.prototype, 'src', { get, set(url) {
    if (!owner?.hasAttribute('src')) return set.call((owner = this), url);
    window.refusals++;
    if (!${hangs}) set.call(this, 'data:video/webm,');
  } });
}`;

test.each([
  ['fails', false],
  ['hangs', true],
])('a preload that %s for want of a decoder is retried alone when it is due, with no blank', async (_how, hangs) => {
  const body = '<video src="minute.webm" dur="5s"/><video id="second" src="with-sound.webm"/>';
  const page = await open(body, oneDecoder(hangs));
  await expectCentre(page, 'red');
  const colors = await filmCentre(page);
  await expect.poll(() => colors).toEqual(['red']);
  await runUntil(page, () => statusOf(page)).toMatchObject({ playing: [{ id: 'second' }] });
  await expect.poll(() => colors).toEqual(['red', 'cyan']);
  expect([await page.evaluate('window.refusals'), (await statusOf(page)).faults]).toEqual([1, []]);
});

test('sound over black is no video: it is skipped, and the next item takes over with no blank', async () => {
  const withoutCodec = () => Object.defineProperty(HTMLVideoElement.prototype, 'videoWidth', { get: () => 0 });
  const files = {
    'cut-off.webm': fixture('minute.webm').subarray(0, 5000),
    'cut-off.jpg': fixture('quarters.jpg').subarray(0, 225),
  };
  const bad = '<video src="with-sound.webm"/><video src="cut-off.webm"/><img src="cut-off.jpg" dur="1h"/>';
  const page = await open(`<brush color="red" dur="1s"/>${bad}${NEXT}`, withoutCodec, files);
  await expectCentre(page, 'red');
  const colors = await filmCentre(page);
  await expect.poll(() => colors).toEqual(['red']);
  await runUntil(page, () => colors).toEqual(['red', 'yellow']);
  const { faults } = await statusOf(page);
  expect(Object.fromEntries(faults.map(({ src, code, message }) => [src, `${code} ${message}`]))).toEqual({
    'with-sound.webm': expect.stringMatching(/^media\/decode-failed .*codec/),
    'cut-off.webm': expect.stringMatching(/^media\/decode-failed .*cut off/),
    'cut-off.jpg': expect.stringMatching(/^media\/decode-failed .*cut off/),
  });
  expect(await mediaOf(page)).toEqual([]);
});
