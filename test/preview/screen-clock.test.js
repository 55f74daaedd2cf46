import { expect, test } from 'vitest';
import { ScreenClock } from '../../src/preview/screen-clock.ts';
import { TimelineViewport } from '../../src/preview/timeline-viewport.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../support/engine.js';
import { fakeClock } from '../support/fake-clock.js';
import { MONDAY_NOON, startAt } from './support.js';

const timeOn = (screenClock) => screenClock.describe(screenClock.nowMs);

test('it runs once it is released, at its speed, and a paused one sets no timer', async () => {
  const clock = fakeClock();
  const screenClock = new ScreenClock(clock, MONDAY_NOON);
  await clock.advance(SECOND);
  screenClock.hold(false);
  await clock.advance(SECOND);
  screenClock.setSpeed(4);
  await clock.advance(SECOND + 5);
  expect(screenClock.nowMs).toBe(5020);
  screenClock.step(1);
  await clock.advance(SECOND);
  expect([screenClock.nowMs, clock.timerCount()]).toEqual([5040, 0]);
});

test('a jump to before the start moves the start to that midnight, and inputs keep their time', () => {
  const screenClock = new ScreenClock(fakeClock(), MONDAY_NOON, [{ atMs: HOUR, input: { key: 'k' } }]);
  screenClock.jumpTo(-DAY);
  expect([screenClock.describe(0), timeOn(screenClock)]).toEqual(['Sun 2030-06-02 00:00', 'Sun 2030-06-02 12:00']);
  expect(screenClock.describe(screenClock.inputs.value[0].atMs)).toBe('Mon 2030-06-03 13:00');
});

test('the clock reads the same in another zone, and a day later across a change of the clocks', () => {
  const screenClock = new ScreenClock(fakeClock(), startAt('2030-10-26T12:00', 'Asia/Tokyo'));
  screenClock.seek(HOUR);
  screenClock.setZone('Europe/Berlin');
  expect(timeOn(screenClock)).toBe('Sat 2030-10-26 13:00');
  screenClock.jumpByDays(1);
  expect([timeOn(screenClock), screenClock.nowMs]).toEqual(['Sun 2030-10-27 13:00', 26 * HOUR]);
});

test('a time that the clock shows twice is told apart by its zone', () => {
  const screenClock = new ScreenClock(fakeClock(), startAt('2030-10-27T00:30'));
  expect([1, 2, 3, 4].map((hours) => screenClock.describe(hours * HOUR).slice(15))).toEqual([
    '01:30',
    '02:30 CEST',
    '02:30 CET',
    '03:30',
  ]);
});

test("the timeline's view follows a jump, but not a playhead that the author has scrolled away from", async () => {
  const clock = fakeClock();
  const screenClock = new ScreenClock(clock, MONDAY_NOON);
  const viewport = new TimelineViewport(screenClock);
  screenClock.hold(false);
  screenClock.seek(HOUR);
  expect(viewport.view.value).toEqual({ fromMs: HOUR - 6 * SECOND, spanMs: MINUTE });
  viewport.pan(-2);
  await clock.advance(SECOND);
  expect(viewport.view.value.fromMs).toBe(HOUR - 126 * SECOND);
});
