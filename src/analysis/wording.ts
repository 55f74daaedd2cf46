// Formats times, lengths and counts for people to read.

import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { formatInstant, Zone } from '../timing/zone.ts';

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const UNITS = Object.entries({ d: DAY_MS, h: HOUR_MS, min: MINUTE_MS, s: SECOND_MS });

/** Such as `2.5s` or `1h 30min`, to the millisecond. */
export function formatLength(lengthMs: number): string {
  let leftMs = Math.round(lengthMs);
  const parts = UNITS.flatMap(([unit, unitMs]) => {
    const amount = unit === 's' ? leftMs / unitMs : Math.floor(leftMs / unitMs);
    leftMs %= unitMs;
    return amount > 0 ? `${amount}${unit}` : [];
  });
  return parts.join(' ') || '0s';
}

/** As `formatLength`, but rounded down to whole minutes if it is longer than one. */
export function formatRoughLength(lengthMs: number): string {
  return formatLength(lengthMs > MINUTE_MS ? lengthMs - (lengthMs % MINUTE_MS) : lengthMs);
}

/** Such as `3 items`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Such as `Mon` for `2026-06-01`. */
export function weekdayOf(date: string): string {
  return WEEKDAYS[new Date(`${date}T00:00Z`).getUTCDay()]?.slice(0, 3) ?? '';
}

/** Formats milliseconds since the start as the date and time in the screen's zone. */
export class LocalTime {
  readonly timeZone: string;
  readonly startEpochMs: number;
  private readonly zone: Zone;

  constructor({ startEpochMs, timeZone }: Pick<TimelineOptions, 'startEpochMs' | 'timeZone'>) {
    this.timeZone = timeZone;
    this.startEpochMs = startEpochMs;
    this.zone = new Zone(timeZone);
  }

  /** Such as `Mon`. */
  weekday(ms: number): string {
    return this.fullWeekday(ms).slice(0, 3);
  }

  /** Such as `2026-06-01`. */
  date(ms: number): string {
    return this.reading(ms).toISOString().slice(0, -14);
  }

  /** Such as `09:00:00`, with milliseconds if it has any. */
  time(ms: number): string {
    return this.reading(ms).toISOString().slice(-13, -1).replace('.000', '');
  }

  /** Such as `09:00`, with seconds if it has any. */
  shortTime(ms: number): string {
    return this.time(ms).slice(0, 8).replace(/:00$/, '');
  }

  /** Such as `Mon 2026-06-01 09:00`. By default, a time that the clock shows twice is followed by its offset from UTC. */
  moment(ms: number, zoneSuffix = this.offsetIfDoubled(ms)): string {
    return `${this.weekday(ms)} ${this.date(ms)} ${this.shortTime(ms)}${zoneSuffix}`;
  }

  /** A time to come, such as `today at 11:00`, `on Monday at 07:00` or `on Monday 2027-03-01 at 07:00`. */
  upcoming(ms: number, nowMs: number): string {
    const dayOf = (atMs: number) => Math.floor(this.reading(atMs).getTime() / DAY_MS);
    const daysAhead = dayOf(ms) - dayOf(nowMs);
    const day = daysAhead === 0 ? 'today' : `on ${this.fullWeekday(ms)}${daysAhead < 7 ? '' : ` ${this.date(ms)}`}`;
    return `${day} at ${this.shortTime(ms)}`;
  }

  /** Such as `+02:00`, or empty. */
  private offsetIfDoubled(ms: number): string {
    const epochMs = this.startEpochMs + ms;
    return this.zone.doubledSinceEpochMs(epochMs) === undefined ? '' : formatInstant(epochMs, this.timeZone).slice(-6);
  }

  private fullWeekday(ms: number): string {
    return WEEKDAYS[this.reading(ms).getUTCDay()] ?? '';
  }

  /** A date whose UTC fields are what the local clock shows. */
  private reading(ms: number): Date {
    return new Date(this.zone.localMsAt(Math.round(this.startEpochMs + ms)));
  }
}
