// Times and lengths as people say them.

import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { Zone } from '../timing/zone.ts';

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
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

/** Such as `3 items`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Reads the screen's clock at so many milliseconds since the start. */
export class LocalTime {
  readonly timeZone: string;
  private readonly startEpochMs: number;
  private readonly zone: Zone;

  constructor({ startEpochMs, timeZone }: Pick<TimelineOptions, 'startEpochMs' | 'timeZone'>) {
    this.timeZone = timeZone;
    this.startEpochMs = startEpochMs;
    this.zone = new Zone(timeZone);
  }

  weekday(ms: number): string {
    return WEEKDAYS[this.reading(ms).getUTCDay()] ?? '';
  }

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

  /** Such as `Mon 2026-06-01 09:00`. */
  moment(ms: number): string {
    return `${this.weekday(ms)} ${this.date(ms)} ${this.shortTime(ms)}`;
  }

  private reading(ms: number): Date {
    return new Date(this.zone.localMsAt(Math.round(this.startEpochMs + ms)));
  }
}
