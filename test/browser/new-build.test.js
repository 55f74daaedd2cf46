// A screen's page is never closed or reloaded by anyone, and must still move on to a new build.

import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, siteWith, smil } from '../fixtures/sites.js';
import { expectPlaying, expectStatus, restartOffline, stopClockAt, switchOn, useBrowser } from './support/browser.js';
import { expectCentre } from './support/pixels.js';

const newPage = useBrowser();
const FILES = {
  'index.smil': smil('<img id="a" src="a.png" dur="65s"/><img id="b" src="a.png" dur="1h"/>'),
  'other.smil': smil('<brush id="other" color="blue" dur="1h"/>'),
  'a.png': png([255, 0, 0]),
};

const titleOf = (page) => page.title().catch(() => '');
const chunkOf = ({ files }) => Object.keys(files).find((path) => path.startsWith('assets/canvas-backend-'));

/** Every file of it counts as changed. */
function deploy({ files }, title) {
  files['index.html'] = String(files['index.html']).replace(/<title>\w+/, `<title>${title}`);
  files['service-worker.js'] = String(files['service-worker.js']).replaceAll(/revision:(.)/g, `revision:$1${title}`);
}

/** Its clock moves only when it is told to. */
async function start(site, page) {
  await stopClockAt(page, 1e12);
  await page.goto(site.url);
  await expect.poll(() => page.clock.runFor(20).then(() => page.evaluate('placard.status().playing.length'))).toBe(1);
  await expectStatus(page, { offlineReady: true });
  return page;
}

/** Jumps to the next look for a build, and resolves with the state in which that build's worker comes to rest. */
async function look(page) {
  await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    window.outcome = new Promise((resolve) =>
      registration.addEventListener('updatefound', () =>
        registration.installing.addEventListener('statechange', ({ target }) => resolve(target.state)),
      ),
    );
  });
  await page.clock.fastForward(60_000);
  return page.evaluate('outcome');
}

test('a new build is found by a timer, stored whole, and takes over when the item ends', async () => {
  const site = await siteWith(FILES);
  const page = await start(site, await newPage());
  deploy(site, 'Newer');
  expect(await look(page)).toBe('installed');

  // Until then the old page keeps its own files, and from then on the new one needs no server.
  await site.stop();
  expect(await page.evaluate(async () => (await fetch('index.html')).text())).toContain('<title>Placard');
  expect(await titleOf(page)).toBe('Placard');
  await page.clock.runFor(5500).catch(() => {});
  await expect.poll(() => titleOf(page)).toBe('Newer');
  await page.clock.resume();
  await expectCentre(page, 'red');
});

test("the worker answers for the player's files, and is not woken for a playlist or its media", async () => {
  const site = await siteWith(FILES);
  const page = await start(site, await newPage());
  await page.clock.resume();
  await page.reload();
  const routeOf = (path) =>
    page.evaluate(async (path) => {
      const url = new URL(path, location.href).href;
      const timed = new Promise((resolve) =>
        new PerformanceObserver((list) => list.getEntriesByName(url).map(resolve)).observe({ type: 'resource' }),
      );
      await (await fetch(url)).blob();
      return (await timed).workerMatchedSourceType;
    }, path);
  for (const path of ['./?tz=UTC', 'index.html', chunkOf(site)]) expect(await routeOf(path)).toBe('fetch-event');
  for (const path of ['index.smil', 'a.png']) expect(await routeOf(path)).toBe('network');
});

test('a build that comes only in part leaves the old one to restart offline', async () => {
  const site = await siteWith(FILES);
  const profile = folderWith();
  const first = await start(site, await switchOn(profile));
  deploy(site, 'Newer');
  const whole = { ...site.files };
  const chunk = chunkOf(site);
  const mishaps = [
    { 'index.html': whole['index.html'].replace(/assets\/index-/, 'assets/index-stale') },
    { [chunk]: undefined },
    { [chunk]: whole[chunk].subarray(0, 1000) },
    { [chunk]: (response) => response.setHeader('Content-Type', 'text/html').end('Log in'.repeat(1e5)) },
  ];
  for (const mishap of mishaps) {
    Object.assign(site.files, whole, mishap);
    expect(await look(first)).toBe('redundant');
  }

  const page = await restartOffline(first, profile, site);
  await page.goto(site.url);
  await expectCentre(page, 'red');
  expect(await page.title()).toBe('Placard');
});

test('a first build that could not be stored is tried again', async () => {
  const site = await siteWith({ ...FILES, 'licenses.md': undefined });
  const page = await newPage();
  await page.clock.install();
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: false, faults: [{ code: 'storage/unavailable' }] });
  site.files['licenses.md'] = 'back';
  await page.clock.fastForward(60_000);
  await expectStatus(page, { offlineReady: true, faults: [] });
});

test('changed site settings take over by themselves, and a server that flaps is followed ever more rarely', async () => {
  const site = await siteWith(FILES);
  const page = await newPage();
  await page.clock.install();
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: true });
  site.files['settings.json'] = '{"playlist":"other.smil"}';
  await page.clock.fastForward(60_000);
  await expectPlaying(page, 'other');
  expect(await page.evaluate('history.state.reloads.count')).toBe(1);

  await page.evaluate(() => history.replaceState({ reloads: { count: 7, lastEpochMs: Date.now() } }, ''));
  site.files['settings.json'] = '{"playlist":"index.smil"}';
  const minutes = async (count) => {
    for (let minute = 0; minute < count; minute++) await page.clock.fastForward(60_000);
  };
  await minutes(14);
  await expectPlaying(page, 'other');
  expect(await page.evaluate('history.state.reloads.count')).toBe(7);
  await expect
    .poll(() =>
      minutes(1)
        .then(() => page.evaluate('history.state.reloads.count'))
        .catch(() => 0),
    )
    .toBe(8);
  await expectPlaying(page, 'a');
});
