import { expect, onTestFinished, test, vi } from 'vitest';
import { downloadPlaylist } from '../../src/offline/download.ts';
import { isRelease, playTheSame } from '../../src/offline/release.ts';
import { volatileStore } from '../../src/offline/store.ts';
import { awaitsFiles, update } from '../../src/offline/update.ts';
import { readPlaylist } from '../../src/smil/read.ts';
import { png } from '../fixtures/media.js';
import { smil, webServer } from '../fixtures/sites.js';

const [SMALL, LARGE] = [png([1, 2, 3], 4, 4), png([1, 2, 3], 8, 8)];
const playlistOf = (...srcs) => smil(srcs.map((src) => `<img src="${src}" dur="5s"/>`).join(''));
const answering = (status) => (response) => response.writeHead(status).end();
const breakingOff = (response) =>
  response.writeHead(200, { 'Content-Length': 1000 }).write(LARGE, () => response.destroy());

async function screenFor(files, options) {
  const server = await webServer({ 'index.smil': playlistOf('a.png'), 'a.png': SMALL, ...files }, options);
  const store = volatileStore();
  const { signal } = new AbortController();
  async function check(observer) {
    const playlist = await downloadPlaylist(`${server.url}index.smil`, signal);
    const { document } = await readPlaylist(playlist.bytes, { url: playlist.url });
    return update(store, playlist, document, signal, observer);
  }
  return { server, store, check, fileOf: (release, name) => release.files[server.url + name] };
}

test('a release holds each file with its facts, and progress rises to the whole', async () => {
  const { store, check, fileOf } = await screenFor({
    'index.smil': playlistOf('a.png', 'b.png', 'a.png'),
    'b.png': LARGE,
  });
  const fractions = [];
  const release = await check({ onProgress: ({ fraction }) => fractions.push(fraction) });

  expect(await store.current()).toBe(release);
  expect(fileOf(release, 'b.png')).toMatchObject({ sizeBytes: LARGE.length, facts: { kind: 'image', width: 8 } });
  expect(Buffer.from(await (await store.read(fileOf(release, 'a.png').key)).arrayBuffer())).toEqual(SMALL);
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test('an unchanged file is not fetched again', async () => {
  const { server, check } = await screenFor();
  expect(playTheSame(await check(), await check())).toBe(true);
  expect(server.requests.filter((request) => request.endsWith('a.png'))).toEqual(['GET a.png', 'HEAD a.png']);
});

test.each([true, false])('a replaced file is noticed, and only that (validators: %s)', async (etags) => {
  const { server, check, fileOf } = await screenFor({}, { etags });
  const first = await check();
  expect(playTheSame(first, await check())).toBe(true);

  server.files['a.png'] = LARGE;
  const second = await check();
  expect(playTheSame(first, second)).toBe(false);
  expect(fileOf(second, 'a.png').facts.width).toBe(8);
});

test("a replaced file's body outlasts the swap, and goes with the next update", async () => {
  const { server, store, check, fileOf } = await screenFor();
  const { key } = fileOf(await check(), 'a.png');
  server.files['a.png'] = LARGE;
  await check();
  expect(await store.read(key)).toBeDefined();
  await check();
  expect(await store.read(key)).toBeUndefined();
});

const FAILURES = [
  ['a 404', answering(404), 'missing'],
  ['a 503', answering(503), 'unreachable'],
  ['a download that breaks off', breakingOff, 'unreachable'],
  ['a login page', '<html>Please log in</html>', 'not-media'],
];

test.each(FAILURES)('%s does not replace a good copy', async (_name, answer) => {
  const { server, check } = await screenFor();
  const first = await check();
  server.files['a.png'] = answer;
  expect(playTheSame(first, await check())).toBe(true);
});

test.each(FAILURES)('%s is recorded, and the file is asked for again', async (_name, answer, failure) => {
  const { server, check, fileOf } = await screenFor({ 'a.png': answer });
  const release = await check();
  expect(fileOf(release, 'a.png')).toMatchObject({ failure });
  expect(awaitsFiles(release)).toBe(failure === 'unreachable');

  server.files['a.png'] = SMALL;
  expect(fileOf(await check(), 'a.png')).toMatchObject({ facts: { kind: 'image' } });
});

test('a response that never ends is left out, and given up after one long try', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const live = (response) => {
    const timer = setInterval(() => {
      vi.advanceTimersByTime(20_000);
      response.write(SMALL);
    }, 1);
    response.on('close', () => clearInterval(timer));
  };
  const { check, fileOf } = await screenFor({ 'index.smil': playlistOf('live', 'a.png', 'rtsp://127.0.0.1/a'), live });

  const first = await check();
  expect(fileOf(first, 'a.png')).toMatchObject({ facts: { kind: 'image' } });
  expect(fileOf(first, 'live')).toMatchObject({ failure: 'unreachable', reason: expect.stringContaining('not end') });
  expect(awaitsFiles(await check())).toBe(false);
});

test('a slow file of unstated length arrives at the second try', async () => {
  // Each look at the clock finds it 16 s on.
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => clock.mock.calls.length * 16_000);
  onTestFinished(() => clock.mockRestore());
  const { check, fileOf } = await screenFor({ 'a.png': (response) => response.write(LARGE, () => response.end()) });

  expect(awaitsFiles(await check())).toBe(true);
  expect(fileOf(await check(), 'a.png')).toMatchObject({ facts: { width: 8 } });
});

test('if the network goes in mid-update, the current release stands', async () => {
  const { server, store, check } = await screenFor();
  const first = await check();
  server.files['index.smil'] = playlistOf('b.png');
  server.files['b.png'] = () => server.stop();
  await expect(check()).rejects.toThrow('cannot be reached');
  expect(await store.current()).toBe(first);
});

test('relative URLs follow a redirected playlist', async () => {
  const { check, fileOf } = await screenFor({
    'index.smil': (response) => response.writeHead(302, { Location: 'new/index.smil' }).end(),
    'new/index.smil': playlistOf('a.png'),
    'new/a.png': LARGE,
  });
  expect(fileOf(await check(), 'new/a.png').facts.width).toBe(8);
});

test('a record that is damaged or of another format is no release', async () => {
  const release = await (await screenFor()).check();
  expect(isRelease(structuredClone(release))).toBe(true);
  for (const record of [undefined, null, 'x', {}, { ...release, format: 2 }, { ...release, playlist: {} }]) {
    expect(isRelease(record)).toBe(false);
  }
});

test('a release holds every branch, and the files of nested playlists', async () => {
  const { server, check } = await screenFor({
    'index.smil': smil('<switch><img src="a.png"/><ref src="in/more.smil"/></switch>'),
    'in/more.smil': smil('<img src="b.png"/><ref src="more.smil"/>'),
    'in/b.png': LARGE,
  });
  expect(Object.keys((await check()).files)).toEqual(
    ['a.png', 'in/more.smil', 'in/b.png'].map((name) => expect.stringContaining(server.url)),
  );
});
