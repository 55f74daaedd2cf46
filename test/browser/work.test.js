// What drawing costs, counted rather than timed.

import { describe, expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, seek, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels, inkOf } from './support/pixels.js';

const newPage = useBrowser();

const MEDIA = { 'red.png': png(COLORS.red), 'blue.png': png(COLORS.blue), 'minute.webm': fixture('minute.webm') };

/** In the page: counts calls by what they are for, in `window.counts`. */
function countCalls() {
  const gl = WebGL2RenderingContext.prototype;
  const flat = [CanvasRenderingContext2D.prototype, OffscreenCanvasRenderingContext2D.prototype];
  const watched = {
    uploads: [[gl], 'texImage2D texSubImage2D'],
    readBacks: [[gl, ...flat], 'readPixels getImageData'],
    shaders: [[gl], 'compileShader'],
    targets: [[gl], 'createFramebuffer createRenderbuffer'],
    draws: [[gl], 'drawElements drawArrays'],
    copies: [flat, 'drawImage'],
    frames: [[window], 'requestAnimationFrame'],
  };
  window.counts = Object.fromEntries(['videoFrames', ...Object.keys(watched)].map((kind) => [kind, 0]));
  for (const [kind, [owners, names]] of Object.entries(watched)) {
    for (const owner of owners) {
      for (const name of names.split(' ').filter((each) => each in owner)) {
        const real = owner[name];
        owner[name] = function (...args) {
          window.counts[kind]++;
          return real.apply(this ?? window, args);
        };
      }
    }
  }
  const { requestVideoFrameCallback } = HTMLVideoElement.prototype;
  HTMLVideoElement.prototype.requestVideoFrameCallback = function (callback) {
    return requestVideoFrameCallback.call(this, (now, frame) => {
      const presentedFrames = ++window.counts.videoFrames * (window.framesPerCallback ?? 1);
      callback(now, { ...frame, presentedFrames });
    });
  };
}

async function opened(playlist, query, before) {
  const page = await newPage({ serviceWorkers: 'block' });
  await before?.(page);
  await page.addInitScript(countCalls);
  await page.goto(`${(await siteWith({ ...MEDIA, 'index.smil': playlist })).url}?${query}`);
  await expectStatus(page, { state: 'playing', progress: null });
  return page;
}

const countsOf = (page) => page.evaluate(() => window.counts);

async function countsDuring(page, work) {
  const before = await countsOf(page);
  await work();
  const after = await countsOf(page);
  return Object.fromEntries(Object.keys(after).map((kind) => [kind, after[kind] - before[kind]]));
}

const drawingOf = (page) => page.evaluate(() => window.placard.drawing());
const playOn = (page, ms) =>
  page.evaluate(async (ms) => {
    const untilMs = window.placard.currentTimeMs + ms;
    while (window.placard.currentTimeMs < untilMs) await new Promise((resolve) => setTimeout(resolve, 50));
  }, ms);

describe('on WebGL', () => {
  test.each([
    ['type="fade"', 'purple'],
    ['type="ellipseWipe" horzRepeat="3" vertRepeat="3" borderWidth="2"', 'blue'],
  ])('an image is uploaded once, before it is due, and a transition with %s makes nothing', async (kind, midway) => {
    const page = await opened(
      smil('<img src="red.png" dur="10s" fill="transition"/><img src="blue.png" dur="1h" transIn="t"/>', {
        head: `<transition id="t" dur="2s" ${kind}/>`,
      }),
      `renderer=webgl&anchor=${ANCHOR}`,
      (page) => seek(page, 0),
    );
    await expectCentre(page, 'red');
    const { uploads } = await countsOf(page);
    await seek(page, 9000);
    await expect.poll(() => countsOf(page)).toMatchObject({ uploads: uploads + 1 });

    const counts = await countsDuring(page, async () => {
      await seek(page, 11_000);
      await expectCentre(page, midway);
      await seek(page, 13_000);
      await expectPixels(page, { '1,1': 'blue' });
    });
    expect(counts).toMatchObject({ uploads: 0, readBacks: 0, shaders: 0, targets: 0, copies: 0 });
    expect(counts.draws).toBeGreaterThan(0);
    expect(counts.draws).toBeLessThanOrEqual(10);
  });

  test('each new frame of a video goes straight to its texture, once', async () => {
    const page = await opened(smil('<video src="minute.webm"/>'), 'renderer=webgl');
    await expectCentre(page, 'red');
    const { videoFrames } = await countsOf(page);
    const counts = await countsDuring(page, () =>
      expect.poll(async () => (await countsOf(page)).videoFrames).toBeGreaterThan(videoFrames + 4),
    );
    expect(counts).toMatchObject({ uploads: counts.videoFrames, readBacks: 0, copies: 0 });
    expect(counts.draws).toBeLessThanOrEqual(counts.videoFrames + 1);

    await page.evaluate(() => window.placard.pause());
    const restOf = () => countsDuring(page, () => page.waitForTimeout(600));
    await expect.poll(restOf).toMatchObject({ uploads: 0, draws: 0 });
  });

  test('a video whose textures cannot keep up moves to a plane', async () => {
    const page = await opened(smil('<video src="minute.webm"/>'), 'renderer=webgl');
    expect(await drawingOf(page)).toMatchObject({ videoPath: 'textures' });
    await page.evaluate(() => {
      window.framesPerCallback = 4;
    });
    await expect.poll(() => drawingOf(page)).toMatchObject({ videoPath: 'planes', videos: [{ src: 'minute.webm' }] });
    await expect.poll(() => countsDuring(page, () => playOn(page, 600))).toMatchObject({ uploads: 0 });
    await expectCentre(page, 'red');
    expect((await drawingOf(page)).videos[0].isInHardware).toBeTypeOf('boolean');
  });
});

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  const ticker = (cover = '') =>
    smil(
      `<par dur="1h"><ticker velocity="40" fontSize="900" indentation="0" backgroundColor="blue">
      <text>${'█'.repeat(99)}</text></ticker>${cover}</par>`,
      { regions: '<region id="over" left="300" z-index="1"/>' },
    );

  test('a running ticker needs no frames from the page, and stands where it is paused', async () => {
    const page = await opened(ticker(), `renderer=${renderer}`);
    await expect.poll(() => countsDuring(page, () => playOn(page, 600))).toMatchObject({ frames: 0, draws: 0 });

    const timeOf = () => page.evaluate(() => window.placard.currentTimeMs);
    const edgeAt = (ms) => Math.max(0, 320 - ms * 0.04);
    const [fromMs, { left }, toMs] = [await timeOf(), await inkOf(page, 'white'), await timeOf()];
    expect(left).toBeLessThan(edgeAt(fromMs) + 12);
    expect(left).toBeGreaterThan(edgeAt(toMs) - 12);

    await page.evaluate(() => [window.placard.pause(), window.placard.seek(4000)]);
    await expectPixels(page, { '150,90': 'blue', '170,90': 'white' });
    expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
  });

  test('a ticker stays beneath what lies over it', async () => {
    const page = await opened(ticker('<brush color="red" region="over"/>'), `renderer=${renderer}`);
    await page.evaluate(() => window.placard.seek(4000));
    await playOn(page, 1000);
    await expectPixels(page, { '290,90': 'white', '310,90': 'red' });
  });
});

test('without a GPU, a video that nothing overlaps lies over an opaque canvas that is left alone', async () => {
  const page = await opened(smil('<video src="minute.webm" left="100"/>', { background: 'white' }), 'renderer=canvas');
  await expect.poll(() => countsDuring(page, () => playOn(page, 600))).toMatchObject({ frames: 0, copies: 0 });
  await expectPixels(page, { '99,90': 'white', '100,90': 'red' });
  const settings = await page.evaluate(() => document.querySelector('canvas').getContext('2d').getContextAttributes());
  expect(settings.alpha).toBe(false);
});

test('without a GPU, a video that was loaded ahead waits unseen, and the cut to it copies no frame', async () => {
  const body = `<excl dur="1h"><brush color="blue" begin="0s" dur="1h"/>
    <video src="minute.webm" begin="accesskey(v)"/></excl>`;
  const page = await opened(smil(body), 'renderer=canvas');
  await page.waitForFunction(() => document.querySelector('video'));
  await playOn(page, 600);
  await expectPixels(page, { '0,0': 'blue', '160,90': 'blue' });
  const counts = await countsDuring(page, async () => {
    await page.keyboard.press('v');
    await expectPixels(page, { '0,0': 'red', '160,90': 'red' });
  });
  expect(counts.copies).toBe(0);
});
