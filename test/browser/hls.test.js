import { expect, test } from 'vitest';
import { fixture, png, streamFiles } from '../fixtures/media.js';
import { siteWith, smil, webServer } from '../fixtures/sites.js';
import {
  ANCHOR,
  expectPlaying,
  expectStatus,
  mediaOf,
  seek,
  statusOf,
  trackMedia,
  useBrowser,
} from './support/browser.js';
import { COLORS, expectCentre, expectPixels, filmCentre } from './support/pixels.js';
import { seekAndWake, skipSeconds } from './support/shortcuts.js';

const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);
const NEXT = '<img id="next" src="yellow.png" dur="1h"/>';

async function open(body, { query = '', files, before } = {}) {
  const site = await siteWith({ 'index.smil': smil(body), 'yellow.png': png(COLORS.yellow), ...files });
  const page = await newPage({ serviceWorkers: 'block' });
  await trackMedia(page);
  await before?.(page);
  await page.goto(`${site.url}?${query}`);
  return { page, site };
}

/** Gives out the on-demand stream's segments as a live one would, one more each second and round and round. */
function liveServer() {
  const startMs = Date.now();
  function manifest(response) {
    const first = Math.floor((Date.now() - startMs) / 1000);
    const segments = [0, 1, 2, 3].map((offset) => {
      const number = first + offset;
      const isRestart = number % 6 === 0 && offset > 0;
      return `${isRestart ? '#EXT-X-DISCONTINUITY\n' : ''}#EXTINF:1,\n${number % 6}.mpegts?${number}\n`;
    });
    const numbers = `#EXT-X-MEDIA-SEQUENCE:${first}\n#EXT-X-DISCONTINUITY-SEQUENCE:${Math.floor(first / 6)}`;
    response.end(`#EXTM3U\n#EXT-X-TARGETDURATION:1\n${numbers}\n${segments.join('')}`);
  }
  return webServer({ ...streamFiles(), live: manifest, 'live.m3u8': manifest });
}

const installClock = (page) => page.clock.install();
const faultsOf = async (page) => (await statusOf(page)).faults.filter(({ code }) => code.startsWith('media/'));
const hasLoadedHlsJs = ({ requests }) => requests.some((request) => /hls-/.test(request));

test.each([
  ['its name', 'canvas', (url) => `<video src="${url}index.m3u8" fit="meet" width="160"/>`],
  ['its type', 'webgl', (url) => `<ref src="${url}get" type="application/x-mpegURL" fit="meet" width="160"/>`],
  ['its bytes', 'canvas', (url) => `<ref src="${url}get" fit="meet" width="160"/>`],
])(
  'an on-demand stream, known by %s, is joined part-way and has its shape and length',
  async (_by, renderer, markup) => {
    const server = await webServer({ ...streamFiles(), get: fixture('stream/index.m3u8') });
    const query = `anchor=${ANCHOR}&renderer=${renderer}`;
    const { page, site } = await open(markup(server.url) + NEXT, { query, before: (page) => seek(page, 4200) });
    await expectPixels(page, { '80,45': 'blue', '80,100': 'black' });
    await expect.poll(() => mediaOf(page)).toMatchObject([{ muted: false }]);
    await seekAndWake(page, 6500);
    await expectPlaying(page, 'next');
    expect(await faultsOf(page)).toEqual([]);
    expect(hasLoadedHlsJs(site)).toBe(true);
  },
);

test('a plain file that is called a stream plays too, without hls.js', async () => {
  const { page, site } = await open('<video src="a.m3u8"/>', { files: { 'a.m3u8': fixture('with-sound.webm') } });
  await expectCentre(page, 'cyan');
  expect(hasLoadedHlsJs(site)).toBe(false);
});

test('a live stream goes on after a drop, with its last frame in between', async () => {
  const server = await liveServer();
  const { page } = await open(`<video id="live" src="${server.url}live.m3u8"/>${NEXT}`, { before: installClock });
  await expectPlaying(page, 'live');
  const colors = await filmCentre(page);
  await expect.poll(() => colors.length).toBeGreaterThan(1);

  // It stays away until the player has given up its first connection.
  await server.stop();
  const isPausedAfterASecond = () => skipSeconds(page, 1).then(async () => (await mediaOf(page))[0].paused);
  await expect.poll(isPausedAfterASecond).toBe(true);
  await server.restart();
  const before = colors.length;
  await expect.poll(() => colors.length).toBeGreaterThan(before + 1);
  expect(['red', 'green', 'blue']).toEqual(expect.arrayContaining(colors));
  await expectPlaying(page, 'live');
  expect(await faultsOf(page)).toEqual([]);
});

test('a stream that is down holds up nothing, is named, and joins in when it is up', async () => {
  const server = await liveServer();
  await server.stop();
  const body = `<par><video id="live" src="${server.url}live" isStream="true" left="160"/>
    <video src="silent" isStream="true" width="9"/><img id="still" src="yellow.png" left="9" width="150" dur="indefinite"/></par>`;
  const { page } = await open(body, { query: 'dialect=signage', files: { silent: () => {} }, before: installClock });
  await expectPixels(page, { '80,90': 'yellow' });
  await expectStatus(page, {
    faults: expect.arrayContaining([expect.objectContaining({ code: 'media/unreachable' })]),
  });
  expect((await faultsOf(page)).map(({ code }) => code)).not.toContain('media/timed-out');

  await server.restart();
  // A stream that has failed is tried again after five seconds.
  await skipSeconds(page, 5);
  await expectPixels(page, { '240,90': 'blue' });
  expect((await faultsOf(page)).map(({ code }) => code)).not.toContain('media/unreachable');
});

test('streams that are missing or damaged are skipped and named', async () => {
  const files = {
    'bad.m3u8': '#EXTM3U\nnonsense',
    'login.m3u8': '<!doctype html>Please log in',
    'bare/index.m3u8': fixture('stream/index.m3u8'),
  };
  const expected = {
    'gone.m3u8': 'media/missing',
    'bad.m3u8': 'media/decode-failed',
    'login.m3u8': 'media/decode-failed',
    'bare/index.m3u8': 'media/missing',
    'rtsp://127.0.0.1/camera': 'media/missing',
  };
  const videos = Object.keys(expected).map((src) => `<video src="${src}" isStream="true"/>`);
  const { page } = await open(videos.join('') + NEXT, { files });
  await expectCentre(page, 'yellow');
  expect(Object.fromEntries((await faultsOf(page)).map(({ src, code }) => [src, code]))).toEqual(expected);
});
