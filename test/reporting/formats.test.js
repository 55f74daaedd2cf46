import { expect, test } from 'vitest';
import { AdapiReports } from '../../src/reporting/vendors/adapi.ts';
import { recordOfEvent, recordOfPlay } from '../../src/reporting/vendors/signageos.ts';
import { entriesIn } from '../fixtures/reports.js';
import { fakeClock } from '../support/fake-clock.js';

const playerId = '0a1b2c3d-0000-4000-8000-123456789abc';
const adapiOf = (sender) =>
  new AdapiReports({ style: 'garlic', playerId, timeZone: 'UTC', clock: fakeClock(), ...sender });
const beganAtMs = Date.parse('2026-03-29T00:59:55Z');
const play = { id: 'p-1', contentId: 'ad-7', beganAtMs, endedAtMs: beganAtMs + 60_000, shownMs: 10_000, fault: null };

test.each([
  ['UTC', '2026-03-29T00:59:55+00:00', '2026-03-29T01:00:05+00:00'],
  ['Europe/Berlin', '2026-03-29T01:59:55+01:00', '2026-03-29T03:00:05+02:00'],
  ['America/St_Johns', '2026-03-28T22:29:55-02:30', '2026-03-28T22:30:05-02:30'],
])('a play log in %s has its offsets, and claims no pause', (timeZone, startTime, endTime) => {
  const log = adapiOf({ timeZone }).playLog([play]);
  expect(entriesIn(log, 'contentPlayed')).toEqual([{ contentId: 'ad-7', startTime, endTime }]);
});

test.each([
  ['garlic', 'http://schemas.garlic-player.com/gapi-1.0', 'playlog'],
  ['iadea', 'http://schemas.adfotain.org/adapi-1.0', 'playerlog'],
])("%s's logs have its namespace and its names", (style, xmlns, name) => {
  const adapi = adapiOf({ style });
  expect(entriesIn(adapi.playLog([]), 'report')).toMatchObject([{ xmlns, version: '1.0' }]);
  expect(entriesIn(adapi.playLog([]), 'player')).toMatchObject([{ id: playerId }]);
  expect(adapi.fileNameOf('plays', 'p-1')).toMatch(
    new RegExp(`^${name}-[\\da-f]{8}(-[\\da-f]{4}){3}-123456789abc\\.xml$`),
  );
});

test('logs with different first records have different names', () => {
  const adapi = adapiOf({ playerId: 'shop/1' });
  const names = new Set(Array.from({ length: 20_000 }, (_, n) => adapi.fileNameOf('events', `p-${n}`)));
  expect(names.size).toBe(20_000);
  expect(adapi.fileNameOf('events', 'p-0')).toMatch(/^event-[\da-f-]{36}\.xml$/);
});

test('any text stays text', () => {
  const message = '</meta>"&amp; \u0000 \ud800 😀';
  const log = adapiOf().eventLog([{ code: 'media/missing', atMs: beganAtMs, message, url: 'http://localhost/a' }]);
  expect(log).not.toContain('\u0000');
  expect(log.isWellFormed()).toBe(true);
  const readable = log.replaceAll('\ufffd', '?');
  expect(entriesIn(readable, 'event')).toMatchObject([{ eventType: 'warning', eventName: 'FETCH_FAILED' }]);
  expect(entriesIn(readable, 'meta')).toEqual([
    { name: 'resourceURI', content: 'http://localhost/a' },
    { name: 'errorMessage', content: '</meta>"&amp; ? ? 😀' },
  ]);
});

test("signageOS's record has the fields of both its releases", () => {
  const pop = { customId: '7', type: 'video', fileName: 'Spot', tags: ['x'], url: 'http://localhost/a.mp4' };
  expect(recordOfPlay(play)).toBeUndefined();
  expect(recordOfPlay({ ...play, endedAtMs: 1_700_000_000_500, pop, fault: 'media/stalled' }, beganAtMs)).toEqual({
    ...pop,
    ...{ id: 'p-1', name: 'media-playback', tags: ['x', pop.url], playbackSuccess: false, status: 500 },
    ...{ errorMessage: 'media/stalled', recordedAt: '2023-11-14T22:13:20.500Z', time: 1_700_000_000 },
    isOfflineReport: true,
  });
  const unreadable = recordOfEvent({ code: 'playlist/unreadable', message: 'Line 1', atMs: beganAtMs }, beganAtMs);
  expect(unreadable).toMatchObject({ name: 'playlist-playback', status: 902, isOfflineReport: undefined });
});
