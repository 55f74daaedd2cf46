// Starting from storage, and storage that is damaged, full, slow or broken.

import { createStore, set } from 'idb-keyval';
import { expect, test, vi } from 'vitest';
import { deviceWith, looping, padded, picturesOf, playing, polled } from './support/device.js';
import { PICTURES } from './support/fake-screen.js';
import { silent } from './support/fake-server.js';

const { red, green, blue } = PICTURES;
const DAY_MS = 86_400_000;
const codesOf = (page) => page.faults().map(({ code }) => code);

/** A device that has stored a release, and whose page has been closed. */
async function stored(files) {
  const device = await playing(files);
  await device.page.close();
  return device;
}

test('persistence is asked for, and the status gives the answer with the size of the release', async () => {
  const { page } = await playing();
  expect(page.content.status).toMatchObject({
    storage: { isPersistent: true },
    release: { files: 1, bytes: red.length, storedAt: '2030-06-01T12:00:00.000Z' },
  });
});

test('the stored release plays without waiting for the server, and tells the clock when it was stored', async () => {
  const { server, clock, open } = await stored();
  server.files['index.smil'] = silent;
  const page = await open();
  expect([page.film, page.isOfflineReady()]).toEqual([['red'], true]);
  expect(page.timeOfDay.noteStoredTimes).toHaveBeenCalledWith(clock.epochMs(), undefined);
});

test('a broken edit leaves the stored release playing', async () => {
  const { server, open } = await stored();
  server.files['index.smil'] = looping('a.png').slice(0, -20);
  const page = await open();
  expect([page.film, codesOf(page)]).toEqual([['red'], ['playlist/unreadable']]);
});

test('the files of past releases are deleted', async () => {
  const { page, server, advance, bodies } = await playing();
  server.files['index.smil'] = looping('b.png');
  await advance(2000);
  expect([page.film, bodies().size]).toEqual([['red', 'blue'], 1]);
});

test.each([
  ['is no record', () => 'garbage'],
  ['has lost its playlist', (url) => ({ format: 1, playlist: { url, bytes: new Uint8Array(99) }, files: {} })],
])('where the record %s, the last good release plays offline', async (_name, damageOf) => {
  const { server, open } = await stored();
  const key = `${server.url}index.smil`;
  await set(key, damageOf(key), createStore('placard', 'releases'));
  server.isDown = true;
  const page = await open();
  expect([page.film, page.isOfflineReady(), codesOf(page)]).toEqual([['red'], true, ['playlist/unreachable']]);
});

test.each([
  ['has gone', (bodies) => bodies.clear()],
  ['has turned into another picture', (bodies) => bodies.set([...bodies.keys()][0], new Blob([green]))],
])('a body that %s while the page was closed is fetched again', async (_name, damage) => {
  const { server, open, advance, bodies } = await stored();
  damage(bodies());
  const page = await open();
  await advance(500);
  expect(server.downloadsOf('a.png')).toHaveLength(2);
  expect([page.film.at(-1), page.isOfflineReady(), page.faults()]).toEqual(['red', true, []]);
});

test('a body that goes while it plays is fetched again at once, without waiting for a poll', async () => {
  const { page, server, advance, bodies } = await playing({
    'index.smil': polled(picturesOf('a.png'), 'content="600"'),
  });
  bodies().clear();
  await page.screen.paint();
  expect([codesOf(page), page.isOfflineReady()]).toEqual([['storage/lost'], false]);
  await advance(500);
  expect(server.downloadsOf('a.png')).toHaveLength(2);
  expect([page.film.at(-1), page.isOfflineReady(), page.faults()]).toEqual(['red', true, []]);
});

test('an update that does not fit is named, and is tried again only after 30 minutes', async () => {
  const { page, server, storage, advance } = await playing({
    'index.smil': polled(picturesOf('a.png'), 'content="60"'),
    'big.png': padded(blue, 2),
  });
  storage.quotaBytes = 1e6;
  server.files['index.smil'] = polled(picturesOf('big.png'), 'content="60"');
  await advance(63_000);
  expect(page.faults()).toMatchObject([{ code: 'storage/full', message: expect.stringMatching(/big\.png.*2 MB/) }]);
  storage.quotaBytes = Infinity;
  await advance(29 * 60_000);
  expect([page.film, server.downloadsOf('big.png').length]).toEqual([['red'], 1]);
  await advance(61_000);
  expect([page.film, page.faults()]).toEqual([['red', 'blue'], []]);
});

test('room is made by evicting a playlist that has not been played for 7 days, and no other', async () => {
  const { server, storage, clock, open, advance } = deviceWith({
    'old.smil': looping('green.png'),
    'recent.smil': looping('green.png'),
    'green.png': padded(green, 1),
    'big.png': padded(blue, 1),
    'huge.png': padded(green, 2),
  });
  const storedLists = () =>
    ['old', 'recent'].filter((name) => storage.contents.has(`placard ${server.url}${name}.smil`));
  await (await open({ playlist: 'old.smil' })).close();
  clock.setWallClock(clock.epochMs() + 2 * DAY_MS);
  await (await open({ playlist: 'recent.smil' })).close();
  clock.setWallClock(clock.epochMs() + 6 * DAY_MS);
  const page = await open();
  storage.quotaBytes = 2.5e6;

  server.files['index.smil'] = looping('big.png');
  await advance(1500);
  expect([page.film, page.faults(), storedLists()]).toEqual([['red', 'blue'], [], ['recent']]);
  server.files['index.smil'] = looping('huge.png');
  await advance(4500);
  expect([codesOf(page), storedLists()]).toEqual([['storage/full'], ['recent']]);
});

test.each([
  ['a secure context', () => vi.stubGlobal('isSecureContext', false)],
  ['room to store', (storage) => Object.assign(storage, { quotaBytes: 0 })],
  ['an answer from IndexedDB', () => vi.spyOn(IDBObjectStore.prototype, 'get').mockReturnValue({})],
  ['an answer from Cache Storage', (storage) => vi.spyOn(storage.caches, 'open').mockImplementation(silent)],
])('without %s it plays from the network and says so', async (_name, sabotage) => {
  const { storage, open, advance } = deviceWith();
  sabotage(storage);
  const page = await open();
  await advance(3000);
  expect([page.film, page.isOfflineReady(), codesOf(page)]).toEqual([['red'], false, ['storage/unavailable']]);
});

test('storage that has failed is tried again after 5 minutes and then 10, and its fault then goes', async () => {
  const { storage, open, advance } = deviceWith({ 'index.smil': polled(picturesOf('a.png'), 'content="60"') });
  const opening = vi
    .spyOn(storage.caches, 'open')
    .mockRejectedValue(new DOMException('Internal error.', 'UnknownError'));
  const page = await open();
  await advance(6 * 60_000);
  opening.mockRestore();
  await advance(8 * 60_000);
  expect(codesOf(page)).toEqual(['storage/unavailable']);
  await advance(61_000);
  expect([page.film, page.isOfflineReady(), page.faults(), page.screen.starts]).toEqual([['red'], true, [], 1]);
});

test('storage that answers too late at first still plays with the server gone', async () => {
  const { server, storage, open, advance } = await stored();
  server.isDown = true;
  const opening = vi.spyOn(storage.caches, 'open').mockImplementation(silent);
  const page = await open();
  await advance(3000);
  expect([page.film, codesOf(page)]).toEqual([[], ['storage/unavailable', 'playlist/unreachable']]);
  opening.mockRestore();
  await advance(1000);
  expect([page.film, page.isOfflineReady(), codesOf(page)]).toEqual([['red'], true, ['playlist/unreachable']]);
});

test('storage that fails while the network is down takes nothing off the screen', async () => {
  const { page, server, storage, advance } = await playing();
  server.isDown = true;
  const { open } = storage.caches;
  const keys = () => Promise.reject(new DOMException('Unexpected internal error.', 'UnknownError'));
  storage.caches.open = async (name) => ({ ...(await open(name)), keys });
  await advance(20_000);
  expect([page.film, codesOf(page)]).toEqual([['red'], ['playlist/unreachable', 'storage/unavailable']]);

  server.files['a.png'] = blue;
  server.isDown = false;
  await advance(10_000);
  expect([page.film, page.isOfflineReady(), codesOf(page)]).toEqual([['red', 'blue'], false, ['storage/unavailable']]);
});

test('a connection that fails without saying that it has closed is replaced', async () => {
  const { server, open, advance } = deviceWith();
  const { transaction } = IDBDatabase.prototype;
  vi.spyOn(IDBDatabase.prototype, 'transaction').mockImplementation(function (...args) {
    const begun = transaction.apply(this, args);
    if (this.name === 'placard' && begun.mode !== 'versionchange') this.close();
    return begun;
  });
  const page = await open();
  server.files['a.png'] = blue;
  await advance(1500);
  expect([page.film, page.isOfflineReady(), page.faults()]).toEqual([['red', 'blue'], true, []]);
});

test('two tabs share one store, and an update is downloaded once for both', async () => {
  const { page, server, open, advance } = await playing();
  const other = await open();
  server.files['a.png'] = blue;
  await advance(1500);
  expect([page.film, other.film]).toEqual(Array(2).fill(['red', 'blue']));
  expect(server.downloadsOf('a.png')).toHaveLength(2);
});
