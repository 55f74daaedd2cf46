import { describe, expect, test, vi } from 'vitest';
import { Timeline, TooManyChangesError } from '../../src/timing/timeline.ts';
import { brush, playlist, screenPlaying } from '../player/support/fake-screen.js';
import { DAY, video } from '../support/engine.js';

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

test('before its anchor there is nothing to play, and a fault says why', async () => {
  const screen = await screenPlaying(playlist(brush('a', 'dur="1h"')), { anchor: '2030-06-01T14:00:05+02:00' });
  expect(await screen.playingAfter(4999)).toEqual([]);
  expect(screen.player.status()).toMatchObject({
    state: 'fallback',
    faults: [{ code: 'clock/before-anchor', message: expect.stringContaining('2030-06-01T12:00:05') }],
  });
  expect(await screen.playingAfter(1)).toEqual(['a']);
  expect(screen.player.status()).toMatchObject({ state: 'playing', faults: [] });
  expect(screen.film()).toEqual(['', 'a']);
});

test.each([
  [undefined, undefined],
  ['2030-06-01T11:59:57', true],
])('with the anchor %s, whether video is held to the frame is %s', async (anchor, keepsFrame) => {
  const screen = await screenPlaying(playlist(video('a')), { anchor });
  expect(screen.cues().map((cue) => [cue.mediaTimeMs, cue.keepsFrame])).toEqual([[anchor ? 3000 : 0, keepsFrame]]);
});

describe.each([
  ['has hours', `<seq repeatCount="indefinite">${video('a')}${video('b', 'placard:hours="04:01-04:09"')}</seq>`],
  [
    'has an expr',
    `<seq repeatCount="indefinite">${video('a')}${video('b', `expr="adapi-compare(adapi-time(),'04:03:00')&lt;0"`)}</seq>`,
  ],
])('a running video keeps its place in a loop that %s', (_name, body) => {
  const placeOf = (screen) => screen.cues().map(({ key, url, mediaTimeMs }) => ({ key, url, mediaTimeMs }));

  test.each([123_400, -123_400, 'pause'])('through a change of %s', async (change) => {
    const screen = await screenPlaying(playlist(body), { at: '2030-06-01T03:59:57Z' });
    screen.freezeUntil('2030-06-01T04:20:03Z');
    await screen.playingAfter(500);
    for (let time = 0; time < 2; time++) {
      const [before] = placeOf(screen);
      if (change === 'pause') {
        screen.player.pause();
        await screen.playingAfter(123_400);
        screen.player.resume();
      } else screen.clock.setWallClock(screen.clock.epochMs() + change);
      await screen.playingAfter(1000);
      expect(placeOf(screen)).toEqual([{ ...before, mediaTimeMs: before.mediaTimeMs + 1000 }]);
    }
  });
});

test('hours go by the new time as soon as the clock has been set', async () => {
  const body = `<seq repeatCount="indefinite">${brush('a', 'dur="10s"')}${brush('b', 'dur="10s" placard:hours="12:02-13:00"')}</seq>`;
  const screen = await screenPlaying(playlist(body));
  await screen.playingAfter(25_000);
  screen.clock.setWallClock('2030-06-01T12:02:25Z');
  expect([await screen.playingAfter(4999), await screen.playingAfter(1)]).toEqual([['a'], ['b']]);
});

test('an anchor that was lost to a clock years ahead is back when the clock is, and so is an alarm', async () => {
  const { advanceTo } = Timeline.prototype;
  const loop = `<seq repeatCount="indefinite">${brush('a', 'dur="10s"')}${brush('b', 'dur="10s"')}</seq>`;
  const body = `<par>${loop}${brush('alarm', 'begin="notify(fire)" end="notify(clear)"')}</par>`;
  const screen = await screenPlaying(playlist(body), { anchor: '2030-06-01T11:00Z' });
  // A playlist that really is too complex takes seconds to find that out.
  vi.spyOn(Timeline.prototype, 'advanceTo').mockImplementation(function (ms) {
    if (ms > 365 * DAY) throw new TooManyChangesError();
    advanceTo.call(this, ms);
  });
  screen.player.notify('fire');
  expect(await screen.playingAfter(1000)).toEqual(['a', 'alarm']);
  screen.clock.setWallClock('2036-06-01T12:00Z');
  expect(await screen.playingAfter(2000)).toEqual(['a', 'alarm']);
  expect([screen.player.status().anchor, screen.faultCodes()]).toEqual([null, ['playlist/too-complex']]);

  screen.clock.setWallClock('2030-06-01T12:00:12Z');
  expect(await screen.playingAfter(1000)).toEqual(['b', 'alarm']);
  expect([screen.player.status().anchor, screen.faultCodes()]).toEqual(['2030-06-01T11:00:00.000Z', []]);
});
