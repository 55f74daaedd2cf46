import { expect, onTestFinished, test, vi } from 'vitest';
import { MediaPool } from '../../src/media/pool.ts';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';

const SIZE = { width: 80, height: 180 };
const requestFor = (kind, url) => ({ cue: { kind, url, key: url }, box: SIZE, size: SIZE });

/** A pool whose files all have these facts. `events` gets what it tells its observer. */
function poolOf(facts, loadPage) {
  const [clock, log, events] = [fakeClock(), fakeLog(), []];
  const files = { playableFactsOf: () => facts, open: async () => new Blob(), versionOf: String, routeOf: String };
  const pool = new MediaPool(
    { files, pages: { load: loadPage }, clock, log },
    {
      onLoad: (url) => events.push(`loaded ${url}`),
      onFailure: (url, { code = 'no code' }) => events.push(`${code} ${url}`),
      onChange() {},
    },
  );
  onTestFinished(() => pool.releaseAll());
  return { pool, clock, log, events };
}

test('a collage on a slow device is not blamed for the time that its photos wait for their turn', async () => {
  const { pool, clock, events } = poolOf({ kind: 'image', mimeType: 'image/jpeg', width: 4000, height: 3000 });
  const decode = vi.fn(() => new Promise((resolve) => clock.after(10_000, () => resolve(new ImageBitmap()))));
  vi.stubGlobal('createImageBitmap', decode);
  vi.stubGlobal(
    'ImageBitmap',
    class {
      close() {}
    },
  );
  onTestFinished(() => vi.unstubAllGlobals());

  const photos = [...'abcd'].map((url) => requestFor('image', url));
  pool.keepOnly(photos);
  await clock.advance(0);
  for (const count of [1, 2, 3, 4]) {
    expect(decode).toHaveBeenCalledTimes(count);
    await clock.advance(10_000);
  }
  expect(events).toEqual(['loaded a', 'loaded b', 'loaded c', 'loaded d']);
  expect(photos.map((photo) => pool.surfaceOf(photo))).not.toContain(undefined);
});

test('a page that never loads times out after 15 s, though it is no longer requested, and leaves no timer', async () => {
  const { pool, clock, events } = poolOf({ kind: 'unknown' }, () => new Promise(() => {}));
  expect(pool.isLoading(requestFor('page', 'hung'))).toBe(true);
  pool.keepOnly([]);
  await clock.advance(14_999);
  expect(events).toEqual([]);
  await clock.advance(1);
  expect([events, clock.timerCount()]).toEqual([['media/timed-out hung'], 0]);
});

test('a bug in a loader fails the medium, and is logged with its stack', async () => {
  const { pool, clock, log, events } = poolOf({ kind: 'unknown' }, async () => undefined.bug);
  pool.keepOnly([requestFor('page', 'a')]);
  await clock.advance(0);
  expect(events).toEqual(['no code a']);
  expect(log.entries).toEqual([expect.stringMatching(/^warn: Could not play a\.\nTypeError.*\n +at /)]);
});

test.each(['brush', 'blank', 'playlist'])('a %s has nothing to load', (kind) => {
  expect(poolOf({ kind: 'unknown' }).pool.isLoading(requestFor(kind, 'a'))).toBe(false);
});

test('in a hidden page, where no stream loads, a loop does not leave a connection open in each pass', async () => {
  const connections = [];
  vi.stubGlobal('document', { hidden: true });
  vi.stubGlobal('fetch', (_url, { signal }) => new Promise(() => connections.push(signal)));
  onTestFinished(() => vi.unstubAllGlobals());
  const { pool, clock, events } = poolOf({ kind: 'stream' });

  for (let key = 0; key < 20; key++) {
    pool.keepOnly([{ ...requestFor('video'), cue: { kind: 'video', url: 'live', key } }]);
    await clock.advance(10_000);
  }
  expect(connections).toHaveLength(20);
  expect(connections.filter(({ aborted }) => !aborted)).toHaveLength(1);
  expect(events).toEqual([]);
});
