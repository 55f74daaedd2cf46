// A new release that lacks files, and files that go from the server.

import { expect, test } from 'vitest';
import { picturesOf, playing, polled } from './support/device.js';
import { PICTURES } from './support/fake-screen.js';
import { answering, silent } from './support/fake-server.js';

const { red, green } = PICTURES;
const MINUTE_MS = 60_000;
const codesOf = (page) => [...new Set(page.faults().map(({ code }) => code))];
const slowly = (...srcs) => polled(picturesOf(...srcs), 'content="300"');

/** Red plays, and a new playlist of green pictures appears, of which the last few fail. */
async function updatingTo(count, failingCount, answer = answering(503)) {
  const device = await playing({ 'index.smil': slowly('a.png') });
  const names = Array.from({ length: count }, (_, index) => `${index}.png`);
  for (const [index, name] of names.entries())
    device.server.files[name] = index < count - failingCount ? green : answer;
  device.server.files['index.smil'] = slowly(...names);
  await device.goOnline();
  return { ...device, names };
}

test.each([
  ['a 503', answering(503)],
  ['silence', silent],
])('a release that lacks more than a tenth of its files through %s waits for an hour', async (_name, answer) => {
  const { page, advance } = await updatingTo(9, 1, answer);
  await advance(59 * MINUTE_MS);
  expect([page.film, codesOf(page)]).toEqual([['red'], ['playlist/held-back']]);
  await advance(3 * MINUTE_MS);
  expect([page.film, codesOf(page)]).toEqual([['red', 'green'], ['media/unreachable']]);
});

test.each([
  ['a tenth of its files through a 503', [10, 1]],
  ['half of its files through a 404', [4, 2, answering(404)]],
])('a release that lacks %s waits for only 10 s', async (_name, update) => {
  const { page, advance } = await updatingTo(...update);
  await advance(11_000);
  expect(page.film).toEqual(['red', 'green']);
});

test('the release goes ahead as soon as its files come', async () => {
  const { page, server, advance } = await updatingTo(2, 1);
  await advance(20_000);
  server.files['1.png'] = green;
  await advance(20_000);
  expect([page.film, page.faults()]).toEqual([['red', 'green'], []]);
});

test('a restart plays the old release, and goes on with the same hour, however long the power was off', async () => {
  const { page, server, clock, open, advance } = await updatingTo(2, 1);
  await advance(40 * MINUTE_MS);
  await page.close();
  clock.setWallClock(clock.epochMs() + 600 * MINUTE_MS);
  server.isDown = true;
  const again = await open();
  server.isDown = false;
  await advance(20 * MINUTE_MS);
  expect([again.film, again.isOfflineReady()]).toEqual([['red'], true]);
  await advance(12 * MINUTE_MS);
  expect(again.film).toEqual(['red', 'green']);
});

test('a playlist that is withdrawn and comes back has a whole hour again', async () => {
  const { page, server, names, advance } = await updatingTo(2, 1);
  await advance(50 * MINUTE_MS);
  server.files['index.smil'] = slowly('a.png');
  await advance(5 * MINUTE_MS);
  server.files['index.smil'] = slowly(...names);
  await advance(50 * MINUTE_MS);
  expect(page.film).toEqual(['red']);
});

test.each([
  ['a 404', answering(404), '404'],
  ['a login page', '<!doctype html><html>Log in</html>', 'a.png'],
])('a file that turns into %s plays on, and is a fault until it is back', async (_name, answer, words) => {
  const { page, server, advance } = await playing();
  server.files['a.png'] = answer;
  await advance(5000);
  expect(page.faults()).toMatchObject([{ code: 'media/gone', src: 'a.png', message: expect.stringContaining(words) }]);
  server.files['a.png'] = red;
  await advance(5000);
  expect([page.film, page.faults(), page.screen.starts]).toEqual([['red'], [], 1]);
});

test('that fault is not for a 503, and goes with the playlist that names the file', async () => {
  const { page, server, advance } = await playing();
  server.files['a.png'] = answering(503);
  await advance(2000);
  expect(page.faults()).toEqual([]);
  delete server.files['a.png'];
  await advance(5000);
  expect(codesOf(page)).toEqual(['media/gone']);
  server.files['index.smil'] = slowly('b.png');
  await advance(2000);
  expect(page.faults()).toEqual([]);
});

test('a file that has failed to play leaves no timer once the player is stopped', async () => {
  const { page, server, clock } = await playing();
  page.screen.files.reject(`${server.url}a.png`, new Error('it would not decode'));
  await page.close();
  page.screen.files.reject(`${server.url}b.png`, new Error('it would not decode'));
  expect(clock.timerCount()).toBe(0);
});

test('these faults name a file without its signature', async () => {
  const { page, server, advance } = await playing({ 'index.smil': polled(picturesOf('a.png?token=secret')) });
  const messages = () => page.faults().map(({ message }) => message);
  delete server.files['a.png'];
  await advance(5000);
  expect(messages()).toEqual([expect.stringMatching(/^a\.png plays from its stored copy/)]);
  server.files['index.smil'] = polled(picturesOf('b.png?size=2&amp;token=secret'));
  server.files['b.png'] = answering(503);
  await advance(5000);
  expect(messages()).toEqual([expect.stringMatching(/b\.png\?size=2: the server answered 503$/)]);
});
