import { expect, test } from 'vitest';
import { HOLD_BACK_MS, HOLD_BACK_UNPLAYABLE_MS } from '../../src/content/update/hold-back.ts';
import { MAX_PLAYLIST_DEPTH } from '../../src/content/update/needed-files.ts';
import { newSignaturesIn, playTheSame } from '../../src/content/update/sameness.ts';
import { isRelease } from '../../src/offline/release.ts';
import { answering, served } from '../fixtures/serve-file.js';
import { smil } from '../fixtures/sites.js';
import { LARGE, playlistOf, SMALL, updaterFor } from './support/updater.js';

const namesIn = (files, { url }) => Object.keys(files).map((full) => full.replace(url, ''));

test('a release holds each file with its facts, and progress rises to the whole', async () => {
  const { check, current, fileOf, bytesOf } = await updaterFor({
    'index.smil': playlistOf('a.png', 'b.png', 'a.png'),
    'b.png': LARGE,
  });
  const fractions = [];
  const release = await check(0, { observer: { onProgress: ({ fraction }) => fractions.push(fraction) } });

  expect(await current()).toBe(release);
  expect(fileOf(release, 'b.png')).toMatchObject({ sizeBytes: LARGE.length, facts: { kind: 'image', width: 8 } });
  expect(await bytesOf(release, 'a.png')).toEqual(SMALL);
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test('a release holds every branch, and the files of nested playlists from where they were found', async () => {
  const { server, check } = await updaterFor({
    'index.smil': smil('<switch><img src="a.png"/><ref src="more.smil"/></switch>'),
    'more.smil': answering(302, { Location: 'in/more.smil' }),
    'in/more.smil': smil('<img src="b.png"/><ref src="../more.smil"/>'),
    'in/b.png': LARGE,
  });
  expect(namesIn((await check()).files, server)).toEqual(['a.png', 'more.smil', 'in/b.png']);
});

test('an endless chain of playlists is followed only so far', async () => {
  const chain = Array.from({ length: 30 }, (_, at) => [`${at}.smil`, smil(`<ref src="${at + 1}.smil"/>`)]);
  const { check } = await updaterFor({ ...Object.fromEntries(chain), 'index.smil': smil('<ref src="0.smil"/>') });
  expect(Object.keys((await check()).files)).toHaveLength(MAX_PLAYLIST_DEPTH + 1);
});

test('an address of no known kind is stored if it gives media, and left alone if it gives a page', async () => {
  const { check, fileOf, exchanges } = await updaterFor({
    'index.smil': smil('<ref src="one" dur="5s"/><ref src="two" dur="5s"/>'),
    one: LARGE,
    two: '<!doctype html><p>News',
  });
  await check();
  const release = await check();
  expect(fileOf(release, 'one').facts.width).toBe(8);
  expect(fileOf(release, 'two').failure).toBe('unneeded');
  expect(exchanges('two')).toEqual(['GET 200']);
});

test("a replaced file's body stays while it is on the screen, and no longer", async () => {
  const { server, store, check, fileOf } = await updaterFor();
  const first = await check();
  const { key } = fileOf(first, 'a.png');
  server.files['a.png'] = LARGE;
  await check();
  await check(60_000, { inUse: [first.files] });
  expect(await store.bodies.read(key)).toBeDefined();
  await check();
  expect(await store.bodies.read(key)).toBeUndefined();
});

const FAILURES = [
  ['a 404', answering(404), 'missing'],
  ['a 503', answering(503), 'unreachable'],
  ['a redirect loop', answering(302, { Location: 'a.png' }), 'unreachable'],
  ['a download that breaks off', served(LARGE, { cutAfter: 40, ranges: false }), 'unreachable'],
  ['a login page', '<html>Please log in</html>', 'not-media'],
];

test.each(FAILURES)('%s does not replace a good copy', async (_name, answer) => {
  const { server, check } = await updaterFor();
  const first = await check();
  server.files['a.png'] = answer;
  expect(playTheSame(first, await check())).toBe(true);
});

test.each(FAILURES)('%s is recorded, and the file is asked for again soon', async (_name, answer, failure) => {
  const { server, run, check, fileOf } = await updaterFor({ 'a.png': answer });
  const { release, againAtMs } = await run(0);
  expect(fileOf(release, 'a.png')).toMatchObject({ failure });
  expect(againAtMs).toBe(1000);

  server.files['a.png'] = SMALL;
  expect(fileOf(await check(1000), 'a.png')).toMatchObject({ facts: { kind: 'image' } });
});

test.each([
  ['text', '<text src="a.txt"/>', 'a.txt', 'Soup of the day'],
  ['nested playlist', '<ref src="a.smil"/>', 'a.smil', playlistOf('a.png')],
])('a login page does not replace a %s', async (_name, body, name, content) => {
  const { server, check } = await updaterFor({ 'index.smil': smil(body), [name]: content });
  const first = await check();
  server.files[name] = '<!DOCTYPE html><html><form>Please log in</form></html>';
  expect(playTheSame(first, await check())).toBe(true);
});

test('a new playlist waits for a file that is uploaded after it, and fetches the others only once', async () => {
  const { server, run, check, current, fileOf, exchanges } = await updaterFor({ 'b.png': LARGE });
  const first = await check();
  server.files['index.smil'] = playlistOf('b.png', 'c.png');
  const { release, obstacles } = await run();
  expect([release, await current()]).toEqual([undefined, first]);
  expect([...obstacles]).toEqual([[`${server.url}c.png`, { failure: 'missing', reason: 'the server answered 404' }]]);

  server.files['c.png'] = SMALL;
  expect(fileOf(await check(1000), 'c.png').facts.width).toBe(4);
  expect(exchanges('b.png')).toEqual(['GET 200']);
});

test('a file that stays missing holds back one release for a while, and no later one', async () => {
  const { server, check, fileOf } = await updaterFor();
  await check();
  server.files['index.smil'] = playlistOf('a.png', 'gone.png');
  expect(await check()).toBeUndefined();
  expect(await check(HOLD_BACK_MS - 1)).toBeUndefined();
  expect(fileOf(await check(1), 'gone.png').failure).toBe('missing');

  server.files['index.smil'] = playlistOf('gone.png', 'a.png');
  expect(await check(0)).toBeDefined();
});

test('a file in a branch that is not taken holds nothing back', async () => {
  const { server, check } = await updaterFor();
  await check();
  server.files['index.smil'] = smil('<switch><img src="a.png"/><img src="gone.png"/></switch>');
  expect(await check()).toBeDefined();
});

test('a playlist with none of its files is held back for a day', async () => {
  const { server, check } = await updaterFor();
  await check();
  server.files['index.smil'] = playlistOf('gone.png');
  await check();
  expect(await check(HOLD_BACK_UNPLAYABLE_MS - 1)).toBeUndefined();
  expect(await check(1)).toBeDefined();
});

test('if the network goes in mid-update, the current release stands', async () => {
  const { server, check, current } = await updaterFor();
  const first = await check();
  server.files['index.smil'] = playlistOf('a.png', 'b.png');
  server.files['b.png'] = answering(503);
  await check();
  server.files['b.png'] = () => server.stop();
  expect(await check(HOLD_BACK_MS)).toBeUndefined();
  expect(await current()).toBe(first);
});

test('files that are replaced together in the middle of a check arrive together', async () => {
  const names = ['a.png', 'b.png', 'c.png', 'd.png', 'e.png'];
  const all = (content) => Object.fromEntries(names.map((name) => [name, content]));
  const { server, check } = await updaterFor({ 'index.smil': playlistOf(...names), ...all(SMALL) });
  await check();
  server.files['e.png'] = (response) => {
    Object.assign(server.files, all(LARGE));
    response.end(LARGE);
  };
  expect(Object.values((await check()).files).map(({ facts }) => facts.width)).toEqual([8, 8, 8, 8, 8]);
});

test("a newer playlist's files are not given to the older one, unless the server never keeps still", async () => {
  const { server, check } = await updaterFor();
  await check();
  let turn = 0;
  server.files['a.png'] = LARGE;
  server.files['index.smil'] = (response) => response.end(smil(`<img src="a.png" dur="${++turn}s"/>`));
  expect(await check()).toBeUndefined();
  expect(await check()).toBeDefined();
});

test('relative URLs follow a redirected playlist', async () => {
  const { check, fileOf } = await updaterFor({
    'index.smil': answering(302, { Location: 'new/index.smil' }),
    'new/index.smil': playlistOf('a.png'),
    'new/a.png': LARGE,
  });
  expect(fileOf(await check(), 'new/a.png').facts.width).toBe(8);
});

test('a playlist is the same whatever its comments say, but not whatever its text does', async () => {
  const of = (text) => ({ url: 'http://127.0.0.1/', bytes: new TextEncoder().encode(text) });
  const isSame = async (a, b) => (await newSignaturesIn(of(a), of(b))) !== undefined;
  const ticker = (text) => smil(`<ticker dur="5s"><text><![CDATA[<!-- ${text} -->]]></text></ticker>`);
  expect(await isSame('<!-- 12:00 --><smil/>', '<!-- 12:01 --><smil/>')).toBe(true);
  expect(await isSame(ticker('a'), ticker('b'))).toBe(false);
  expect(await isSame('<smil><!-- a', '<smil/>')).toBe(false);
});

test('a record that is damaged or of another format is no release', async () => {
  const release = await (await updaterFor()).check();
  expect(isRelease(structuredClone(release))).toBe(true);
  const damages = [{ format: 2 }, { playlist: {} }, { files: { a: null } }, { files: { a: { key: 'k' } } }];
  for (const record of [undefined, null, 'x', {}, ...damages.map((damage) => ({ ...release, ...damage }))]) {
    expect(isRelease(record)).toBe(false);
  }
});
