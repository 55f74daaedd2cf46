import { beforeEach, expect, test, vi } from 'vitest';
import { withQuery } from '../../src/settings/query.ts';
import { settingsOf } from '../../src/settings/resolve.ts';

beforeEach(() => {
  vi.stubGlobal('document', { baseURI: 'https://screen.test/player/' });
  return vi.unstubAllGlobals;
});

function resolved(options, query = '') {
  const complaints = [];
  const settings = settingsOf(withQuery(options, new URLSearchParams(query)), (name) => complaints.push(name));
  return { ...settings, complaints };
}

test('the query string overrides the site, and its text becomes values', () => {
  const query =
    'tz=Asia/Tokyo&seed=7&once&rotate=90&crop=1,2,3,4&idle=2min&anchor=2030-01-01T09:00+09:00&playlist=b.smil';
  expect(resolved({ playlist: 'a.smil', tz: 'UTC', seed: 1, relay: 'relay' }, query)).toMatchObject({
    playlistUrl: 'https://screen.test/player/b.smil',
    relayUrl: undefined,
    kiosk: { idleMs: 120_000 },
    view: { rotate: 90, crop: { x: 1, y: 2, width: 3, height: 4 } },
    playback: { timeZone: 'Asia/Tokyo', seed: 7, once: true, anchorEpochMs: Date.UTC(2030, 0, 1) },
    complaints: [],
  });
  expect(resolved({ once: true }, 'once=false').playback.once).toBe(false);
});

test.each(['allow', 'timeSource', 'defaultTimeSource', 'relay', 'pin', 'reports', 'broker', 'key', 'notifications'])(
  'a query string cannot give %s',
  (name) => {
    expect(withQuery({}, new URLSearchParams({ [name]: 'https://other.test/' }))[name]).toBeUndefined();
  },
);

test('a query string gives test values in three ways', () => {
  const { tests } = resolved({ tests: { a: 'true' } }, 'systemLanguage=de&test=sale&test=b=x=y');
  expect(tests).toEqual({ a: 'true', systemLanguage: 'de', sale: 'true', b: 'x=y' });
});

test('each bad value is reported and left at its default, and the good entries of a list stay', () => {
  const bad = { tz: 'Mars/Base', seed: 1.5, rotate: 45, scale: 'big', idle: 0, playerName: {}, logLevel: 'loud' };
  const settings = resolved({ ...bad, allow: ['ftp://a.test', 'b.test'] });
  expect(settings.complaints.sort()).toEqual([...Object.keys(bad), 'allow'].sort());
  expect(settings).toMatchObject({
    logLevel: 'warn',
    view: { scale: 'meet', rotate: undefined },
    playback: { seed: undefined, playerName: 'Placard' },
    kiosk: { idleMs: undefined },
  });
  expect(settings.kiosk.allowances.map(String)).toEqual(['https://b.test/']);
});

test('a program may give a URL object, and seconds as a number', () => {
  expect(resolved({ fallback: new URL('https://a.test/x.png'), idle: 90 })).toMatchObject({
    fallbackUrl: 'https://a.test/x.png',
    kiosk: { idleMs: 90_000 },
  });
});

test('"off" turns off the default time source too', () => {
  const { timeSourceUrl, defaultTimeSourceUrl } = resolved({ timeSource: 'off', defaultTimeSource: 'time' });
  expect([timeSourceUrl, defaultTimeSourceUrl]).toEqual([undefined, undefined]);
});
