// A wallclock value as a lazy series. Each occurrence is computed from the anchor, so nothing accumulates.

import type { WallclockRepeat, WallclockTime } from '../../smil/document.ts';
import { DAY_MS } from '../../smil/values/clock.ts';
import { END_OF_TIME_MS, Zone } from '../zone.ts';

const MEAN_MONTH_MS = (365.2425 / 12) * DAY_MS;

export class WallclockSeries {
  private readonly zone: Zone;
  private readonly anchorLocalMs: number;
  private readonly repeat: WallclockRepeat | undefined;

  /** A value without a date takes that of `documentBeginEpochMs`. */
  constructor(wallclock: WallclockTime, screenZone: Zone, documentBeginEpochMs: number) {
    const { dateLocalMs, timeOfDayMs, utcOffsetMs, weekday } = wallclock;
    this.zone = utcOffsetMs === undefined ? screenZone : new Zone(utcOffsetMs);
    this.repeat = wallclock.repeat;

    let midnightMs = dateLocalMs ?? startOfDay(screenZone.localMsAt(documentBeginEpochMs));
    if (dateLocalMs === undefined && utcOffsetMs !== undefined) {
      // The time is converted to the screen's zone first, and then put on the screen's date.
      midnightMs += midnightMs - startOfDay(screenZone.localMsAt(midnightMs + timeOfDayMs - utcOffsetMs));
    }
    if (weekday) {
      do midnightMs += weekday.direction * DAY_MS;
      while (new Date(midnightMs).getUTCDay() !== weekday.day % 7);
    }
    this.anchorLocalMs = midnightMs + timeOfDayMs;
  }

  /** The first occurrence at or after an instant, or `Infinity`. */
  firstFrom(epochMs: number): number {
    const fromMs = Math.max(epochMs, this.anchorLocalMs - DAY_MS);
    return this.zone.firstShowing(fromMs, (localMs) => this.localAt(this.indexFrom(localMs)));
  }

  /** Whether it follows this zone's clock and has an occurrence between two local times, both included. */
  namesLocalTime(zone: Zone, fromLocalMs: number, untilLocalMs: number): boolean {
    return zone === this.zone && this.localAt(this.indexFrom(fromLocalMs)) <= untilLocalMs;
  }

  /** The last occurrence at or before an instant, or `-Infinity`. */
  lastUntil(epochMs: number): number {
    const lastLocalMs = Math.min(this.zone.localMsAt(epochMs), this.repeat?.untilLocalMs ?? Infinity);
    const index = Math.min(this.indexFrom(lastLocalMs) - 1, this.repeat?.repeats ?? 0);
    // The index is right to within a change of offset. Bisection does the rest, however dense the series.
    let lowMs = this.localAt(Math.max(0, index - 1), true) - DAY_MS;
    if (this.firstFrom(lowMs) > epochMs) return -Infinity;
    for (let highMs = epochMs; ; ) {
      lowMs = this.firstFrom(lowMs);
      const nextMs = this.firstFrom(lowMs + 1);
      if (nextMs > epochMs) return lowMs;
      const middleMs = Math.ceil((nextMs + highMs) / 2);
      if (this.firstFrom(middleMs) <= epochMs) lowMs = middleMs;
      else [lowMs, highMs] = [nextMs, middleMs];
    }
  }

  /** The index of the first occurrence at or after a local time, as if the series had no end. */
  private indexFrom(localMs: number): number {
    if (localMs <= this.anchorLocalMs) return 0;
    if (!this.repeat) return 1;
    const { periodMonths, periodMs } = this.repeat;
    const periods = (localMs - this.anchorLocalMs) / (periodMonths * MEAN_MONTH_MS + periodMs);
    if (periodMonths === 0) return Math.max(1, Math.ceil(periods));
    let index = Math.max(1, Math.floor(periods) - 1);
    while (this.localAt(index, true) < localMs) index++;
    return index;
  }

  private localAt(index: number, ignoringEnd = false): number {
    if (!this.repeat) return index === 0 ? this.anchorLocalMs : Infinity;
    const { periodMonths, periodMs, repeats, untilLocalMs } = this.repeat;
    const localMs =
      index === 0 ? this.anchorLocalMs : addMonths(this.anchorLocalMs, index * periodMonths) + index * periodMs;
    const exists = localMs < END_OF_TIME_MS && (ignoringEnd || (index <= repeats && localMs < untilLocalMs));
    return exists ? localMs : Infinity;
  }
}

function startOfDay(localMs: number): number {
  return Math.floor(localMs / DAY_MS) * DAY_MS;
}

/** A step that lands past the month's end stops at its last day. */
function addMonths(localMs: number, months: number): number {
  if (months === 0) return localMs;
  const date = new Date(localMs);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  return date.setUTCDate(Math.min(day, date.getUTCDate()));
}
