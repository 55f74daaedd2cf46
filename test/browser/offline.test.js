import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { filesIn, folderWith, placard, play, siteWith, smil, webServer } from '../fixtures/sites.js';
import {
  ANCHOR,
  expectPlaying,
  expectStatus,
  restartOffline,
  seek,
  statusOf,
  switchOn,
  useBrowser,
} from './support/browser.js';
import { COLORS, expectCentre, filmCentre } from './support/pixels.js';

const { red, green, blue, yellow } = COLORS;
const newPage = useBrowser();
const still = (src) => smil(`<img id="still" src="${src}" dur="1h"/>`);

/** A file that the server holds back until `send` is called. */
function heldBack(content) {
  let send;
  const sent = new Promise((resolve) => {
    send = resolve;
  });
  return Object.assign((response) => sent.then(() => response.end(content)), { send });
}

test('after a restart with the server gone, stills and video play and seek, on both renderers', async () => {
  const folder = folderWith({
    'lists/index.smil': smil('<img src="../a b%23.png?v=2" dur="10s"/><video src="../minute.webm"/>'),
    'a b#.png': png(yellow),
    'minute.webm': fixture('minute.webm'),
  });
  const server = await play(join(folder, 'lists/index.smil'), '--start', ANCHOR);
  const profile = folderWith();
  const online = await switchOn(profile);
  await online.goto(server.url);

  const page = await restartOffline(online, profile, server);
  for (const renderer of ['canvas', 'webgl']) {
    await seek(page, 0);
    await page.goto(`${server.url}?renderer=${renderer}`);
    await expectCentre(page, 'yellow');
    await seek(page, 55_000);
    await expectCentre(page, 'blue');
    await expectStatus(page, { renderer, offlineReady: true, faults: [{ code: 'playlist/unreachable' }] });
  }
});

test('a built folder plays under any path, offline too', async () => {
  const folder = folderWith({ 'a/b/index.smil': still('../../images/é ü.png'), 'images/é ü.png': png(green) });
  await placard('build', join(folder, 'a/b/index.smil'), '-o', join(folder, 'out'));
  const server = await webServer(filesIn(join(folder, 'out'), 'some/where/'));
  const page = await newPage();
  await page.goto(`${server.url}some/where/`);
  await expectStatus(page, { offlineReady: true, faults: [] });

  await server.stop();
  for (const rest of ['', '?', 'index.html?&=', '?tz=UTC#top']) {
    await page.goto(`${server.url}some/where/${rest}`);
    await expectCentre(page, 'green');
  }
});

test('an edit shows after a reload, and another playlist on the same port replaces the first', async () => {
  const folder = folderWith({
    'a.smil': still('red.png'),
    'b.smil': still('blue.png'),
    'red.png': png(red),
    'green.png': png(green),
    'blue.png': png(blue),
  });
  const server = await play(join(folder, 'a.smil'));
  const page = await newPage();
  await page.goto(server.url);
  await expectStatus(page, { offlineReady: true });

  writeFileSync(join(folder, 'a.smil'), still('green.png'));
  await page.reload();
  await expectCentre(page, 'green');

  await server.stop();
  await play(join(folder, 'b.smil'), '--port', server.port);
  await page.reload();
  await expectCentre(page, 'blue');
});

test('the stored release plays first, and a replaced file takes over with no blank', async () => {
  const site = await siteWith({ 'index.smil': still('a.png'), 'a.png': png(red) });
  const page = await newPage();
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: true });

  site.files['a.png'] = png(blue);
  site.files['settings.json'] = () => {};
  site.files['index.smil'] = heldBack(still('a.png'));
  await page.reload();
  await expectCentre(page, 'red');

  const film = await filmCentre(page);
  await expect.poll(() => film).toEqual(['red']);
  site.files['index.smil'].send();
  await expect.poll(() => film).toEqual(['red', 'blue']);
  await expectStatus(page, { offlineReady: true, faults: [] });
});

test('files that go from storage while the screen runs are fetched again', async () => {
  const body = '<brush color="red" dur="1h"/><img src="a.png" dur="1h"/>';
  const site = await siteWith({ 'index.smil': smil(body), 'a.png': png(blue) });
  const page = await newPage();
  await seek(page, 0);
  await page.goto(`${site.url}?anchor=${ANCHOR}`);
  await expectStatus(page, { state: 'playing', offlineReady: true });

  await page.evaluate((name) => caches.delete(name), `placard ${site.url}index.smil`);
  await seek(page, 3_600_000);
  await expect.poll(() => site.requests.filter((request) => request === 'GET a.png')).toHaveLength(2);
  await expectCentre(page, 'blue');
  await expectStatus(page, { offlineReady: true, faults: [] });
});

test('a first start shows its progress, and is not ready for offline until all is stored', async () => {
  const body = '<img id="a" src="a.png" dur="1h"/><img src="b.png" dur="1h"/>';
  const site = await siteWith({ 'index.smil': smil(body), 'a.png': png(red), 'b.png': heldBack(png(blue)) });
  site.files['licenses.md'] = heldBack('one of the files that the service worker stores');
  const page = await newPage();
  await page.goto(site.url);
  await expectStatus(page, { state: 'loading', offlineReady: false, progress: { doneFiles: 1, totalFiles: 2 } });
  expect(await page.innerText('#notice')).toContain('1 of 2 files');

  site.files['b.png'].send();
  await expectCentre(page, 'red');
  expect(await statusOf(page)).toMatchObject({ state: 'playing', offlineReady: false, progress: null });
  site.files['licenses.md'].send();
  await expectStatus(page, { offlineReady: true });
});

test('a second tab that opens while the first is storing the player is ready for offline too', async () => {
  const site = await siteWith({ 'index.smil': still('a.png'), 'a.png': png(red), 'licenses.md': heldBack('late') });
  const first = await newPage();
  await first.goto(site.url);
  await expect.poll(() => site.requests).toContain('GET licenses.md');
  const second = await first.context().newPage();
  await second.goto(site.url);
  await expectStatus(second, { state: 'playing', offlineReady: false });

  site.files['licenses.md'].send();
  for (const page of [first, second]) await expectStatus(page, { offlineReady: true, faults: [] });
});

test("a playlist's own loading screen plays while the rest downloads", async () => {
  const site = await siteWith({
    'index.smil': smil(`<par>
      <seq end="__prefetchEnd.endEvent"><img id="wait" src="wait.png" dur="indefinite"/></seq>
      <seq><prefetch src="a.png"/><seq id="__prefetchEnd" dur="0.1s"/></seq>
      <par begin="__prefetchEnd.endEvent" repeatCount="indefinite"><img id="a" src="a.png" dur="1h"/></par>
    </par>`),
    'wait.png': png(yellow),
    'a.png': heldBack(png(blue)),
  });
  const page = await newPage();
  await page.goto(site.url);
  await expectCentre(page, 'yellow');
  await expectStatus(page, { playing: [{ id: 'wait' }], offlineReady: false });

  site.files['a.png'].send();
  await expectPlaying(page, 'a');
  await expectStatus(page, { offlineReady: true });
});

test('a new build of the player takes over', async () => {
  const site = await siteWith({ 'index.smil': still('a.png'), 'a.png': png(red) });
  const page = await newPage();
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: true });

  site.files['index.html'] = String(site.files['index.html']).replace('<title>Placard', '<title>Newer');
  site.files['service-worker.js'] = String(site.files['service-worker.js']).replaceAll(
    /revision:(.)/g,
    'revision:$1new',
  );
  await page.reload();
  await expect.poll(() => page.title().catch(() => '')).toBe('Newer');
  await expectCentre(page, 'red');
});

test('without a secure context it plays from the network and says so', async () => {
  const site = await siteWith({ 'index.smil': smil('<video src="a.webm"/>'), 'a.webm': fixture('with-sound.webm') });
  const page = await newPage();
  await page.goto(site.url.replace('127.0.0.1', 'insecure.test'));
  await expectCentre(page, 'cyan');
  const { offlineReady, faults } = await statusOf(page);
  expect(offlineReady).toBe(false);
  expect(faults.map(({ code }) => code)).toContain('storage/unavailable');
});

test('the demo plays with no fault', async () => {
  const server = await play();
  const page = await newPage();
  await page.goto(server.url);
  await expectStatus(page, { state: 'playing', offlineReady: true });
  const { playing, faults } = await statusOf(page);
  expect(playing.length).toBeGreaterThan(1);
  expect(faults).toEqual([]);
});

test('a screen keeps its id when a killed browser had not yet written out localStorage', async () => {
  const site = await siteWith({ 'index.smil': smil('<brush color="red" dur="1h"/>') });
  const page = await newPage();
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: true });
  const playerId = await page.evaluate('placard.status().playerId');
  await page.evaluate('localStorage.clear()');
  await page.reload();
  await expectStatus(page, { state: 'playing', playerId });
});
