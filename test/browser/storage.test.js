// Storage that is full, damaged, wiped or closed.

import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { served } from '../fixtures/serve-file.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { expectStatus, statusOf, useBrowser } from './support/browser.js';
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

test('persistence is asked for, and the status gives the answer with the size of the release', async () => {
  const site = await siteWith({ 'index.smil': looping('a.png'), 'a.png': png(red) });
  const page = await newPage();
  await page.addInitScript(() => {
    let isGranted = false;
    navigator.storage.persisted = async () => isGranted;
    navigator.storage.persist = async () => {
      isGranted = true;
    };
  });
  await page.goto(site.url);
  await expectStatus(page, { storage: { isPersistent: true }, release: { files: 1, bytes: png(red).length } });
});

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

test('the files of past releases are deleted', async () => {
  const { site, page } = await stored({ 'b.png': png(blue) });
  site.files['index.smil'] = looping('b.png');
  await expectCentre(page, 'blue');
  const countBodies = async (name) => (await (await caches.open(name)).keys()).length;
  await expect.poll(() => page.evaluate(countBodies, `placard ${site.url}index.smil`)).toBe(1);
});

test.each([
  ['is no record', () => 'garbage'],
  ['has lost its playlist', (url) => ({ format: 1, playlist: { url, bytes: new Uint8Array(99) }, files: {} })],
])('where the record %s, the last good release plays offline', async (_name, damageOf) => {
  const { site, page } = await stored();
  await site.stop();
  const key = `${site.url}index.smil`;
  await page.evaluate(overwrite, { database: 'placard', store: 'releases', key, value: damageOf(key) });
  await page.reload();
  await expectCentre(page, 'red');
  await expectStatus(page, { offlineReady: true, faults: [{ code: 'playlist/unreachable' }] });
});

test('a body that has turned into another picture is fetched again', async () => {
  const { site, page } = await stored();
  const spoil = async ({ name, bytes }) => {
    const cache = await caches.open(name);
    for (const key of await cache.keys()) await cache.put(key, new Response(new Uint8Array(bytes)));
  };
  await page.evaluate(spoil, { name: `placard ${site.url}index.smil`, bytes: [...png(green)] });
  await page.reload();
  await expect.poll(() => downloadsOf(site, 'a.png')).toHaveLength(2);
  await expectCentre(page, 'red');
  await expectStatus(page, { offlineReady: true, faults: [] });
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

test('storage that fails while the network is down takes nothing off the screen', async () => {
  const { site, page } = await stored();
  const film = await filmCentre(page);
  await site.stop();
  await page.evaluate(() => {
    Cache.prototype.keys = () => Promise.reject(new DOMException('Unexpected internal error.', 'UnknownError'));
  });
  const faults = [{ code: 'playlist/unreachable' }, { code: 'storage/unavailable' }];
  await expectStatus(page, {
    state: 'playing',
    faults: expect.arrayContaining(faults.map((fault) => expect.objectContaining(fault))),
  });

  site.files['a.png'] = png(blue);
  await site.restart();
  await expect.poll(() => film).toEqual(['red', 'blue']);
  await expectStatus(page, { offlineReady: false, faults: [{ code: 'storage/unavailable' }] });
});

test('a connection that fails without saying that it has closed is replaced', async () => {
  const site = await siteWith({ 'index.smil': looping('a.png'), 'a.png': png(red) });
  const page = await newPage();
  await page.addInitScript(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      const begun = transaction.apply(this, args);
      if (this.name === 'placard') this.close();
      return begun;
    };
  });
  await page.goto(site.url);
  await expectStatus(page, { offlineReady: true });
  site.files['a.png'] = png(blue);
  await expectCentre(page, 'blue');
  expect(await statusOf(page)).toMatchObject({ offlineReady: true, faults: [] });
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
