// When the playlist is requested, and what a bad answer does.

import { expect, test, vi } from 'vitest';
import { deviceWith, looping, picturesOf, playing, polled } from './support/device.js';
import { answering, served, silent } from './support/fake-server.js';

const every = (seconds) => ({ 'index.smil': polled(picturesOf('a.png'), `content="${seconds}"`) });
/** One poll may be several requests, since a fetch that fails is repeated with fewer headers. */
const pollSeconds = (server) => [...new Set(server.requestsFor('index.smil').map(({ atMs }) => atMs / 1000))];

test('an unchanged playlist is polled at its interval, conditionally, and is never started again', async () => {
  const { page, server, advance } = await playing(every(30));
  await advance(100_000);
  expect(pollSeconds(server)).toEqual([0, 30, 60, 90]);
  expect(server.log.slice(2).map(({ status }) => status)).toEqual(Array(6).fill(304));
  expect(page.screen.starts).toBe(1);
  expect(page.content.status.checkedAt).toBe('2030-06-01T12:01:30.000Z');
});

test('failures double the interval up to four times its length, and one success ends that', async () => {
  const { server, advance } = await playing(every(30));
  server.isDown = true;
  await advance(250_000);
  server.isDown = false;
  await advance(100_000);
  // The longest wait leaves a tenth of its 120 s for jitter.
  expect(pollSeconds(server)).toEqual([0, 30, 90, 198, 306, 336]);
});

test('an empty screen asks again after 1 s, and then at least every 10 s', async () => {
  const { server, open, advance } = deviceWith();
  server.isDown = true;
  const page = await open();
  await advance(40_000);
  expect(pollSeconds(server)).toEqual([0, 1, 3, 7, 15, 25, 35]);
  expect(page.faults()).toMatchObject([{ code: 'playlist/unreachable' }]);

  server.isDown = false;
  await advance(5000);
  expect([page.film, page.faults()]).toEqual([['red'], []]);
});

test('a playlist with nothing to play is polled as urgently, whatever its interval', async () => {
  const { server, advance } = await playing({ 'index.smil': polled('', 'content="3600"') });
  await advance(8000);
  expect(pollSeconds(server)).toEqual([0, 1, 3, 7]);
});

test("a server's push cuts the wait short, but a flood of them makes one poll a second", async () => {
  const { page, server, advance } = await playing(every(600));
  await advance(5000);
  for (let n = 0; n < 8; n++) {
    page.content.pollNow();
    await advance(250);
  }
  await advance(601_000);
  expect(pollSeconds(server)).toEqual([0, 5, 6, 7, 607]);
});

test('the network coming back cuts the wait short', async () => {
  const { server, advance, goOnline } = await playing(every(600));
  await advance(5000);
  await goOnline();
  await advance(600_000);
  expect(pollSeconds(server)).toEqual([0, 5, 605]);
});

test.each([
  ['a playlist that is cut off', looping('b.png').slice(0, -20), 'unreadable', 'Line 1'],
  ['a login page', '<!doctype html><html><form>Please log in</form></html>', 'unreadable', 'login'],
  ['an empty file', '', 'unreadable', 'Line 1'],
  ['a 503', answering(503), 'unreachable', '503'],
  ['a 404', answering(404), 'unreachable', '404'],
  ['a download that breaks off', served(looping('b.png'), { cutAfter: 100 }), 'unreachable', 'broke off'],
  ['a failed fetch, as a redirect loop gives', () => Promise.reject(new TypeError()), 'unreachable', 'redirects'],
  ['silence', silent, 'unreachable', 'stopped answering'],
])('%s changes nothing on the screen, and the next good answer does', async (_name, answer, code, words) => {
  const { page, server, advance } = await playing({
    'index.smil': polled(picturesOf('a.png'), 'content="1" timeOut="3000"'),
  });
  server.files['index.smil'] = answer;
  await advance(4000);
  expect(page.faults()).toMatchObject([{ code: `playlist/${code}`, message: expect.stringContaining(words) }]);
  expect([page.film, page.screen.starts]).toEqual([['red'], 1]);

  server.files['index.smil'] = looping('b.png');
  await advance(5000);
  expect([page.film, page.faults(), page.isOfflineReady()]).toEqual([['red', 'blue'], [], true]);
});

test('a bug is logged with its stack, does not stop the polling, and is a fault only while it lasts', async () => {
  const { page, server, advance } = await playing();
  const environment = vi.spyOn(page.screen, 'environment').mockImplementation(() => null.broken);
  server.files['index.smil'] = looping('b.png');
  await advance(1000);
  expect(page.faults()).toMatchObject([{ code: 'player/error', message: expect.stringContaining('broken') }]);
  expect(page.log.entries.at(-1)).toMatch(/^error: Unexpected error while polling.*playlist-poller\.ts/s);

  environment.mockRestore();
  await advance(3000);
  expect([page.film, page.faults()]).toEqual([['red', 'blue'], []]);
});

test('once it is stopped, even in mid-download, it sends no request and leaves no timer', async () => {
  const { page, server, clock, advance } = await playing({ 'b.png': silent });
  server.files['index.smil'] = looping('b.png');
  await advance(1500);
  await page.close();
  const requestCount = server.log.length;
  expect([clock.timerCount(), page.faults()]).toEqual([0, []]);
  await advance(60_000);
  expect(server.log).toHaveLength(requestCount);
});
