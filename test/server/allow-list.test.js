import { expect, test } from 'vitest';
import { MAX_LISTINGS } from '../../src/server/listing.ts';
import { AllowList } from '../../src/server/relay/allow-list.ts';
import { fakeClock } from '../support/fake-clock.js';

const names = (kinds) => Object.entries(kinds).map(([url, kind]) => ({ url, kind }));

test('a dropped stream and its segments are served for ten more minutes, and other files for none', async () => {
  const clock = fakeClock();
  const allowList = new AllowList('main', clock);
  const known = () => ['image', 'live', '1.ts', '2.ts'].filter((url) => allowList.find(url));
  allowList.learn('main', names({ image: 'image', live: 'manifest' }));
  allowList.learn('live', names({ '1.ts': 'segment' }));
  allowList.learn('live', names({ '2.ts': 'segment' }));
  await clock.advance(5 * 60_000);
  allowList.learn('main', []);
  expect(known()).toEqual(['live', '1.ts', '2.ts']);
  await clock.advance(5 * 60_000);
  expect(known()).toEqual(['live', '2.ts']);
  await clock.advance(5 * 60_000);
  allowList.learn('main', []);
  expect(known()).toEqual([]);
});

test('playlists that name only each other are forgotten, with where their files redirect to', () => {
  const allowList = new AllowList('main', fakeClock());
  allowList.learn('main', names({ a: 'playlist' }));
  allowList.learn('a', names({ b: 'playlist' }));
  allowList.learn('b', names({ a: 'playlist', image: 'image' }));
  allowList.alias('edge', 'image');
  expect(allowList.find('edge')).toEqual({ url: 'image', kind: 'image' });
  allowList.learn('main', []);
  expect(['a', 'b', 'image', 'edge'].filter((url) => allowList.find(url))).toEqual([]);
});

test('a file or a stream that is signed anew in each answer stays allowed, and nothing piles up', async () => {
  const clock = fakeClock();
  const allowList = new AllowList('main', clock);
  const answer = (n) => names({ [`a.png?id=1&token=${n}`]: 'image', [`live?token=${n}`]: 'manifest', plain: 'image' });
  allowList.learn('main', answer(0));
  allowList.learn('live?token=0', names({ '1.ts': 'segment' }));
  for (let n = 1; n <= 2 * MAX_LISTINGS; n++) allowList.learn('main', answer(n));
  await clock.advance(3_600_000);

  const allowed = ['a.png?id=1&token=0', 'live?token=0', '1.ts'];
  const refused = ['a.png?id=2&token=0', 'a.png?id=1', 'plain?token=0'];
  expect([...allowed, ...refused].filter((url) => allowList.find(url))).toEqual(allowed);
  expect([allowList.hasRead('live?token=0'), [...allowList.unread()]]).toEqual([false, []]);
});

test('playlists that differ only in their tokens stay apart', () => {
  const allowList = new AllowList('main', fakeClock());
  allowList.learn('main', names({ 'get?token=A': 'playlist', 'get?token=B': 'playlist' }));
  for (const name of 'AB') allowList.learn(allowList.find(`get?token=${name}`).url, names({ [name]: 'image' }));
  expect(['A', 'B'].filter((url) => allowList.find(url))).toEqual(['A', 'B']);
});

test('an address with a new stamp in each answer outlasts twenty answers, or ten minutes', async () => {
  const clock = fakeClock();
  const allowList = new AllowList('main', clock);
  for (let n = 0; n <= 30; n++) allowList.learn('main', names({ [`a.png?t=${n}`]: 'image' }));
  const known = () => [9, 10, 29, 30, 31].filter((n) => allowList.find(`a.png?t=${n}`));
  expect(known()).toEqual([10, 29, 30]);
  await clock.advance(10 * 60_000);
  expect(known()).toEqual([30]);
});

test('an endless chain of playlists is followed only so far', () => {
  const allowList = new AllowList('0', fakeClock());
  for (let n = 0; n <= MAX_LISTINGS; n++) allowList.learn(`${n}`, names({ [n + 1]: 'playlist' }));
  expect([allowList.hasRead(`${MAX_LISTINGS - 1}`), allowList.hasRead(`${MAX_LISTINGS}`)]).toEqual([true, false]);
});
