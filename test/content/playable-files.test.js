import { expect, test } from 'vitest';
import { PlayableFiles } from '../../src/content/playable-files.ts';
import { ReleaseContents } from '../../src/content/release-contents.ts';
import { readPlaylist } from '../../src/smil/read.ts';
import { sourcesOf } from '../../src/smil/sources.ts';
import { smil } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';

const BASE = 'https://server.invalid/';
const A = `${BASE}a.png`;
const MISSING = { failure: 'missing', reason: 'the server answered 404' };
const picture = (key, width = 4) => ({ key, facts: { kind: 'image', mimeType: 'image/png', width, height: width } });
const read = async (body) => (await readPlaylist(new TextEncoder().encode(smil(body)), { url: BASE })).document;
const codesOf = ({ faults }) => faults.all.map(({ code }) => code);

async function filesFor(body, stored, options) {
  const [clock, document] = [fakeClock(), await read(body)];
  const files = new PlayableFiles(document, ReleaseContents.of({ isDurable: true }, stored), { clock, ...options });
  return { clock, files, states: () => sourcesOf(document).map(({ source }) => files.factsOf(source).state) };
}

test('a file that fails to play is tried again after 30 s, and at doubling intervals up to 10 minutes', async () => {
  const { clock, files, states } = await filesFor('<img src="a.png" dur="5s"/>', { [A]: picture('1') });
  for (const seconds of [30, 60, 120, 240, 480, 600, 600]) {
    files.reject(A, new Error('no memory'));
    await clock.advance(seconds * 1000 - 1);
    expect(states()).toEqual(['failed']);
    await clock.advance(1);
    expect([states(), codesOf(files), files.hasNothingToPlay]).toEqual([['ready'], ['media/decode-failed'], true]);
  }
  files.accept(A);
  expect([codesOf(files), files.hasNothingToPlay]).toEqual([[], false]);
});

test('a stream that fails is tried again every 5 s', async () => {
  const url = `${BASE}live.m3u8`;
  const { clock, files } = await filesFor('<video src="live.m3u8" dur="5s"/>', {
    [url]: { key: '1', facts: { kind: 'stream' } },
  });
  for (let failure = 0; failure < 3; failure++) {
    files.reject(url, new Error('gone'));
    expect(files.playableFactsOf(url)).toBeUndefined();
    await clock.advance(5000);
    expect(files.playableFactsOf(url)).toBeDefined();
  }
});

test('a replacement is tried at once', async () => {
  const { files, states } = await filesFor('<img src="a.png" dur="5s"/>', { [A]: picture('1') });
  files.reject(A, new Error('damaged'));
  expect(files.suspectUrls).toEqual([A]);
  files.contents.set(A, picture('2'));
  expect([states(), codesOf(files), files.suspectUrls]).toEqual([['ready'], [], []]);
});

test('a replacement that is too large stays skipped when the wait of the file before it is over', async () => {
  const { clock, files, states } = await filesFor('<img src="a.png" dur="5s"/>', { [A]: picture('1') });
  files.reject(A, new Error('damaged'));
  files.contents.set(A, picture('2', 40_000));
  await clock.advance(30_000);
  expect([states(), codesOf(files)]).toEqual([['failed'], ['media/too-large']]);
});

test.each([
  ['<img src="a.png" dur="10s"/>', false, 'failed'],
  ['<img src="a.png" dur="10s"/>', true, 'ready'],
  ['<video src="a.png"/>', true, 'failed'],
  ['<video src="a.png" clipEnd="15s"/>', true, 'ready'],
])('the missing file of %s, where keepsSlots is %s, is %s to the timeline', async (body, keepsSlots, state) => {
  const { files, states } = await filesFor(body, { [A]: MISSING }, { keepsSlots });
  expect([states(), files.playableFactsOf(A)]).toEqual([[state], undefined]);
});

test("a document's own faults go when another document is played", async () => {
  const { files } = await filesFor('', { [A]: picture('1') });
  expect([codesOf(files), files.hasNothingToPlay]).toEqual([['playlist/empty'], true]);
  files.setDocument(await read('<img src="a.png" dur="5s"/>'));
  expect([codesOf(files), files.hasNothingToPlay]).toEqual([[], false]);
});
