import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { findChromium, LAUNCH_ARGS } from './find-chromium.js';

const VIEWPORT = { width: 320, height: 180 };
/** Each window would spend longer building its address bar than most tests take. This replaces Playwright's list. */
const LEAN =
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,HttpsUpgrades,PaintHolding,MediaRouter,OptimizationHints';
const launchOptions = (args = []) => ({ executablePath: findChromium(), args: [...LAUNCH_ARGS, LEAN, ...args] });

/** By their arguments. They serve every file, and exit when this process closes its pipe to them. */
const browsers = new Map();

/** Returns a function that opens a page with empty storage for one test. */
export function useBrowser(args = []) {
  const key = args.join(' ');
  return async (options = {}) => {
    if (!browsers.has(key)) browsers.set(key, chromium.launch(launchOptions(args)));
    return watchedPage(await (await browsers.get(key)).newContext({ viewport: VIEWPORT, ...options }));
  };
}

/** Starts a browser whose storage lasts, as on a real screen. */
export async function switchOn(profileFolder) {
  return watchedPage(await chromium.launchPersistentContext(profileFolder, { ...launchOptions(), viewport: VIEWPORT }));
}

/** Once the page is ready for it, pulls the cable: stops the server, empties the HTTP cache and restarts the browser. */
export async function restartOffline(page, profileFolder, server) {
  await expectStatus(page, { offlineReady: true });
  await server.stop();
  const session = await page.context().newCDPSession(page);
  await session.send('Network.clearBrowserCache');
  await page.context().close();
  return switchOn(profileFolder);
}

/** An exception that nothing caught fails the test. */
async function watchedPage(context) {
  const page = await context.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  return page;
}

/** Undefined while the page is reloading. */
export const statusOf = (page) => page.evaluate(() => window.placard.status()).catch(() => undefined);

export const expectStatus = (page, expected) => expect.poll(() => statusOf(page)).toMatchObject(expected);

export const expectPlaying = (page, ...ids) => expectStatus(page, { playing: ids.map((id) => ({ id })) });

/** Waits until all of `ids` are among what is playing, and none of `hiddenIds`. */
export function expectShown(page, ids, hiddenIds = []) {
  const shown = async () => {
    const playing = (await statusOf(page))?.playing ?? [];
    return [...ids, ...hiddenIds].filter((id) => playing.some((item) => item.id === id));
  };
  return expect.poll(shown).toEqual(ids);
}

export const ANCHOR = '2030-06-01T12:00:00Z';

/** Holds a playlist that was opened with `anchor=ANCHOR` at one instant, however slow the machine is. */
export const seek = (page, ms) => page.clock.setFixedTime(Date.parse(ANCHOR) + ms);

/**
 * Stops the clock of the page that is opened next. Animation frames stay real: a video that is drawn just before its
 * first frame has arrived is drawn again in one of them.
 */
export async function stopClockAt(page, time) {
  await page.context().addInitScript(() => {
    window.realFrames = { requestAnimationFrame, cancelAnimationFrame };
  });
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(time);
  await page.context().addInitScript(() => Object.assign(window, window.realFrames));
}

/** Collects each video and audio element that is ever asked to play in `window.played`. */
export function trackMedia(page) {
  return page.addInitScript(() => {
    const { play } = HTMLMediaElement.prototype;
    window.played = [];
    HTMLMediaElement.prototype.play = function () {
      if (this.src && !window.played.includes(this)) window.played.push(this);
      return play.call(this);
    };
  });
}

/** The elements that `trackMedia` has collected. A plain `evaluate` would count as a gesture, and allow sound. */
export function mediaOf(page) {
  return evaluateUntouched(
    page,
    `window.played.map(({ paused, muted, volume, currentTime, playbackRate, src }) =>
      ({ paused, muted, volume, currentTime, playbackRate, isLoaded: src.startsWith('blob:') }))`,
  );
}

export async function evaluateUntouched(page, expression) {
  const session = await page.context().newCDPSession(page);
  const { result } = await session.send('Runtime.evaluate', { expression, returnByValue: true });
  await session.detach();
  return result.value;
}
