import { createClock } from '@sinonjs/fake-timers';
import { clockOf } from '../../src/shared/clock.ts';

/** A `Clock` that stands still until the test moves it. It has a frame every 16 ms. */
export function fakeClock(start = '2030-06-01T12:00:00Z') {
  const host = createClock(new Date(start));
  return {
    ...clockOf(host),
    /** Fires each timer that falls due, in order, and lets promises settle between them. */
    advance: (ms) => host.tickAsync(ms),
    /** Sets the wall clock, as a user or a time server would. Timers and the monotonic time take no notice. */
    setWallClock: (time) => host.setSystemTime(new Date(time)),
    timerCount: () => host.countTimers(),
  };
}
