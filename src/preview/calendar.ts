import { DAY_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { Zone } from '../timing/zone.ts';

/** When and where the simulated screen started. */
export type ScreenStart = Pick<TimelineOptions, 'startEpochMs' | 'timeZone'>;

/**
 * Converts between the time since the start (`ms`) and what the screen's clock shows (`localMs`, which is that date
 * and time read as if it were UTC).
 */
export class LocalCalendar {
  readonly #start: ScreenStart;
  readonly #zone: Zone;

  constructor(start: ScreenStart) {
    this.#start = start;
    this.#zone = new Zone(start.timeZone);
  }

  localMsAt(ms: number): number {
    return this.#zone.localMsAt(this.#start.startEpochMs + ms);
  }

  /** A time that the clocks skip moves forward by the gap. Of a time that comes twice, this is the first. */
  msAt(localMs: number): number {
    const firstFrom = (fromLocalMs: number) => (fromLocalMs <= localMs ? localMs : Infinity);
    return this.#zone.firstShowing(localMs - DAY_MS, firstFrom) - this.#start.startEpochMs;
  }

  /** The midnight that begins the day of a time, or the one so many days later. */
  midnightOf(ms: number, daysLater = 0): number {
    return this.msAt((this.#dayOf(ms) + daysLater) * DAY_MS);
  }

  /** The midnight that begins the week of a time. Weeks count from the day of the start. */
  weekBeginOf(ms: number): number {
    return this.midnightOf(0, Math.floor((this.#dayOf(ms) - this.#dayOf(0)) / 7) * 7);
  }

  /** The same time of day, so many days later. */
  addDays(ms: number, days: number): number {
    return this.msAt(this.localMsAt(ms) + days * DAY_MS);
  }

  /**
   * Where a time is drawn on a scale of 24 hours, from 0 to 1. When the clocks go back, both passes of the doubled
   * hour share that hour's width, so a later time is never drawn further left.
   */
  positionInDay(ms: number): number {
    const doubledFromMs = this.#doubledSinceMs(ms);
    const localMs =
      doubledFromMs === undefined ? this.localMsAt(ms) : this.localMsAt(doubledFromMs) + (ms - doubledFromMs) / 2;
    return localMs / DAY_MS - this.#dayOf(ms);
  }

  /** The inverse of `positionInDay`, on the day of `dayMs`. */
  msAtPosition(dayMs: number, position: number): number {
    const ms = this.msAt(Math.round((this.#dayOf(dayMs) + position) * DAY_MS));
    return ms + (ms - (this.#doubledSinceMs(ms) ?? ms));
  }

  /** Such as ` CEST`, to follow a time that the clock shows twice. Empty for any other time. */
  zoneSuffixAt(ms: number): string {
    if (this.#doubledSinceMs(ms) === undefined) return '';
    const { startEpochMs, timeZone } = this.#start;
    const parts = new Intl.DateTimeFormat('en-GB', { timeZone, timeZoneName: 'short' }).formatToParts(
      startEpochMs + ms,
    );
    return ` ${parts.find(({ type }) => type === 'timeZoneName')?.value}`;
  }

  #dayOf(ms: number): number {
    return Math.floor(this.localMsAt(ms) / DAY_MS);
  }

  /** Defined for a time in either pass of an hour that the clock shows twice. */
  #doubledSinceMs(ms: number): number | undefined {
    const { startEpochMs } = this.#start;
    const sinceEpochMs = this.#zone.doubledSinceEpochMs(startEpochMs + ms);
    return sinceEpochMs === undefined ? undefined : sinceEpochMs - startEpochMs;
  }
}
