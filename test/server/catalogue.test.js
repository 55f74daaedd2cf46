import { expect, test } from 'vitest';
import { MAX_LISTINGS } from '../../src/server/listing.ts';
import { Catalogue } from '../../src/server/relay/catalogue.ts';

const names = (kinds) => Object.entries(kinds).map(([url, kind]) => ({ url, kind }));

test('a dropped stream and its segments are given out for ten more minutes, and other files for none', () => {
  let nowMs = 0;
  const catalogue = new Catalogue('main', undefined, () => nowMs);
  const known = () => ['image', 'live', '1.ts', '2.ts'].filter((url) => catalogue.find(url));
  catalogue.learn('main', names({ image: 'image', live: 'manifest' }));
  catalogue.learn('live', names({ '1.ts': 'segment' }));
  catalogue.learn('live', names({ '2.ts': 'segment' }));
  nowMs = 5 * 60_000;
  catalogue.learn('main', []);
  expect(known()).toEqual(['live', '1.ts', '2.ts']);
  nowMs = 10 * 60_000;
  expect(known()).toEqual(['live', '2.ts']);
  nowMs = 15 * 60_000;
  catalogue.learn('main', []);
  expect(known()).toEqual([]);
});

test('playlists that name only each other are forgotten, with where their files redirect to', () => {
  const catalogue = new Catalogue('main');
  catalogue.learn('main', names({ a: 'playlist' }));
  catalogue.learn('a', names({ b: 'playlist' }));
  catalogue.learn('b', names({ a: 'playlist', image: 'image' }));
  catalogue.alias('edge', 'image');
  expect(catalogue.find('edge')).toEqual({ url: 'image', kind: 'image' });
  catalogue.learn('main', []);
  expect(['a', 'b', 'image', 'edge'].filter((url) => catalogue.find(url))).toEqual([]);
});

test('an endless chain of playlists is followed only so far', () => {
  const catalogue = new Catalogue('0');
  for (let n = 0; n <= MAX_LISTINGS; n++) catalogue.learn(`${n}`, names({ [n + 1]: 'playlist' }));
  expect([catalogue.has(`${MAX_LISTINGS - 1}`), catalogue.has(`${MAX_LISTINGS}`)]).toEqual([true, false]);
});
