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

test('an endless chain of playlists is followed only so far', () => {
  const allowList = new AllowList('0', fakeClock());
  for (let n = 0; n <= MAX_LISTINGS; n++) allowList.learn(`${n}`, names({ [n + 1]: 'playlist' }));
  expect([allowList.hasRead(`${MAX_LISTINGS - 1}`), allowList.hasRead(`${MAX_LISTINGS}`)]).toEqual([true, false]);
});
