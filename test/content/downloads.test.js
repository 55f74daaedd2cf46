// Downloads: breaking off and going on, space, and damage.

import { expect, test, vi } from 'vitest';
import { HOLD_BACK_INCOMPLETE_MS } from '../../src/content/update/hold-back.ts';
import { playTheSame } from '../../src/content/update/sameness.ts';
import { StorageFullError } from '../../src/offline/store.ts';
import { answering, served, serveFile } from '../fixtures/serve-file.js';
import { smil } from '../fixtures/sites.js';
import { LARGE, padded, playlistOf, SMALL, updaterFor } from './support/updater.js';

const BIG = padded(1_000_000);
const rangesOf = ({ log }, name) => log.filter(({ path }) => path === name).map(({ headers }) => headers.range);

/** Sends the first part of a file, and is down from then on. */
const dyingAfter =
  (cutAfter, content) =>
  (response, { headers }) =>
    headers.range ? answering(503)(response) : serveFile(response, content, { cutAfter });

/** Moves the clock on whenever the code begins a wait of exactly this length. Returns the list of those waits. */
function skipWaitsOf(clock, waitMs) {
  const { after } = clock;
  const waits = [];
  clock.after = (delayMs, callback) => {
    if (delayMs === waitMs) waits.push(clock.advance(waitMs));
    return after(delayMs, callback);
  };
  return waits;
}

/** Gives the store one other playlist, which has never been played and so may be evicted. */
function addAbandonedPlaylist(store) {
  vi.spyOn(store, 'otherPlaylists').mockResolvedValueOnce([{ url: 'old.smil', playedAtMs: 0 }]);
  vi.spyOn(store, 'erase').mockResolvedValue(true);
}

test('a download that keeps breaking off goes on from where it was', async () => {
  const { server, check, bytesOf } = await updaterFor({ 'a.png': served(BIG, { cutAfter: 300_000 }) });
  expect((await bytesOf(await check(), 'a.png')).equals(BIG)).toBe(true);
  const starts = rangesOf(server, 'a.png').map((range) => Number(range?.match(/\d+/) ?? 0));
  expect(starts.length).toBeGreaterThanOrEqual(4);
  expect(starts.slice(1).every((start, at) => start > starts[at])).toBe(true);
});

test('it goes on after a restart too', async () => {
  const { server, check, restart, bytesOf, exchanges } = await updaterFor({ 'a.png': dyingAfter(400_000, BIG) });
  await check();
  restart();
  server.files['a.png'] = BIG;
  expect((await bytesOf(await check(), 'a.png')).equals(BIG)).toBe(true);
  expect(exchanges('a.png')).toEqual(['GET 200', 'GET 503', 'GET 206']);
});

test('a whole download of a release that was never made current is kept across a restart', async () => {
  const { server, check, restart, bytesOf } = await updaterFor({ 'big.png': BIG });
  await check();
  server.files['index.smil'] = playlistOf('big.png', 'late.png');
  expect(await check()).toBeUndefined();
  restart();
  server.files['late.png'] = SMALL;
  expect((await bytesOf(await check(), 'big.png')).equals(BIG)).toBe(true);
  expect(rangesOf(server, 'big.png')).toEqual([undefined, 'bytes=999999-']);
});

test.each([
  ['has another version by then', padded(1_000_000, 7), {}],
  ['has a shorter version by then', padded(300_000, 7), {}],
  ['ignores ranges', BIG, { ranges: false }],
])('where the server %s, the file is not spliced', async (_name, content, options) => {
  const { server, check, bytesOf } = await updaterFor({ 'a.png': dyingAfter(400_000, BIG) });
  await check();
  server.files['a.png'] = served(content, options);
  expect((await bytesOf(await check(), 'a.png')).equals(content)).toBe(true);
});

test('three files are fetched at a time', async () => {
  const names = Array.from({ length: 9 }, (_, at) => `${at}.png`);
  const waiting = [];
  let most = 0;
  const inThrees = (response) => {
    most = Math.max(most, waiting.push(response));
    if (waiting.length === 3) setTimeout(() => waiting.splice(0).map((each) => each.end(SMALL)), 20);
  };
  const files = Object.fromEntries(names.map((name) => [name, inThrees]));
  await (await updaterFor({ 'index.smil': playlistOf(...names), ...files })).check();
  expect(most).toBe(3);
});

test('a response that never ends is left out, and given up after one long try', async () => {
  let streamedMs = 0;
  const live = (response) => {
    const timer = setInterval(() => {
      streamedMs += 20_000;
      response.write(SMALL);
    }, 1);
    response.on('close', () => clearInterval(timer));
  };
  const { clock, check, fileOf, exchanges } = await updaterFor({
    'index.smil': playlistOf('live', 'a.png', 'rtsp://127.0.0.1/a'),
    live,
  });
  const { monotonicMs } = clock;
  clock.monotonicMs = () => monotonicMs() + streamedMs;

  const first = await check();
  expect(fileOf(first, 'a.png')).toMatchObject({ facts: { kind: 'image' } });
  expect(fileOf(first, 'live')).toMatchObject({ failure: 'unreachable', reason: expect.stringContaining('not end') });
  await check();
  expect(fileOf(await check(), 'live').failure).toBe('missing');
  expect(exchanges('live')).toHaveLength(2);
});

test('a slow file of unstated length arrives at the second try', async () => {
  const { clock, check, fileOf } = await updaterFor({
    'a.png': (response) => response.write(LARGE, () => response.end()),
  });
  // Each look at the clock finds it 16 s on.
  const { monotonicMs } = clock;
  let looks = 0;
  clock.monotonicMs = () => monotonicMs() + 16_000 * ++looks;
  expect(fileOf(await check(), 'a.png').failure).toBe('unreachable');
  expect(fileOf(await check(), 'a.png')).toMatchObject({ facts: { width: 8 } });
});

test('what does not fit on the disk is named with its size, is not asked for again, and comes once there is room', async () => {
  let freeBytes = 762_144;
  const { server, store, clock, run, check, fileOf, exchanges } = await updaterFor({
    'b.png': LARGE,
    'big.png': (response) => serveFile(response.setHeader('X-Placard-Disk', `free=${freeBytes}, total=9000000`), BIG),
  });
  store.isDurable = true;
  skipWaitsOf(clock, 3000);
  await check();
  server.files['index.smil'] = playlistOf('b.png', 'big.png');
  const { obstacles } = await run();
  expect([...obstacles.values()]).toEqual([
    { failure: 'no-room', reason: 'its 1 MB do not fit in storage, where 0.5 MB are free' },
  ]);
  expect(await check()).toBeUndefined();
  expect(exchanges('big.png')).toHaveLength(1);
  expect(fileOf(await check(HOLD_BACK_INCOMPLETE_MS), 'big.png').failure).toBe('no-room');

  freeBytes = 5e6;
  expect(fileOf(await check(), 'big.png').sizeBytes).toBe(BIG.length);
});

test('a write that finds the disk full evicts what is abandoned, and failing that does not repeat', async () => {
  const { store, clock, check, fileOf, exchanges } = await updaterFor({ 'a.png': BIG });
  vi.spyOn(store.bodies, 'append').mockRejectedValue(new StorageFullError('full'));
  addAbandonedPlaylist(store);
  skipWaitsOf(clock, 3000);
  for (let poll = 0; poll < 5; poll++) expect(fileOf(await check(), 'a.png').failure).toBe('no-room');
  expect(exchanges('a.png')).toHaveLength(3);
});

test('room that comes back only a while after an eviction is waited for', async () => {
  const { store, clock, check, fileOf } = await updaterFor({ 'a.png': BIG });
  const full = new StorageFullError('full');
  vi.spyOn(store.bodies, 'append').mockRejectedValueOnce(full).mockRejectedValueOnce(full);
  addAbandonedPlaylist(store);
  skipWaitsOf(clock, 3000);
  expect(fileOf(await check(), 'a.png').sizeBytes).toBe(BIG.length);
});

test.each([
  ['gone', undefined],
  ['cut short', BIG.subarray(0, 500_000)],
  ['overwritten', padded(1_000_000, 7)],
])('a stored file that is %s is fetched again after a start', async (_name, damaged) => {
  const { store, check, restart, fileOf, bytesOf } = await updaterFor({ 'a.png': BIG });
  const { key } = fileOf(await check(), 'a.png');
  await store.bodies.delete(key);
  if (damaged) await store.bodies.append(key, new Blob([damaged]).stream());
  restart();
  expect((await bytesOf(await check(), 'a.png')).equals(BIG)).toBe(true);
});

test("a file that will not play is compared with the server's, once", async () => {
  const { store, check, suspect, fileOf, bytesOf, exchanges } = await updaterFor({ 'a.png': BIG });
  const { key } = fileOf(await check(), 'a.png');
  await store.bodies.delete(key);
  await store.bodies.append(key, new Blob([Buffer.from(BIG).fill(0, 100_000, 100_010)]).stream());

  suspect('a.png');
  const mended = await check(0);
  expect((await bytesOf(mended, 'a.png')).equals(BIG)).toBe(true);
  suspect('a.png');
  expect(playTheSame(mended, await check(0))).toBe(true);
  expect(exchanges('a.png')).toEqual(['GET 200', 'GET 200']);
});

test.each(['mediaSize="400000"', 'mediaSize="40%"', 'mediaTime="40%"'])(
  'a prefetch with %s takes that much, and a later playlist the rest',
  async (amount) => {
    const { server, check, fileOf, bytesOf } = await updaterFor({
      'index.smil': smil(`<prefetch src="big.png" ${amount}/><img src="a.png"/>`),
      'big.png': BIG,
    });
    expect(fileOf(await check(), 'big.png').failure).toBe('unneeded');
    await check();
    server.files['index.smil'] = playlistOf('big.png');
    expect((await bytesOf(await check(), 'big.png')).equals(BIG)).toBe(true);
    expect(rangesOf(server, 'big.png')).toEqual([undefined, 'bytes=400000-']);
  },
);

test("a prefetch's bandwidth paces its download", async () => {
  const { clock, check } = await updaterFor({ 'index.smil': smil('<prefetch src="a.png" bandwidth="80000"/>') });
  const waits = skipWaitsOf(clock, SMALL.length / 10);
  await check();
  expect(waits).toHaveLength(1);
});
