// The playlists of the manual and the demo do what is said of them.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { at, HOUR, MINUTE, play, SECOND, timelineOf } from '../support/engine.js';

const text = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const playlistsIn = (path) => Array.from(text(path).matchAll(/```xml\n(<smil.*?)```/gs), ([, playlist]) => playlist);

describe('the page on schedules', () => {
  const [shop, weighted, priorities] = playlistsIn('docs/schedules.md');
  const idsAt = async (start) => Object.keys(await play(shop, { start, tz: 'Europe/Berlin', until: 30 }));

  test('has an offer in March alone', async () => {
    expect(await idsAt('2027-02-28T23:59')).toEqual(['one', 'two']);
    expect(await idsAt('2027-03-01T00:00')).toEqual(['one', 'two', 'offer']);
    expect(await idsAt('2027-03-31T23:59')).toEqual(['one', 'two', 'offer']);
    expect(await idsAt('2027-04-01T00:00')).toEqual(['one', 'two']);
  });

  test('has a lunch that pauses the loop on weekdays', async () => {
    const monday = { start: '2027-03-29T11:29:35', tz: 'Europe/Berlin' };
    expect(await play(shop, monday)).toEqual({
      one: '0-10',
      two: '10-20',
      offer: '20-25 paused:25-60',
      lunch: '25-60',
    });
    expect(await idsAt('2027-03-27T12:00')).not.toContain('lunch');
  });

  test('spreads a weighted offer evenly', async () => {
    expect(await play(weighted)).toEqual({ offer: '0-10 20-30 40-50', one: '10-20', two: '30-40', three: '50-60' });
  });

  test('has an alert above a promotion that comes each quarter of an hour from nine', async () => {
    const morning = { start: '2027-03-01T08:40', tz: 'Europe/Berlin', unit: MINUTE };
    expect(await play(priorities, { ...morning, until: 45, events: [{ at: 40, notify: 'fire' }] })).toMatchObject({
      promotion: '20-20.333 35-35.333',
      alert: '40-45',
    });
  });
});

test.each([
  [8, 'breakfast'],
  [13, 'daytime'],
  [23, 'evening'],
  [27, 'evening'],
])('the demo at hour %i shows the %s menu, and something changes within 5 s', async (hour, menu) => {
  const timeline = await timelineOf(text('playlists/cafe/index.smil'), { start: '2026-06-01T00:00' });
  const menus = Object.keys(at(timeline, hour * HOUR)).filter((id) => /breakfast|daytime|evening/.test(id));
  expect(menus).toEqual([menu]);
  for (let changes = 0; changes < 20; changes++) {
    const isVideoPlaying = timeline.presences().some(({ element, rate }) => element.kind === 'video' && rate > 0);
    if (!isVideoPlaying) expect(timeline.nextChangeMs - timeline.nowMs).toBeLessThanOrEqual(5 * SECOND);
    timeline.advanceTo(timeline.nextChangeMs);
  }
});

test.each([
  ['11:29', ['welcome', 'offer']],
  ['11:30', ['welcome', 'offer', 'lunch']],
  ['14:00', ['welcome', 'offer']],
])('the first playlist, started at %s, loops %j', async (time, ids) => {
  const [playlist] = playlistsIn('docs/playlists.md');
  const { undefined: ticker, ...items } = await play(playlist, { start: `2027-03-01T${time}`, until: 50 });
  expect([ticker, Object.keys(items)]).toEqual(['0-50', ids]);
});

test("the kiosk's button interrupts its loop", async () => {
  const [playlist] = playlistsIn('docs/kiosks.md');
  expect(await play(playlist, { events: [{ at: 5, activate: 'button' }] })).toMatchObject({ map: '5-35' });
});
