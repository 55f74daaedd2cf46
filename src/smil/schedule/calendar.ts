// Days of the calendar and of the week, and simple questions about a schedule's pattern.

import { DAY_MS } from '../values/clock.ts';
import type { PlainSchedule } from './types.ts';

export const WEEKDAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');

/** Monday is 1. Day 0, 1970-01-01, was a Thursday. */
export function weekdayOf(day: number): number {
  return ((((day + 3) % 7) + 7) % 7) + 1;
}

/** Whether its weekdays and hours leave no time out, so that only its dates can close it. */
export function isRoundTheClock({ weekdays, hours }: PlainSchedule): boolean {
  // The day begins with what is left of last night's range.
  let coveredMs = Math.max(...hours.map(({ endMs }) => endMs)) - DAY_MS;
  for (const { beginMs, endMs } of hours) if (beginMs <= coveredMs) coveredMs = Math.max(coveredMs, endMs);
  return weekdays.length === 7 && coveredMs >= DAY_MS;
}
