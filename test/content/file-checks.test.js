// How, and how often, a server is asked whether a file has changed.

import { expect, test, vi } from 'vitest';
import { pollDelayMs } from '../../src/content/update/retry-delays.ts';
import { playTheSame } from '../../src/content/update/sameness.ts';
import { answering, served } from '../fixtures/serve-file.js';
import { smil } from '../fixtures/sites.js';
import { LARGE, padded, SMALL, updaterFor } from './support/updater.js';

const ALMOST_1 = 0.999999;
const withMeta = (meta, attributes = '', content = '') =>
  smil(`<img src="a.png" dur="5s" ${attributes}>${content}</img>`, { head: `<meta http-equiv="Refresh" ${meta}/>` });

test.each([
  [1, [1, 2, 4, 4]],
  [60, [60, 120, 240, 240]],
  [100, [100, 200, 300, 300]],
  [290, [290, 300, 300, 300]],
  [3600, [3600, 3600, 3600, 3600]],
])('an interval of %i s backs off as %j, give or take a tenth', (intervalS, expected) => {
  const capMs = Math.min(4 * intervalS, 300) * 1000;
  for (const [failures, seconds] of expected.entries()) {
    const [least, most] = [0, ALMOST_1].map((random) => pollDelayMs(intervalS * 1000, failures, random));
    expect(least).toBeGreaterThanOrEqual(Math.max(intervalS * 1000, seconds * 900));
    expect(most).toBeGreaterThan(least);
    expect(most).toBeLessThanOrEqual(seconds * 1100);
    if (failures > 0 && capMs > intervalS * 1000) expect(most).toBeLessThanOrEqual(capMs);
  }
});

test('an unchanged playlist and file cost one conditional request each, and no write', async () => {
  const { store, check, exchanges } = await updaterFor();
  const first = await check();
  const commit = vi.spyOn(store, 'commit');
  expect(playTheSame(first, await check())).toBe(true);
  for (const name of ['index.smil', 'a.png']) expect(exchanges(name)).toEqual(['GET 200', 'GET 304']);
  expect(commit).not.toHaveBeenCalled();
});

test.each([
  ['an ETag', {}],
  ['no validators', { etags: false }],
  ['no validators and no HEAD', { etags: false, head: false }],
  ['no regard for conditions', { conditions: false }],
  ['no regard for conditions and no HEAD', { conditions: false, head: false }],
])('with %s, a replaced file is noticed, and only that', async (_name, options) => {
  const { server, store, check, bytesOf } = await updaterFor({ 'a.png': padded(200_000) }, options);
  const first = await check();
  const append = vi.spyOn(store.bodies, 'append');
  for (let poll = 0; poll < 3; poll++) expect(playTheSame(first, await check())).toBe(true);
  expect(append).not.toHaveBeenCalled();

  const lastByteChanged = Buffer.concat([padded(199_999), Buffer.of(255)]);
  for (const content of [lastByteChanged, padded(150_000), padded(180_000)]) {
    server.files['a.png'] = content;
    expect((await bytesOf(await check(), 'a.png')).equals(content)).toBe(true);
  }
});

test("an older file put in a newer one's place is noticed by its date", async () => {
  const { server, check, fileOf, exchanges } = await updaterFor({
    'a.png': served(SMALL, { etags: false, modified: '2026-02-01' }),
  });
  for (let poll = 0; poll < 3; poll++) await check();
  expect(exchanges('a.png')).toEqual(['GET 200', 'GET 304', 'HEAD 200']);
  server.files['a.png'] = served(LARGE, { etags: false, modified: '2026-01-01' });
  await check();
  expect(fileOf(await check(), 'a.png').facts.width).toBe(8);
});

test('a redirect to another file is noticed, though both have the same date', async () => {
  const dated = (content) => served(content, { etags: false, modified: '2026-01-01' });
  const { server, check, fileOf } = await updaterFor({
    'a.png': answering(302, { Location: '1.png' }),
    '1.png': dated(SMALL),
    '2.png': dated(LARGE),
  });
  await check();
  server.files['a.png'] = answering(302, { Location: '2.png' });
  expect(fileOf(await check(), 'a.png').facts.width).toBe(8);
});

test('a large file with no validators is compared seldom, and in between only its length is', async () => {
  const { server, check, fileOf, exchanges } = await updaterFor(
    { 'index.smil': withMeta('content="1"'), 'a.png': padded(1_000_000) },
    { etags: false },
  );
  for (const afterMs of [0, 1000, 1000, 8000, 1000]) await check(afterMs);
  expect(exchanges('a.png')).toEqual(['GET 200', 'GET 200', 'HEAD 200', 'HEAD 200', 'GET 200']);
  server.files['a.png'] = LARGE;
  expect(fileOf(await check(1000), 'a.png').facts.width).toBe(8);
});

test('a large file that is not media is not fetched again at every poll', async () => {
  const { server, check, fileOf, exchanges } = await updaterFor({ 'a.png': Buffer.alloc(1_000_000, 1) });
  await check();
  expect(fileOf(await check(1000), 'a.png').failure).toBe('not-media');
  expect(exchanges('a.png')).toEqual(['GET 200', 'HEAD 200']);
  server.files['a.png'] = LARGE;
  expect(fileOf(await check(2000), 'a.png').facts.width).toBe(8);
});

test.each([
  ['content="10"', '', '', 6],
  ['contentRefresh="30" smilFileRefresh="10"', '', '', 2],
  ['content="10" onlySmilUpdate="true"', '', '', 0],
  ['content="10"', 'updateCheckInterval="20"', '', 3],
  ['content="10" onlySmilUpdate="true"', '', '<param name="cacheControl" value="noCache"/>', 6],
])('with %s %s%s a file is checked %i times a minute', async (meta, attributes, content, count) => {
  const { check, exchanges } = await updaterFor({ 'index.smil': withMeta(meta, attributes, content) });
  for (let poll = 0; poll <= 6; poll++) await check(10_000);
  expect(exchanges('a.png')).toEqual(['GET 200', ...Array(count).fill('GET 304')]);
});

test('files that are due more often than the playlist get rounds of their own', async () => {
  const { run } = await updaterFor({ 'index.smil': withMeta('contentRefresh="5" smilFileRefresh="600"') });
  expect((await run(0)).againAtMs).toBe(5000);
});

test('updateCheckUrl is asked in place of the file', async () => {
  const { server, check, fileOf, exchanges } = await updaterFor({
    'index.smil': withMeta('content="60"', 'updateCheckUrl="version"'),
    version: '1',
  });
  await check();
  server.files['a.png'] = LARGE;
  expect(fileOf(await check(), 'a.png').facts.width).toBe(4);
  server.files.version = '2';
  expect(fileOf(await check(), 'a.png').facts.width).toBe(8);
  expect(exchanges('a.png')).toEqual(['GET 200', 'GET 200']);
});

test('with updateMechanism="location", only a new target is a new version', async () => {
  const { server, check, fileOf } = await updaterFor({
    'index.smil': withMeta('content="60" updateMechanism="location"'),
    'a.png': answering(302, { Location: '1.png?signed=1' }),
    '1.png': SMALL,
    '2.png': LARGE,
  });
  await check();
  Object.assign(server.files, { 'a.png': answering(302, { Location: '1.png?signed=2' }), '1.png': LARGE });
  expect(fileOf(await check(), 'a.png').facts.width).toBe(4);
  server.files['a.png'] = answering(302, { Location: '2.png' });
  expect(fileOf(await check(), 'a.png').facts.width).toBe(8);
});

test('updateContentOnHttpStatus fetches a file whose validators lie', async () => {
  const lying = (content) => (response) => response.writeHead(200, { ETag: '"1"' }).end(content);
  const { server, check, fileOf } = await updaterFor({
    'index.smil': withMeta('content="60" updateContentOnHttpStatus="205"', 'updateCheckUrl="version"'),
    'a.png': lying(SMALL),
    version: '1',
  });
  await check();
  Object.assign(server.files, { 'a.png': lying(LARGE), version: answering(205) });
  expect(fileOf(await check(), 'a.png').facts.width).toBe(8);
});

test.each([
  ['skipContentOnHttpStatus="403,404"', '', 'a.png', 404, true],
  ['skipContentOnHttpStatus="403"', '', 'a.png', 404, false],
  ['skipContentOnHttpStatus="503"', '', 'a.png', 503, false],
  ['', 'allowLocalFallback="false"', 'a.png', 503, true],
  ['skipPlaybackOnHttpStatus="410"', 'playCheckUrl="gate"', 'gate', 410, true],
  ['skipPlaybackOnHttpStatus="410"', 'playCheckUrl="gate"', 'gate', 503, false],
  ['skipPlaybackOnHttpStatus="410"', 'playCheckUrl="gate" playCheckSkipOnError="true"', 'gate', 503, true],
])('with %s %s, while %s answers %i, the file is withheld: %s', async (meta, attributes, name, status, isWithheld) => {
  const { server, run } = await updaterFor({ 'index.smil': withMeta(`content="1" ${meta}`, attributes), gate: SMALL });
  const first = await run();
  server.files[name] = answering(status);
  const { release, withheld } = await run();
  expect(Object.keys(withheld)).toEqual(isWithheld ? [`${server.url}a.png`] : []);
  expect(playTheSame(first.release, release)).toBe(true);

  server.files[name] = SMALL;
  expect((await run()).withheld).toEqual({});
});

test('timeOut bounds the wait for a server that never answers', async () => {
  const { server, clock, check } = await updaterFor({ 'index.smil': withMeta('content="60" timeOut="20"') });
  const first = await check();
  server.files['a.png'] = () => clock.advance(20);
  expect(playTheSame(first, await check())).toBe(true);
}, 8000);
