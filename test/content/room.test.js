// A store with room for one release, but not for two.

import { expect, test } from 'vitest';
import { deviceWith, padded, picturesOf, polled } from './support/device.js';
import { PICTURES } from './support/fake-screen.js';
import { answering, served } from './support/fake-server.js';

const { red, green } = PICTURES;
const MB = 1e6;
const namesOf = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}.png`);
const filesOf = (names, content) => Object.fromEntries(names.map((name) => [name, content]));
const playlistOf = (names) => polled(picturesOf(...names), 'content="600"');
const storedOf = (page) => page.content.files.flatMap(({ src, stored }) => (stored ? src : []));
const codesOf = (page) => [...new Set(page.faults().map(({ code }) => code))];
const [OLD, NEW] = [namesOf('old', 6), namesOf('new', 6)];
const [OLD_PICTURE, NEW_PICTURE] = [padded(red, 0.1), padded(green, 0.1)];

/** Red pictures of 0.1 MB play, with this much room beside them. The server has green ones that nothing names yet. */
async function playingWithRoom(roomBytes, oldNames = OLD) {
  const device = deviceWith({
    'index.smil': playlistOf(oldNames),
    ...filesOf(oldNames, OLD_PICTURE),
    ...filesOf(NEW, NEW_PICTURE),
  });
  const page = await device.open();
  device.storage.quotaBytes = device.storage.usageBytes() + roomBytes;
  async function publish(files) {
    Object.assign(device.server.files, files);
    await device.advance(600_000);
  }
  return { ...device, page, publish };
}

/** A server that never states a length. */
const chunked = (content) => () => new Response(content);

test.each([
  ['half of it', 0.35 * MB, {}],
  ['none of it', 0.01 * MB, {}],
  ['none of it, from a server that states no lengths', 0.01 * MB, filesOf(NEW, chunked(NEW_PICTURE))],
  ['half of it, though it is larger than the old one', 0.35 * MB, filesOf(NEW, padded(green, 0.15))],
])('with room beside the old release for %s, it ends with the whole new one', async (_name, roomBytes, files) => {
  const { page, bodies, advance, publish } = await playingWithRoom(roomBytes);
  await publish({ 'index.smil': playlistOf(NEW), ...files });
  await advance(20_000);
  expect([page.film, storedOf(page), page.faults()]).toEqual([['red', 'green'], NEW, []]);
  await advance(600_000);
  expect(bodies().size).toBe(NEW.length);
});

test('files that are all replaced under their own addresses get room too', async () => {
  const { page, bodies, advance, publish } = await playingWithRoom(0.01 * MB);
  await publish(filesOf(OLD, NEW_PICTURE));
  await advance(20_000);
  const contents = await Promise.all([...bodies().values()].map(async (blob) => Buffer.from(await blob.arrayBuffer())));
  expect(contents.map((bytes) => bytes.equals(NEW_PICTURE))).toEqual(Array(6).fill(true));
  expect([page.film.includes('nothing'), page.film.at(-1), page.faults()]).toEqual([false, 'green', []]);
});

test('one file that is replaced by another leaves the screen empty while that one comes', async () => {
  const { page, advance, publish } = await playingWithRoom(0.01 * MB, ['old0.png']);
  await publish({ 'index.smil': playlistOf(['new0.png']) });
  await advance(20_000);
  expect([page.film, page.faults(), page.isOfflineReady()]).toEqual([['red', 'nothing', 'green'], [], true]);
});

test.each([503, 404])('nothing is freed while the server answers one new file with %i', async (status) => {
  const { page, server, advance, publish } = await playingWithRoom(0.15 * MB);
  await publish({ 'index.smil': playlistOf(NEW), 'new5.png': answering(status) });
  await advance(600_000);
  expect([page.film, storedOf(page)]).toEqual([['red'], OLD]);
  server.files['new5.png'] = NEW_PICTURE;
  await advance(700_000);
  expect([page.film, storedOf(page), page.faults()]).toEqual([['red', 'green'], NEW, []]);
});

test('nothing is freed for a release that could not fit anyway', async () => {
  const { page, bodies, advance, publish } = await playingWithRoom(0.05 * MB);
  await publish({ 'index.smil': playlistOf(NEW), ...filesOf(NEW, padded(green, 0.12)) });
  await advance(1_200_000);
  expect([page.film, storedOf(page), bodies().size, codesOf(page)]).toEqual([['red'], OLD, 6, ['storage/full']]);
});

test('what was downloaded of a withdrawn playlist does not keep the next one out', async () => {
  const { page, advance, publish } = await playingWithRoom(0.35 * MB);
  const unfinished = served(padded(green, 0.34), { stallAfter: 0.3 * MB });
  await publish({ 'index.smil': playlistOf(['withdrawn.png']), 'withdrawn.png': unfinished });
  await publish({ 'index.smil': playlistOf(NEW), ...filesOf(NEW, padded(green, 0.14)) });
  await advance(200_000);
  expect([page.film, storedOf(page), page.faults()]).toEqual([['red', 'green'], NEW, []]);
});

test('old files go one at a time, and a restart meanwhile plays what remains and then finishes', async () => {
  const { page, server, open, advance, publish } = await playingWithRoom(0.01 * MB);
  await publish({ 'index.smil': playlistOf(NEW) });
  const counts = [];
  for (let item = 0; item < 3; item++) {
    counts.push(storedOf(page).length);
    await advance(page.screen.itemMs);
  }
  expect(counts).toEqual([5, 4, 3]);

  page.crash();
  await advance(page.screen.itemMs);
  server.isDown = true;
  const again = await open();
  expect([again.film, storedOf(again).length]).toEqual([['red'], 2]);
  expect(codesOf(again)).not.toContain('storage/lost');
  server.isDown = false;
  await advance(1_300_000);
  expect([again.film, storedOf(again), again.faults()]).toEqual([['red', 'green'], NEW, []]);
});

test('no more is freed once the server stops answering', async () => {
  const { page, server, advance, publish } = await playingWithRoom(0.01 * MB);
  await publish({ 'index.smil': playlistOf(NEW) });
  server.isDown = true;
  await advance(600_000);
  expect([page.film, storedOf(page).length]).toEqual([['red'], 5]);
});

test('a file that is larger than the quota says is tried, and stored if the write works', async () => {
  const { storage, open } = deviceWith({ 'a.png': padded(red, 1) });
  storage.manager.estimate = async () => ({ usage: 0, quota: 0.5 * MB });
  const page = await open();
  expect([page.film, page.isOfflineReady(), page.faults()]).toEqual([['red'], true, []]);
});

test("Chromium's quota is marked as made up, and the disk's figures take its place under `play`", async () => {
  const { server, storage, open, advance } = deviceWith();
  storage.manager.estimate = async () => ({ usage: 5, quota: 5 + 10 * 2 ** 30 });
  const page = await open();
  expect(page.content.status.storage).toMatchObject({ usageBytes: 5, isQuotaNominal: true });

  const playlist = server.files['index.smil'];
  server.files['index.smil'] = (request) => {
    const response = served(playlist)(request);
    response.headers.set('X-Placard-Disk', 'free=50, total=1000');
    return response;
  };
  await advance(1000);
  expect(page.content.status.storage).toMatchObject({ usageBytes: 950, quotaBytes: 1000, isQuotaNominal: false });
});
