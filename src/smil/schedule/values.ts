// Weekdays, hours and dates as people write them. A text that could mean two things is refused, never guessed at.

import { didYouMean } from '../spelling.ts';
import { DAY_MS, HOUR_MS } from '../values/clock.ts';
import { parseTimeMs, parseZoneMs } from '../values/wallclock.ts';
import { MONTH_NAMES, WEEKDAY_NAMES, weekdayOf } from './calendar.ts';
import type { DayRange, HourRange, ScheduleDate } from './types.ts';

/** Its message is one or more sentences that tell the author what is wrong. */
export class UnreadableValueError extends Error {}

function refuse(reason: string): never {
  throw new UnreadableValueError(reason);
}

/** What stands between the two ends of a range of weekdays or hours. Word processors turn a hyphen into a dash. */
const RANGE_MARK = /\s*(?:[-‐‑–—−]|\.\.|\bto\b)\s*/gi;

function itemsOf(text: string, separator: RegExp): string[] {
  const items = text.split(separator).flatMap((item) => item.trim() || []);
  return items.length > 0 ? items : refuse('The list has no entries.');
}

/** `mon-fri`, `sat, sun` or `Friday`. A range may wrap round the week. */
export function parseWeekdays(text: string): number[] {
  const weekdays = new Set<number>();
  for (const item of itemsOf(text.replace(RANGE_MARK, '-'), /[\s,;]+/)) {
    const [firstName = '', lastName = firstName, ...rest] = item.split('-');
    if (rest.length > 0 || !firstName || !lastName) refuse(`"${item}" is not a range of days such as mon-fri.`);
    const [first, last] = [parseWeekday(firstName), parseWeekday(lastName)];
    for (let step = 0; step <= (last - first + 7) % 7; step++) weekdays.add(((first - 1 + step) % 7) + 1);
  }
  return [...weekdays].sort((a, b) => a - b);
}

function parseWeekday(name: string): number {
  const weekday = findWeekday(name);
  if (weekday !== undefined) return weekday;
  const hint = didYouMean(name, () => WEEKDAY_NAMES.flatMap((each) => [each, each.slice(0, 3)]))();
  return refuse(`"${name}" is not a day of the week.${hint || ' Write days like mon-fri or sat, sun.'}`);
}

/** Two letters are enough to tell the days apart. */
function findWeekday(name: string): number | undefined {
  const start = name.toLowerCase().replace(/\.$|(?<=day)s$/, '');
  const index = WEEKDAY_NAMES.findIndex((each) => each.toLowerCase().startsWith(start));
  return start.length >= 2 && index >= 0 ? index + 1 : undefined;
}

/** `07:00-11:00, 22:00-02:00`, `7-11` or `9am-5pm`. An end that is not after its begin lies in the next day. */
export function parseHours(text: string): HourRange[] {
  const ranges = itemsOf(text.replace(RANGE_MARK, '-'), /[,;]|(?<=[\dm])\s+(?=\d)/i).map((item) => {
    const [begin, end, ...rest] = item.split('-');
    if (!begin || !end || rest.length > 0) refuse(`"${item}" is not a range of hours such as 07:00-11:00.`);
    const [beginMs, endMs] = [parseTimeOfDay(begin), parseTimeOfDay(end)];
    if (beginMs === DAY_MS) refuse('Only an end can be 24:00. Write a begin at midnight as 00:00.');

    const mayBeAfternoon = (time: string) => /^([1-9]|1[0-2])([:.]\d\d)?$/.test(time);
    const isAmbiguous = MERIDIEM.test(item)
      ? mayBeAfternoon(begin) || mayBeAfternoon(end)
      : /^\d+-\d+$/.test(item) && mayBeAfternoon(begin) && mayBeAfternoon(end) && endMs <= beginMs;
    if (isAmbiguous) refuse(`"${item}" could mean the morning or the afternoon. Write hours like 09:00-17:00.`);
    return { beginMs, endMs: endMs > beginMs ? endMs : endMs + DAY_MS };
  });
  return ranges.sort((a, b) => a.beginMs - b.beginMs);
}

const MERIDIEM = /[ap]\.?m/i;
const TIME_OF_DAY = /^(\d\d?)(?:[:.h](\d\d)(?::(\d\d(?:\.\d+)?))?)?\s*(?:([ap])\.?m\.?|h)?$/i;

/** `07:30`, `7.30`, `7` or `7:30 pm`, in milliseconds since midnight. */
export function parseTimeOfDay(text: string): number {
  const [, hours, minutes = '0', seconds = '0', meridiem] = TIME_OF_DAY.exec(text) ?? [];
  if (hours === undefined) refuse(`"${text}" is not a time of day such as 07:30.`);
  const ms = parseTimeMs(`${hours}:${minutes}:${seconds}`);
  if (Number.isNaN(ms) || (meridiem && (Number(hours) < 1 || Number(hours) > 12))) refuse(`There is no time ${text}.`);
  return meridiem ? (ms % (12 * HOUR_MS)) + (meridiem.toLowerCase() === 'p' ? 12 * HOUR_MS : 0) : ms;
}

const TRAILING_TIME =
  /(?:(?<=\d)T|\s)(\d\d?(?::[\d:.]+(?:\s?[ap]\.?m\.?)?|\s?[ap]\.?m\.?)|(?<=T)\d\d)\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;

/** A date, perhaps with a time and an offset from UTC after it. */
export function parseScheduleDate(text: string): ScheduleDate {
  const found = TRAILING_TIME.exec(text);
  if (!found) return { day: parseDay(text), timeOfDayMs: undefined, utcOffsetMs: undefined };
  const [, time = '', zone] = found;
  const utcOffsetMs = zone === undefined ? undefined : parseZoneMs(zone);
  if (Number.isNaN(utcOffsetMs)) refuse(`No zone is ${zone} from UTC.`);
  const date = text.slice(0, found.index).replace(/(,| at)$/, '');
  return { day: parseDay(date), timeOfDayMs: parseTimeOfDay(time), utcOffsetMs };
}

/** A comma parts two dates, unless it comes before a year or after a weekday, as in `Mon, March 15, 2027`. */
const BETWEEN_DATES = /;|(?<![a-z]\.?),(?!\s?\d{4}(?![\d/年-]|\.\d|\s[a-z]{3}))|(?<=\d{4}-\d\d-\d\d)\s(?=\d{4}-)/i;

/** `2027-12-25, 2027-12-31..2028-01-02`. Ranges that touch or overlap become one. */
export function parseDayRanges(text: string): DayRange[] {
  const ranges = itemsOf(text, BETWEEN_DATES).map((item) => {
    const [firstText = '', lastText = firstText, ...rest] = item.split(/\s?(?:\.\.\.?|[…–—]|\s(?:-|to)\s)\s?/i);
    if (rest.length > 0 || !firstText || !lastText) refuse(`"${item}" is not a range such as 2027-12-24..2027-12-26.`);
    if (TRAILING_TIME.test(firstText) || TRAILING_TIME.test(lastText)) {
      refuse(`"${item}" has a time, but only whole days can be left out.`);
    }
    const [first, last] = [parseDay(firstText), parseDay(lastText)];
    return last >= first ? { first, last } : refuse(`"${item}" ends before it begins.`);
  });

  const merged: DayRange[] = [];
  for (const range of ranges.sort((a, b) => a.first - b.first)) {
    const before = merged.at(-1);
    if (!before || range.first > before.last + 1) merged.push(range);
    else merged[merged.length - 1] = { first: before.first, last: Math.max(before.last, range.last) };
  }
  return merged;
}

/** Year, month and day of the month. */
type DateParts = readonly [number, number, number];

function parseDay(text: string): number {
  const [prefix = '', weekdayName = ''] = /^([a-z]+)\.?,?\s/i.exec(text) ?? [];
  const weekday = findWeekday(weekdayName);
  const readings = readingsOf(weekday === undefined ? text : text.slice(prefix.length));
  if (readings.length === 0) refuse(`"${text}" is not a date with a day, a month and a full year, such as 2027-03-15.`);

  const days = [...new Set(readings.flatMap((parts) => dayOf(parts) ?? []))];
  if (days.length === 0) refuse(`There is no date ${text}.`);
  const [day, other] = days.filter((each) => weekday === undefined || weekdayOf(each) === weekday);
  if (day === undefined) refuse(`"${text}" names a weekday on which that date does not fall.`);
  if (other !== undefined) refuse(`The date is ambiguous: write ${isoDate(day)} or ${isoDate(other)}.`);
  return day;
}

/** Every way in which a date could be meant, whether or not such a day exists. */
function readingsOf(text: string): DateParts[] {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1);
  const parts = compact ?? text.replace(/(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b/gi, '').split(/[\s,./年月日-]+/);
  const [first = '', second = '', third = '', ...rest] = parts.filter(Boolean);
  if (rest.length > 0) return [];

  const isDay = (part: string) => /^\d\d?$/.test(part);
  const isYear = (part: string) => /^[1-9]\d{3}$/.test(part);
  const reading = (year: string, month: string, day: string): DateParts[] => {
    const monthNumber = isDay(month) ? Number(month) : findMonth(month);
    return isYear(year) && monthNumber !== undefined && isDay(day) ? [[Number(year), monthNumber, Number(day)]] : [];
  };
  if (isYear(first)) return reading(first, second, third);
  // With dots the day comes first, which also tells a year of two digits from the day.
  if (/^\d+\.\s?\d+\.\s?\d+\.?$/.test(text)) return reading(third.length === 2 ? `20${third}` : third, second, first);
  return [...reading(third, second, first), ...reading(third, first, second)];
}

/** English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS_BY_LANGUAGE = [
  MONTH_NAMES.join(' ').toLowerCase(),
  'januar februar märz april mai juni juli august september oktober november dezember',
  'janvier février mars avril mai juin juillet août septembre octobre novembre décembre',
  'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre',
  'gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre',
  'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart april mei juni juli augustus september oktober november december',
].map((names) => names.split(' '));

/** By its name, or by three or more letters that begin the name of no other month. */
function findMonth(name: string): number | undefined {
  const start = name.toLowerCase();
  const months = new Set(
    MONTHS_BY_LANGUAGE.flatMap((names) => names.flatMap((each, index) => (each.startsWith(start) ? index + 1 : []))),
  );
  return start.length >= 3 && months.size === 1 ? [...months][0] : undefined;
}

/** Undefined for a date such as 30 February. */
function dayOf([year, month, dayOfMonth]: DateParts): number | undefined {
  const ms = Date.UTC(year, month - 1, dayOfMonth);
  return new Date(ms).getUTCMonth() === month - 1 ? ms / DAY_MS : undefined;
}

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}
