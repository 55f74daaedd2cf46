// Parses the value of `wallclock()`.
// `[R[n]/][YYYY-MM-DD][+wD][Thh[:mm[:ss]]][zone][/period]`: W3C's forms, and the repeating one of signage players.

import type { DiagnosticCode } from '../diagnostics.ts';
import type { WallclockRepeat, WallclockTime } from '../document.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS, WEEK_MS } from './clock.ts';
import { describeNonIsoDate } from './common-mistakes.ts';

const WALLCLOCK = new RegExp(
  [
    /^(?:R(?<repeats>\d*)\/)?/,
    /(?<date>\d{4}-\d\d-\d\d)?/,
    /(?:(?<direction>[+-]?)w(?<weekday>[1-7]))?/,
    /(?:[T ]?(?<time>\d\d?(?::\d\d(?::\d\d(?:\.\d+)?)?)?)(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?/,
    /(?:(?<slash>\/?)(?<period>P.*))?$/,
  ]
    .map((part) => part.source)
    .join(''),
  'i',
);

const AMOUNT = '(\\d+(?:[.,]\\d+)?)';
const PERIOD = new RegExp(
  `^P(?=.*\\d)(?:(\\d+)Y)?(?:(\\d+)M)?(?:${AMOUNT}W)?(?:${AMOUNT}D)?(T?)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?$`,
  'i',
);

type Report = (code: DiagnosticCode, problem: string) => void;

/** Reports why a value is unusable, or how a malformed but usable one was read. */
export function parseWallclock(text: string, report: Report): WallclockTime | undefined {
  const fail = (problem: string) => void report('bad-wallclock', `${problem}, so it never comes`);
  const parts = WALLCLOCK.exec(text)?.groups;
  if (!parts || !(parts.date || parts.time?.includes(':'))) {
    const mistake =
      describeNonIsoDate(text) ?? (/\d\s*[ap]\.?m\b/i.test(text) ? 'is not on the 24-hour clock' : undefined);
    if (mistake) return void report('bad-wallclock', `${mistake}, so it never comes. Write it like 2027-12-31T21:00`);
    return fail('is not of the form 2027-03-04T09:00 or R/2027-03-04T09:00/P1D');
  }

  const dateLocalMs = parts.date === undefined ? undefined : parseDateMs(parts.date);
  if (Number.isNaN(dateLocalMs)) return fail('names a date that does not exist');
  const timeOfDayMs = parseTimeMs(parts.time ?? '00');
  const utcOffsetMs = parts.zone === undefined ? undefined : parseZoneMs(parts.zone);
  if (Number.isNaN(timeOfDayMs) || Number.isNaN(utcOffsetMs)) return fail('names a time that does not exist');

  const repeat = parseRepeat(parts, report);
  const direction = parts.direction === '-' ? -1 : 1;
  return {
    // An endless daily time needs no date, and must have come yesterday too, for a window that is open overnight.
    dateLocalMs: dateLocalMs ?? (repeat?.repeats === Infinity && isDaily(repeat) ? 0 : undefined),
    weekday: parts.weekday ? { day: Number(parts.weekday), direction } : undefined,
    timeOfDayMs,
    utcOffsetMs,
    repeat,
  };
}

export function isDaily(repeat: WallclockRepeat | undefined): repeat is WallclockRepeat {
  return repeat?.periodMs === DAY_MS && repeat.periodMonths === 0;
}

function parseRepeat(parts: Record<string, string | undefined>, report: Report): WallclockRepeat | undefined {
  const once = (code: DiagnosticCode, problem: string) => void report(code, `${problem}, so it comes only once`);
  if (parts.repeats === undefined && parts.period === undefined) return undefined;
  if (parts.repeats === undefined) return once('bad-wallclock', 'has a period but does not start with R/');
  if (parts.period === undefined) return once('zero-period', 'has no period');

  const period = PERIOD.exec(parts.period);
  if (!period) return once('bad-wallclock', 'has no ISO 8601 period such as P1D or PT15M');
  const amount = (group: number) => Number(period[group]?.replace(',', '.') ?? 0);
  const clockMs = amount(6) * HOUR_MS + amount(7) * MINUTE_MS + amount(8) * SECOND_MS;
  const periodMonths = amount(1) * 12 + amount(2);
  const periodMs = Math.round(amount(3) * WEEK_MS + amount(4) * DAY_MS + clockMs);
  if (periodMonths === 0 && periodMs === 0) return once('zero-period', 'has a period of zero');

  if (!parts.slash) report('bad-wallclock', 'lacks the "/" before its period, and was read as if it had one');
  if (clockMs > 0 && !period[5]) report('bad-wallclock', 'lacks the "T" in its period, and was read as if it had one');
  return { periodMonths, periodMs, repeats: parts.repeats ? Number(parts.repeats) : Infinity, untilLocalMs: Infinity };
}

/** Local midnight, or NaN for a date such as 30 February. */
export function parseDateMs(date: string): number {
  const ms = Date.parse(`${date}T00:00Z`);
  return Number.isNaN(ms) || !new Date(ms).toISOString().startsWith(date) ? Number.NaN : ms;
}

/** `24:00` is the end of the day, as in ISO 8601. */
export function parseTimeMs(time: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map(Number);
  const ms = hours * HOUR_MS + minutes * MINUTE_MS + Math.round(seconds * SECOND_MS);
  return minutes < 60 && seconds < 60 && ms <= DAY_MS ? ms : Number.NaN;
}

export function parseZoneMs(zone: string): number {
  const [, sign, hours = '0', minutes = '0'] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * parseTimeMs(`${hours}:${minutes}`);
}
