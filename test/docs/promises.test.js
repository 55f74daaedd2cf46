// The playlists of the manual and the demo do what is said of them.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { at, HOUR, MINUTE, play, SECOND, timelineOf } from '../support/engine.js';

const text = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const playlistsIn = (path) => Array.from(text(path).matchAll(/```xml\n(<smil.*?)```/gs), ([, playlist]) => playlist);

test('the schedule does what its page says', async () => {
  const [playlist] = playlistsIn('docs/schedules.md');
  const monday = { start: '2027-03-01T06:00', tz: 'Europe/Berlin', unit: MINUTE };
  const events = [{ at: 350, notify: 'fire' }];
  expect(await play(playlist, { ...monday, from: 331, until: 352, events })).toMatchObject({
    lunch: '331-345 paused:345-345.333 345.333-350 paused:350-352',
    promotion: '345-345.333',
    alert: '350-352',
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
