// What needs a browser's real storage: its quota, its locks and being wiped. test/content/storage.test.js has the rest.

import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { served } from '../fixtures/serve-file.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { expectStatus, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, filmCentre } from './support/pixels.js';

const { red, green, blue } = COLORS;
const newPage = useBrowser();
const looping = (src) => smil(`<img src="${src}" dur="0.5s"/>`, { head: '<meta http-equiv="Refresh" content="1"/>' });
const padded = (color, megabytes) => Buffer.concat([png(color), Buffer.alloc(megabytes * 1e6, 1)]);
const downloadsOf = ({ log }, name) => log.filter(({ path, status }) => path === name && status !== 304);

async function stored(files = {}, query = '') {
  const site = await siteWith({ 'index.smil': looping('a.png'), 'a.png': png(red), ...files });
  const page = await newPage();
  await page.goto(site.url + query);
  await expectStatus(page, { state: 'playing', offlineReady: true });
  return { site, page };
}

async function leaveRoom(page, megabytes) {
  const session = await page.context().newCDPSession(page);
  const { origin } = new URL(page.url());
  const { usage } = await session.send('Storage.getUsageAndQuota', { origin });
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: usage + megabytes * 1e6 });
}

/** Runs in the page. */
async function overwrite({ database, store, key, value }) {
  const opening = indexedDB.open(database);
  await new Promise((resolve) => opening.addEventListener('success', resolve));
  const writing = opening.result.transaction(store, 'readwrite');
  writing.objectStore(store).put(value, key);
  await new Promise((resolve) => writing.addEventListener('complete', resolve));
}

test('an update that does not fit is named and not fetched again, and the old release stays whole', async () => {
  const { site, page } = await stored({ 'big.png': padded(blue, 20) });
  await leaveRoom(page, 5);
  const film = await filmCentre(page);
  site.files['index.smil'] = looping('big.png');
  await expectStatus(page, { faults: [{ code: 'storage/full', message: expect.stringMatching(/big\.png.*20 MB/) }] });
  const polls = site.requests.length;
  await expect.poll(() => site.requests.length).toBeGreaterThan(polls + 2);
  expect(downloadsOf(site, 'big.png')).toHaveLength(1);
  expect(film).toEqual(['red']);

  await site.stop();
  await page.reload();
  await expectCentre(page, 'red');
});

test('room is made by evicting a playlist that has not been played for long, and no other', async () => {
  const lists = { 'old.smil': looping('old.png'), 'recent.smil': looping('recent.png') };
  const images = { 'old.png': padded(green, 10), 'recent.png': padded(green, 10), 'big.png': padded(blue, 10) };
  const { site, page } = await stored({ ...lists, ...images }, '?playlist=old.smil');
  for (const name of ['recent.smil', 'index.smil']) {
    await page.goto(`${site.url}?playlist=${name}`);
    await expectStatus(page, { offlineReady: true });
  }
  const value = Date.now() - 8 * 86_400_000;
  await page.evaluate(overwrite, {
    database: 'placard-notes',
    store: 'notes',
    key: `played ${site.url}old.smil`,
    value,
  });
  await leaveRoom(page, 5);

  site.files['index.smil'] = looping('big.png');
  await expectCentre(page, 'blue');
  await expectStatus(page, { offlineReady: true, faults: [] });
  const names = await page.evaluate(() => caches.keys());
  expect(Object.keys(lists).filter((list) => names.includes(`placard ${site.url}${list}`))).toEqual(['recent.smil']);
});

test('storage that is wiped under a playing screen, which closes its connections, is filled again', async () => {
  const { site, page } = await stored();
  const film = await filmCentre(page);
  const session = await page.context().newCDPSession(page);
  const { origin } = new URL(site.url);
  await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,cache_storage' });
  await expect.poll(() => downloadsOf(site, 'a.png')).toHaveLength(2);
  site.files['a.png'] = png(blue);
  await expect.poll(() => film).toEqual(['red', 'blue']);
  await expectStatus(page, { offlineReady: true, faults: [] });
});

test('a download goes on by Range after a break, and after a restart', async () => {
  const big = padded(blue, 2);
  const { site, page } = await stored({
    'big.png': (response, { headers }) =>
      served(big, headers.range ? { stallAfter: 0 } : { cutAfter: 900_000 })(response),
  });
  site.files['index.smil'] = looping('big.png');
  await expect.poll(() => downloadsOf(site, 'big.png')).toHaveLength(2);
  site.files['big.png'] = big;
  await page.reload();
  await expectCentre(page, 'blue');
  const [first, ...later] = downloadsOf(site, 'big.png').map(({ headers }) => headers.range);
  expect(first).toBeUndefined();
  expect(later).toEqual([expect.stringMatching(/^bytes=[1-9]/), later[0]]);
});

test('two tabs share one store, and both take an update', async () => {
  const { site, page } = await stored();
  const other = await page.context().newPage();
  await other.goto(site.url);
  await expectCentre(other, 'red');
  site.files['a.png'] = png(blue);
  for (const tab of [other, page]) await expectCentre(tab, 'blue');
  expect(downloadsOf(site, 'a.png')).toHaveLength(2);
});
