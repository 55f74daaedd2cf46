// From a change on the server to the screen: downloading, retrying, holding back and switching.

import { expect, test } from 'vitest';
import { smil } from '../fixtures/sites.js';
import { deviceWith, looping, picturesOf, playing, polled } from './support/device.js';
import { PICTURES } from './support/fake-screen.js';
import { answering, delayed, served } from './support/fake-server.js';

const { red, green, blue } = PICTURES;

test('a first download reports its progress, and plays when it is whole', async () => {
  const { page, server, advance } = await playing({ 'index.smil': looping('a.png', 'b.png'), 'b.png': delayed(blue) });
  expect(page.content.status).toMatchObject({ release: null, progress: { doneFiles: 1, totalFiles: 2 } });
  expect(page.film).toEqual([]);

  server.files['b.png'].send();
  await advance(0);
  expect(page.content.status).toMatchObject({ release: { files: 2, bytes: red.length + blue.length }, progress: null });
  expect(page.content.files.map(({ src }) => src).sort()).toEqual(['a.png', 'b.png']);
  expect(page.film).toEqual(['red']);
});

test("a playlist's own loading screen plays during the first download, and is not started again after it", async () => {
  const { page, server, advance } = await playing({
    'index.smil': smil(`<par>
      <seq end="__prefetchEnd.endEvent"><img src="a.png" dur="indefinite"/></seq>
      <seq><prefetch src="b.png"/><seq id="__prefetchEnd" dur="0.1s"/></seq>
      <par begin="__prefetchEnd.endEvent"><img src="b.png" dur="1h"/></par>
    </par>`),
    'b.png': delayed(blue),
  });
  const stateOfLate = () => page.screen.files.factsOf({ url: `${server.url}b.png` }).state;
  expect([page.film, stateOfLate(), page.isOfflineReady()]).toEqual([['red'], 'pending', false]);

  server.files['b.png'].send();
  await advance(0);
  expect([page.screen.starts, stateOfLate(), page.isOfflineReady()]).toEqual([1, 'ready', true]);
});

test('a missing file is retried after 1 s and then less often, and plays when it comes', async () => {
  const { page, server, advance } = await playing({
    'index.smil': polled(picturesOf('late.png', 'a.png'), 'content="600"'),
  });
  expect(page.faults()).toMatchObject([{ code: 'media/missing', src: 'late.png' }]);
  await advance(20_000);
  server.files['late.png'] = blue;
  await advance(20_000);
  expect(server.requestsFor('late.png').map(({ atMs }) => atMs / 1000)).toEqual([0, 1, 3, 7, 15, 31]);
  expect([page.film, page.faults()]).toEqual([['red', 'blue'], []]);
  expect(page.screen).toMatchObject({ starts: 1, rereads: 0 });
});

test('a late file that would get no other turn makes the screen read the playlist again', async () => {
  const { page, server, advance } = await playing({
    'index.smil': polled(`<par><img src="logo.png" dur="indefinite"/><seq>${picturesOf('a.png')}</seq></par>`),
  });
  server.files['logo.png'] = green;
  await advance(2000);
  expect(page.screen).toMatchObject({ starts: 1, rereads: 1 });
});

test('a replaced file is swapped in between two items, and its old body is kept until then', async () => {
  const { page, server, advance, bodies } = await playing();
  page.screen.itemMs = 5000;
  server.files['a.png'] = blue;
  await advance(5500);
  await page.screen.paint();
  expect([page.film, bodies().size]).toEqual([['red'], 2]);
  await advance(2000);
  expect([page.film, bodies().size, page.screen.starts]).toEqual([['red', 'blue'], 1, 1]);
});

test('of two replacements within one item, only the later is shown', async () => {
  const { page, server, advance } = await playing();
  page.screen.itemMs = 5000;
  server.files['a.png'] = green;
  await advance(1000);
  server.files['a.png'] = blue;
  await advance(10_000);
  expect(page.film).toEqual(['red', 'blue']);
});

test('with an anchor, a replaced file starts the playlist again, so that the clock decides the place', async () => {
  const { page, server, advance } = await playing({}, { isAnchored: true });
  server.files['a.png'] = blue;
  await advance(1500);
  expect([page.film, page.screen.starts]).toEqual([['red', 'blue'], 2]);
});

test('a replaced file is noticed on a server that sends no validators', async () => {
  const plain = (content) => served(content, { etags: false });
  const { page, server, advance } = await playing({ 'index.smil': plain(looping('a.png')), 'a.png': plain(red) });
  server.files['a.png'] = plain(blue);
  await advance(1500);
  expect([page.film, page.screen.starts]).toEqual([['red', 'blue'], 1]);
});

test('a changed nested playlist is played, with its new files', async () => {
  const { page, server, advance } = await playing({
    'index.smil': polled('<ref src="inner.smil"/>'),
    'inner.smil': looping('a.png'),
  });
  server.files['inner.smil'] = looping('b.png');
  await advance(1500);
  expect(page.film).toEqual(['red', 'blue']);
});

test('a file that stays missing holds a release back for 10 s, and the fault says so', async () => {
  const { page, server, advance } = await playing();
  server.files['index.smil'] = looping('b.png', 'gone.png');
  await advance(10_900);
  expect(page.faults()).toMatchObject([{ code: 'playlist/held-back', message: expect.stringContaining('gone.png') }]);
  expect(page.screen.starts).toBe(1);
  await advance(600);
  expect(page.film).toEqual(['red', 'blue']);
  expect(page.faults()).toMatchObject([{ code: 'media/missing', src: 'gone.png' }]);
});

test('a held-back playlist that is withdrawn takes its fault with it', async () => {
  const { page, server, advance } = await playing();
  server.files['index.smil'] = looping('gone.png');
  await advance(60_000);
  expect(page.faults()).toMatchObject([{ code: 'playlist/held-back' }]);
  server.files['index.smil'] = looping('a.png');
  await advance(1000);
  expect([page.film, page.faults(), page.screen.starts]).toEqual([['red'], [], 1]);
});

test('a download that stands still does not keep a newer playlist waiting', async () => {
  const { page, server, advance } = await playing({ 'slow.png': served(green, { stallAfter: 50 }) });
  server.files['index.smil'] = looping('slow.png');
  await advance(1000);
  expect(server.requestsFor('slow.png')).toHaveLength(1);
  server.files['index.smil'] = looping('b.png');
  await advance(1500);
  expect(page.film).toEqual(['red', 'blue']);
});

test('a playlist that differs at every poll interrupts a slow download only three times', async () => {
  const { clock, server, open, advance } = deviceWith();
  const page = await open();
  let revision = 0;
  server.files['index.smil'] = (request) => served(polled(`<img src="b.png" dur="${++revision}s"/>`))(request);
  server.files['b.png'] = (request) =>
    new Promise((resolve) => clock.after(2500, () => resolve(served(blue)(request))));
  await advance(15_000);
  expect(server.requestsFor('b.png').findIndex(({ status }) => status === 200)).toBe(3);
  expect(page.film).toEqual(['red', 'blue']);
});

test('a file is skipped while its server withholds it', async () => {
  const { page, server, advance } = await playing({
    'index.smil': polled(picturesOf('a.png', 'b.png'), 'content="1" skipContentOnHttpStatus="403"'),
  });
  server.files['a.png'] = answering(403);
  await advance(1500);
  expect(page.faults()).toMatchObject([{ code: 'media/withheld', src: 'a.png' }]);
  server.files['a.png'] = red;
  await advance(1000);
  expect([page.film, page.faults()]).toEqual([['red', 'blue', 'red'], []]);
  expect(server.downloadsOf('a.png').filter(({ headers }) => headers.has('If-None-Match'))).toEqual([]);
});
