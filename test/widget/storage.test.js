import { expect, test } from 'vitest';
import { cookieJar, storageOf } from '../../src/widget/storage.ts';
import { fakeClock } from '../support/fake-clock.js';

test('the emulation works like a Storage, and reports each change', () => {
  const changes = [];
  const storage = storageOf([['a', '1']], (...change) => changes.push(change));
  storage.b = 2;
  storage.setItem('length', null);
  expect([storage.length, storage.key(1), storage.b, storage.getItem('length'), storage.getItem('c')]).toEqual([
    3,
    'b',
    '2',
    'null',
    null,
  ]);
  storage.removeItem('length');
  delete storage.a;
  expect(JSON.stringify(storage)).toBe('{"b":"2"}');
  expect(() => storage.setItem('b', 'x'.repeat(5e6))).toThrow(expect.objectContaining({ name: 'QuotaExceededError' }));
  expect(storage.b).toBe('2');
  storage.clear();
  expect(changes).toEqual([
    ['b', '2'],
    ['length', 'null'],
    ['length', null],
    ['a', null],
    [null, null],
  ]);
});

test('cookies are replaced and expire', () => {
  const jar = Object.defineProperty({}, 'cookie', cookieJar(fakeClock()));
  const texts = ['a=1', 'b=2; path=/', 'a=3', 'c=4', 'c=; max-age=0', 'd=5; expires=Thu, 01 Jan 1970 00:00:00 GMT'];
  for (const text of texts) jar.cookie = text;
  expect(jar.cookie).toBe('a=3; b=2');
});
