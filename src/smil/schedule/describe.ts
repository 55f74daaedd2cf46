// A plain schedule in its author's words.

import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../values/clock.ts';
import { MONTH_NAMES, WEEKDAY_NAMES } from './calendar.ts';
import type { DayRange, HourRange, PlainSchedule, ScheduleDate } from './types.ts';

const MAX_LISTED_EXCEPTIONS = 4;

/** Such as `Mon–Fri 07:00–11:00` or `Daily 22:00–02:00, until 15 Mar 2027, except 1 Mar 2027`. */
export function describeSchedule({ weekdays, hours, from, until, except, problem }: PlainSchedule): string {
  if (problem) return `Never, because ${problem}`;
  const isAllDay = hours.every(({ beginMs, endMs }) => beginMs === 0 && endMs === DAY_MS);
  const days = weekdays.length < 7 ? describeWeekdays(weekdays) : isAllDay ? '' : 'daily';
  const clauses = [
    [days, isAllDay ? '' : hours.map(describeHours).join(', ')],
    [from && `from ${describeDate(from)}`, until && `until ${describeDate(until)}`],
    [except.length > 0 && `except ${describeExceptions(except)}`],
  ].flatMap((words) => words.filter(Boolean).join(' ') || []);
  return (clauses.join(', ') || 'always').replace(/^./, (letter) => letter.toUpperCase());
}

/** `07:00`, or `07:00:30` where it has seconds. */
export function describeTimeOfDay(ms: number): string {
  const seconds = Math.floor(ms / SECOND_MS) % 60;
  const parts = [Math.floor(ms / HOUR_MS), Math.floor(ms / MINUTE_MS) % 60, ...(seconds > 0 ? [seconds] : [])];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

/** Three or more days in a row become a range, which may wrap round the week. */
function describeWeekdays(weekdays: readonly number[]): string {
  const has = (weekday: number) => weekdays.includes(((weekday + 6) % 7) + 1);
  const name = (weekday: number) => WEEKDAY_NAMES[(weekday - 1) % 7]?.slice(0, 3) ?? '';
  const runs = weekdays.flatMap((first) => {
    if (has(first - 1)) return [];
    let last = first;
    while (has(last + 1)) last++;
    return last === first ? name(first) : `${name(first)}${last === first + 1 ? ', ' : '–'}${name(last)}`;
  });
  return runs.join(', ');
}

function describeHours({ beginMs, endMs }: HourRange): string {
  return `${describeTimeOfDay(beginMs)}–${describeTimeOfDay(endMs > DAY_MS ? endMs - DAY_MS : endMs)}`;
}

function describeDate({ day, timeOfDayMs, utcOffsetMs }: ScheduleDate): string {
  if (timeOfDayMs === undefined) return describeDay(day);
  const offset = utcOffsetMs ? `${utcOffsetMs < 0 ? '-' : '+'}${describeTimeOfDay(Math.abs(utcOffsetMs))}` : '';
  return `${describeDay(day)} ${describeTimeOfDay(timeOfDayMs)}${utcOffsetMs === undefined ? '' : ` UTC${offset}`}`;
}

function describeExceptions(ranges: readonly DayRange[]): string {
  const listed = ranges
    .slice(0, MAX_LISTED_EXCEPTIONS)
    .map(({ first, last }) => (first === last ? describeDay(first) : `${describeDay(first)} – ${describeDay(last)}`));
  const others = ranges.length - listed.length;
  return listed.join(', ') + (others > 0 ? ` and ${others} more` : '');
}

function describeDay(day: number): string {
  const date = new Date(day * DAY_MS);
  return `${date.getUTCDate()} ${MONTH_NAMES[date.getUTCMonth()]?.slice(0, 3)} ${date.getUTCFullYear()}`;
}
