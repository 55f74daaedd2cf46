// A playing screen against a server that changes, and misbehaves. The screen is filmed throughout. What needs
// neither pixels nor a browser's HTTP cache and CORS is tested in test/content.

import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { answering, served, serveFile } from '../fixtures/serve-file.js';
import { folderWith, play, siteWith, smil, webServer } from '../fixtures/sites.js';
import { ANCHOR, expectPlaying, expectStatus, seek, statusOf, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels, filmCentre } from './support/pixels.js';

const { red, green, blue } = COLORS;
const newPage = useBrowser();
const polled = (body, { meta = '', ...options } = {}) =>
  smil(body, { head: `<meta http-equiv="Refresh" content="1" ${meta}/>`, ...options });
const looping = (src, options) => polled(`<img id="${src}" src="${src}" dur="0.5s"/>`, options);

/** With `canSkipTime`, the page gets a clock that runs as usual, and that `afterChecks` can move ahead. */
async function filmed(site, { query = '', color = 'red', canSkipTime = false } = {}) {
  const page = await newPage();
  if (canSkipTime) await page.clock.install();
  await page.goto(site.url + query);
  await expectStatus(page, { state: 'playing', offlineReady: true });
  await expectCentre(page, color);
  const film = await filmCentre(page);
  await expect.poll(() => film).toEqual([color]);
  return { page, film };
}

const requestsFor = ({ log }, name) => log.filter(({ path }) => path === name);

/** Waits for this many more requests for a file. Given a page, it skips ahead to each of them. */
async function afterChecks(site, name, count, page, skipMs = 1100) {
  for (let check = 0; check < count; check++) {
    const before = requestsFor(site, name).length;
    await page?.clock.fastForward(skipMs);
    await expect.poll(() => requestsFor(site, name).length).toBeGreaterThan(before);
  }
}

test('no bad answer for a file changes the screen, and a replacement does, past a year of HTTP cache', async () => {
  const cached = (content) => (response) => serveFile(response.setHeader('Cache-Control', 'max-age=31536000'), content);
  const site = await siteWith({ 'index.smil': looping('a.png'), 'a.png': cached(png(red)) });
  const { page, film } = await filmed(site, { canSkipTime: true });
  const longestBackoffMs = 4400;
  const halfUploaded = png((x, y) => [x * 7, y * 13, (x * y) % 256], 64, 64).subarray(0, 400);
  for (const answer of ['<html>Please log in</html>', halfUploaded, answering(500)]) {
    site.files['a.png'] = answer;
    await afterChecks(site, 'a.png', 1, page, longestBackoffMs);
  }
  site.files['a.png'] = cached(png(blue));
  await page.clock.fastForward(longestBackoffMs);
  await expect.poll(() => film).toEqual(['red', 'blue']);
  await expectStatus(page, { offlineReady: true, faults: [] });
});

test('neither polls, nor a changed file, nor a late one start a playlist again', async () => {
  const regions = '<region id="main" fit="fill"/><region id="logo" width="20" height="20" fit="fill" z-index="1"/>';
  const body = `<par><img src="logo.png" region="logo" dur="indefinite"/><seq>
    <brush color="green" region="main" dur="0.3s"/><img src="a.png" region="main" dur="1s" repeatCount="indefinite"/></seq></par>`;
  const site = await siteWith({ 'index.smil': polled(body, { regions }), 'a.png': png(red) });
  const { page, film } = await filmed(site);
  await page.evaluate(() => {
    window.changes = 0;
    window.placard.addEventListener('statuschange', () => window.changes++);
  });
  await afterChecks(site, 'index.smil', 2);
  expect(requestsFor(site, 'index.smil').at(-1).status).toBe(304);
  expect(await page.evaluate('window.changes')).toBe(0);

  Object.assign(site.files, { 'logo.png': png(COLORS.white), 'a.png': png(blue) });
  await expect.poll(() => film, { timeout: 40_000 }).toEqual(['red', 'blue']);
  await expectPixels(page, { '10,10': 'white' });
  await expectStatus(page, { faults: [] });
  expect(film).toEqual(['red', 'blue']);
});

test("a new playlist takes over at the item's end, and does not wait for one that never comes", async () => {
  const loop = (color) =>
    polled(`<brush color="${color}" dur="5s"/><brush color="${color === 'red' ? 'lime' : color}" dur="5s"/>`);
  const site = await siteWith({ 'index.smil': loop('red') });
  const page = await newPage();
  await seek(page, 1000);
  await page.goto(`${site.url}?anchor=${ANCHOR}`);
  await expectCentre(page, 'red');
  await expectStatus(page, { offlineReady: true });
  const film = await filmCentre(page);

  const { release } = await statusOf(page);
  site.files['index.smil'] = loop('blue');
  await expect.poll(async () => (await statusOf(page)).release).not.toEqual(release);
  await afterChecks(site, 'index.smil', 1);
  expect(film).toEqual(['red']);
  await seek(page, 5000);
  await expect.poll(() => film).toEqual(['red', 'blue']);

  site.files['index.smil'] = loop('yellow');
  // The playlist's time stands still, so this item never ends. Only the timers move on.
  const filmASecondLater = () => page.clock.fastForward(1000).then(() => film);
  await expect.poll(filmASecondLater, { interval: 200 }).toEqual(['red', 'blue', 'yellow']);
});

test('a video that is replaced under its URL takes over with no blank', async () => {
  const site = await siteWith({
    'index.smil': polled('<video src="a.webm" dur="1s"/>'),
    'a.webm': fixture('minute.webm'),
  });
  const { film } = await filmed(site);
  site.files['a.webm'] = fixture('with-sound.webm');
  await expect.poll(() => film).toEqual(['red', 'cyan']);
});

test('a playlist with nothing scheduled is still polled', async () => {
  const site = await siteWith({
    'index.smil': polled('<img src="a.png" begin="wallclock(2099-01-01)" dur="1s"/>'),
    'a.png': png(red),
  });
  const { film } = await filmed(site, { color: 'black' });
  site.files['index.smil'] = looping('a.png');
  await expect.poll(() => film).toEqual(['black', 'red']);
});

test('a file is skipped while its server withholds it', async () => {
  const body = '<img src="a.png" dur="0.5s" repeatCount="1000"/><img id="b" src="b.png" dur="0.5s"/>';
  const site = await siteWith({
    'index.smil': polled(body, { meta: 'skipContentOnHttpStatus="403"' }),
    'a.png': png(red),
    'b.png': png(blue),
  });
  const { page } = await filmed(site);
  site.files['a.png'] = answering(403);
  await expectStatus(page, { playing: [{ id: 'b' }], faults: [{ code: 'media/withheld', src: 'a.png' }] });
  site.files['a.png'] = png(red);
  await expectCentre(page, 'red');
  await expectStatus(page, { faults: [] });
});

const AGENT = /^GAPI\/1\.0 \(UUID:([\da-f-]{36}); NAME:Front%20door\) placard\/[\d.]+ \(MODEL:Placard\)$/;

test.each([
  ['fails every preflight, and hides its ETags', {}, false],
  [
    'fails every preflight and HEAD, and gives only dates',
    { etags: false, modified: '2026-01-01', head: false },
    false,
  ],
  ['allows only the agent', { preflights: 'X-Signage-Agent' }, true],
  ['allows every header', { preflights: '*' }, true],
])('another origin that %s is polled cheaply', async (_name, options, getsAgent) => {
  const remote = await webServer({ 'index.smil': looping('a.png'), 'a.png': png(red) }, options);
  const site = await siteWith({});
  const query = `?playlist=${remote.url}index.smil&playerName=Front+door`;
  const { page, film } = await filmed(site, { query, canSkipTime: true });
  await afterChecks(remote, 'a.png', 2, page);
  expect(remote.log.filter(({ method, status }) => method === 'GET' && status === 200).length).toBeLessThanOrEqual(4);
  const from = remote.log.length;
  await afterChecks(remote, 'a.png', 2, page);
  expect(remote.log.slice(from).filter(({ method, status }) => method === 'GET' && status === 200)).toEqual([]);

  const { playerId } = await statusOf(page);
  const ids = new Set(remote.log.map(({ headers }) => AGENT.exec(headers['x-signage-agent'])?.[1]));
  expect([...ids]).toEqual([getsAgent ? playerId : undefined]);
  remote.files['a.png'] = served(png(blue), { ...options, modified: options.modified && '2026-02-01' });
  await expect.poll(() => film).toEqual(['red', 'blue']);
});

test("a file that redirects to a server without preflights arrives, and the player's id lasts", async () => {
  const cdn = await webServer({ 'a.png': png(red) });
  const body = `<img id="known" src="a.png" dur="1h" expr="string-length(smil-playerId()) = 36"/>`;
  const site = await siteWith({ 'index.smil': smil(body), 'a.png': answering(302, { Location: `${cdn.url}a.png` }) });
  const { page } = await filmed(site);
  const { playerId } = await statusOf(page);
  await page.reload();
  await expectPlaying(page, 'known');
  await expectStatus(page, { playerId });
  expect(requestsFor(site, 'index.smil')[0].headers['x-signage-agent']).toContain(`UUID:${playerId};`);
});

test("credentials in the playlist's URL open its origin only, and are shown nowhere", async () => {
  const guarded =
    (content) =>
    (response, { headers }) =>
      headers.authorization === `Basic ${btoa('shop:s3cret')}`
        ? serveFile(response, content)
        : answering(401)(response);
  const other = await webServer({ 'b.png': png(blue) });
  const body = `<img src="a.png" dur="1h"/><img src="${other.url}b.png" dur="1h"/><img src="gone.png"/>`;
  const remote = await webServer(
    { 'index.smil': guarded(polled(body)), 'a.png': guarded(png(red)) },
    { preflights: 'Authorization' },
  );
  const { page } = await filmed(await siteWith({}), {
    query: `?playlist=${remote.url.replace('//', '//shop:s3cret@')}index.smil`,
  });
  await expectStatus(page, { faults: [{ code: 'media/missing' }] });
  await remote.stop();
  // If the server goes in the middle of a poll, the missing file becomes an unreachable one.
  await expectStatus(page, { faults: [{ code: 'playlist/unreachable' }, { src: 'gone.png' }] });

  expect(other.log.filter(({ headers }) => headers.authorization)).toEqual([]);
  const shown = await page.evaluate(async () => [placard.status(), placard.faultHistory(), await caches.keys()]);
  expect(JSON.stringify(shown)).not.toMatch(/s3cret|shop/);
});

test('under `placard play`, an unchanged file is answered with 304', async () => {
  const server = await play(`${folderWith({ 'index.smil': looping('a.png'), 'a.png': png(red) })}/index.smil`);
  const { page } = await filmed(server);
  const response = await page.waitForResponse(/a\.png/);
  expect(response.status()).toBe(304);
});

test('behind the relay, a fallback comes from a server with no CORS, a local file, or the query string', async () => {
  const closed = await webServer({ 'logo.png': png(green) }, { cors: false });
  const open = await webServer({ 'logo.png': png(blue) });
  const page = await newPage();
  const remote = await play(`${closed.url}gone.smil`, '--fallback', `${closed.url}logo.png`);
  await page.goto(remote.url);
  await expectCentre(page, 'green');
  await page.goto(`${remote.url}?fallback=${open.url}logo.png`);
  await expectCentre(page, 'blue');
  const local = await play(`${closed.url}gone.smil`, '--fallback', `${folderWith({ 'a.png': png(red) })}/a.png`);
  await page.goto(local.url);
  await expectCentre(page, 'red');
});

test("a clock that starts in 1970 is reported, and schedules go by the server's, offline too", async () => {
  const body = `<par><img id="old" src="a.png" dur="indefinite" end="wallclock(2021-01-01)"/>
    <img id="now" src="b.png" begin="wallclock(2021-01-01)" dur="indefinite"/></par>`;
  const site = await siteWith({ 'index.smil': polled(body), 'a.png': png(red), 'b.png': png(blue) });
  const page = await newPage();
  await page.clock.install({ time: 0 });
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: true, playing: [{ id: 'now' }], faults: [{ code: 'clock/wrong' }] });
  expect((await statusOf(page)).clockOffsetMs / Date.now()).toBeCloseTo(1);

  await site.stop();
  await page.reload();
  await expectStatus(page, {
    playing: [{ id: 'now' }],
    faults: [{ code: 'clock/wrong' }, { code: 'playlist/unreachable' }],
  });
  await page.clock.setSystemTime(Date.now());
  await expectStatus(page, { playing: [{ id: 'now' }], faults: [{ code: 'playlist/unreachable' }] });
});
