import { expect, test } from 'vitest';
import { allowedFrameSources, widestFrameSources } from '../../src/media/frame-sources.ts';

const frameSources = (player, ...pages) =>
  widestFrameSources(
    pages.map((page) => new URL(page)),
    new URL(player),
  );

test('a page has the domains above it that do not hold the player', () => {
  expect(frameSources('https://signs.example.org', 'https://a.b.example.org/')).toEqual([
    'https://a.b.example.org',
    'https://*.a.b.example.org',
    'https://b.example.org',
    'https://*.b.example.org',
  ]);
  expect(frameSources('https://signs.example.org', 'https://example.net/')).toContain('https://*.net');
  expect(frameSources('https://example.org', 'https://example.org:8443/')).toEqual(['https://example.org:8443']);
});

test('beside a player on plain HTTP it has all of HTTPS', () => {
  expect(frameSources('http://127.0.0.1:1', 'http://127.0.0.1:2/')).toEqual(['http://127.0.0.1:2', 'https:']);
});

test.each([
  ['https://example.org/a.html'],
  ['https://example.net/', 'https://example.org/'],
  ['http://example.org/'],
  ['https://*.org/'],
  ['https://[::1]/'],
  ['data:text/html,a'],
])('%s has no origin beside https://example.org', (...pages) => {
  expect(frameSources('https://example.org', ...pages)).toBeUndefined();
});

test('a restricted page may go only where it is allowed, and has no origin if that includes the player’s', () => {
  const player = new URL('https://example.org');
  expect(allowedFrameSources(['https://example.net', 'https://example.com/a;b'], player)).toEqual({
    frameSources: ['https://example.net/', 'https://example.com/a%3Bb', 'https://example.com/a%3Bb/'],
    keepsOrigin: true,
  });
  expect(allowedFrameSources(['https://*.org/'], player)).toEqual({
    frameSources: ['https://*.org/'],
    keepsOrigin: false,
  });
  expect(allowedFrameSources(['https://example.org/help/', 'nonsense'], player)).toEqual({
    frameSources: ['https://example.org/help/'],
    keepsOrigin: false,
  });
});
