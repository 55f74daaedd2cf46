import { expect, test } from 'vitest';
import { brush, playlist, screenPlaying } from '../player/support/fake-screen.js';
import { video } from '../support/engine.js';

const daily = (from, to) => `begin="wallclock(R/2030-01-01T${from}/P1D)" end="wallclock(R/2030-01-01T${to}/P1D)"`;
const DAYPARTS = playlist(
  `<par>${brush('lunch', daily('11:30', '14:00'))}${brush('dinner', daily('18:00', '22:00'))}</par>`,
);

test('a schedule is kept to the millisecond, in the zone that was set', async () => {
  const screen = await screenPlaying(DAYPARTS, { at: '2030-06-01T09:29:58Z', tz: 'Europe/Berlin' });
  expect(await screen.playingAfter(1999)).toEqual([]);
  expect(await screen.playingAfter(1)).toEqual(['lunch']);
});

test.each([
  ['without an anchor', undefined],
  ['with an anchor', '2030-06-01T00:00'],
])('the screen is right within 1 s of a jump of the clock, %s', async (_name, anchor) => {
  const screen = await screenPlaying(DAYPARTS, { anchor });
  expect(screen.drawn()).toBe('lunch');
  for (const [jumpTo, time, id] of [
    [screen.clock.setWallClock, '2030-06-01T19:00Z', 'dinner'],
    [screen.clock.setWallClock, '2030-06-01T13:00Z', 'lunch'],
    [screen.freezeUntil, '2031-06-01T19:00Z', 'dinner'],
  ]) {
    jumpTo(time);
    expect(await screen.playingAfter(1000)).toEqual([id]);
    expect(screen.drawn()).toBe(id);
  }
});

test('before its anchor a playlist shows nothing', async () => {
  const screen = await screenPlaying(playlist(brush('a', 'dur="1h"')), { anchor: '2030-06-01T14:00:05+02:00' });
  expect(await screen.playingAfter(4999)).toEqual([]);
  expect(await screen.playingAfter(1)).toEqual(['a']);
  expect(screen.film()).toEqual(['', 'a']);
});

test.each([
  [undefined, undefined],
  ['2030-06-01T11:59:57', true],
])('with the anchor %s, whether video is held to the frame is %s', async (anchor, keepsFrame) => {
  const screen = await screenPlaying(playlist(video('a')), { anchor });
  expect(screen.cues().map((cue) => [cue.mediaTimeMs, cue.keepsFrame])).toEqual([[anchor ? 3000 : 0, keepsFrame]]);
});
