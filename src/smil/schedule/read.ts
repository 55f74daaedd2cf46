// Reads the `placard:` markup that says when, and how often, something plays.

import type { Attributes } from '../attributes.ts';
import { DAY_MS, HOUR_MS } from '../values/clock.ts';
import type { PlainSchedule, ScheduleDate } from './types.ts';
import {
  parseDayRanges,
  parseHours,
  parseScheduleDate,
  parseTimeOfDay,
  parseWeekdays,
  UnreadableValueError,
} from './values.ts';

export const WINDOW_ATTRIBUTES = ['days', 'hours', 'from', 'until', 'except'].map((name) => `placard:${name}`);
export const SCHEDULE_ATTRIBUTES: ReadonlySet<string> = new Set([...WINDOW_ATTRIBUTES, 'placard:weight']);

export const DEFAULT_DAY_START_MS = 4 * HOUR_MS;

/** Each play is a place in its sequence's lineup, which is kept in memory. */
const MAX_WEIGHT = 1000;
const EVERY_DAY = [1, 2, 3, 4, 5, 6, 7];
const ALL_DAY = [{ beginMs: 0, endMs: DAY_MS }];

/** A value that cannot be read is reported, and gives a schedule that never opens. So does a weight of 0. */
export function readSchedule(attributes: Attributes): { schedule: PlainSchedule | undefined; weight: number } {
  let problem: string | undefined;
  let firstName: string | undefined;

  function read<T>(name: string, parse: (text: string) => T): T | undefined {
    const text = attributes.text(name)?.replace(/\s+/g, ' ');
    if (text === undefined) return undefined;
    firstName ??= name;
    const value = attempt(parse, text);
    if (!(value instanceof UnreadableValueError)) return value;
    const cause = `${name}="${text}" cannot be read`;
    attributes.warn('bad-value', `${cause}, so this element does not play. ${value.message}`, name);
    problem ??= cause;
    return undefined;
  }

  const weekdays = read('placard:days', parseWeekdays) ?? EVERY_DAY;
  const hours = read('placard:hours', parseHours) ?? ALL_DAY;
  const from = read('placard:from', parseScheduleDate);
  const until = read('placard:until', parseScheduleDate);
  const except = read('placard:except', parseDayRanges) ?? [];
  const hasWindow = firstName !== undefined;
  const weight = read('placard:weight', parseWeight) ?? 1;

  if (weight === 0) problem ??= 'placard:weight is 0';
  if (from && until && isBackwards(from, until)) {
    problem ??= 'placard:until is not after placard:from';
    attributes.warn(
      'bad-value',
      'placard:until is not after placard:from, so this element does not play.',
      'placard:until',
    );
  }
  if (firstName === undefined || !(hasWindow || problem)) return { schedule: undefined, weight };
  const location = attributes.locationOf(firstName);
  return { schedule: { weekdays, hours, from, until, except, problem, location }, weight: weight || 1 };
}

/** Reads `<meta name="placard:dayStart">` as milliseconds since local midnight. Undefined stands for `off`. */
export function readDayStart(meta: Attributes | undefined): number | undefined {
  const text = meta?.text('content');
  if (!meta || text === undefined) return DEFAULT_DAY_START_MS;
  if (text.toLowerCase() === 'off') return undefined;
  const timeMs = attempt(parseTimeOfDay, text);
  if (typeof timeMs === 'number') return timeMs % DAY_MS;
  const message = `placard:dayStart stays at 04:00: "${text}" is neither a time of day such as 05:30, nor "off".`;
  meta.warn('bad-value', message, 'content');
  return DEFAULT_DAY_START_MS;
}

function attempt<T>(parse: (text: string) => T, text: string): T | UnreadableValueError {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof UnreadableValueError) return error;
    throw error;
  }
}

/** A spreadsheet may write 3 as `3.0`. */
function parseWeight(text: string): number {
  const weight = /^\+?\d+(\.0+)?$/.test(text) ? Number(text) : Number.NaN;
  if (weight <= MAX_WEIGHT) return weight;
  throw new UnreadableValueError(`A weight is a whole number of plays in each pass, at most ${MAX_WEIGHT}.`);
}

/** Two times in different zones cannot be compared without the screen's, and count as being in order. */
function isBackwards(from: ScheduleDate, until: ScheduleDate): boolean {
  if (from.utcOffsetMs !== until.utcOffsetMs) return false;
  // A night that opens on the last day goes on into the next.
  if (from.timeOfDayMs !== undefined && until.timeOfDayMs === undefined) return until.day + 1 < from.day;
  return until.day * DAY_MS + (until.timeOfDayMs ?? DAY_MS) <= from.day * DAY_MS + (from.timeOfDayMs ?? 0);
}
