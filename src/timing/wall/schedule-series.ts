// A plain schedule as a lazy series of openings and closings. Only the days near a question are ever worked out.

import { weekdayOf } from '../../smil/schedule/calendar.ts';
import type { PlainSchedule, ScheduleDate, ScheduleEdge } from '../../smil/schedule/types.ts';
import { DAY_MS } from '../../smil/values/clock.ts';
import { END_OF_TIME_MS, type Zone } from '../zone.ts';

/** Where a schedule without `from` first opens: before any date that a screen with an unset clock could show. */
const FIRST_DAY = -30;
/** One week shows a schedule's whole pattern, and a second makes up for a window lost to a change of the clocks. */
const PATTERN_DAYS = 15;
/** A date affects the days around it too, through overnight windows and offsets from UTC. */
const DATE_REACH_DAYS = 2;
const MAX_CACHED_DAYS = 64;

type Edge = ScheduleEdge['edge'];

/** One stretch of time for which a schedule is open. */
interface Opening {
  readonly beginEpochMs: number;
  readonly endEpochMs: number;
}

/** Whether a schedule is open, and until when it stays so. `untilEpochMs` is `Infinity` if that is for good. */
export interface ScheduleState {
  readonly isOpen: boolean;
  readonly untilEpochMs: number;
}

export class ScheduleSeries {
  private readonly schedule: PlainSchedule;
  private readonly zone: Zone;
  /** The days on which a window may open. Both are included. */
  private readonly firstDay: number;
  private readonly lastDay: number;
  /** The instants that a `from` and an `until` with a time set. */
  private readonly limits: Opening;
  /** The days on which the weekly pattern starts or stops to apply, ascending. */
  private readonly turningDays: readonly number[];
  private readonly openingsByDay = new Map<number, Opening[]>();
  private lastState: (ScheduleState & { readonly fromEpochMs: number }) | undefined;

  constructor(schedule: PlainSchedule, zone: Zone) {
    this.schedule = schedule;
    this.zone = zone;
    const { from, until, except } = schedule;
    const [beginEpochMs, endEpochMs] = [this.instantOf(from), this.instantOf(until)];
    this.limits = { beginEpochMs: beginEpochMs ?? -Infinity, endEpochMs: endEpochMs ?? Infinity };
    this.firstDay = Math.max(
      FIRST_DAY,
      beginEpochMs === undefined ? (from?.day ?? FIRST_DAY) : this.dayAt(beginEpochMs) - 1,
    );
    this.lastDay = endEpochMs === undefined ? (until?.day ?? Infinity) : this.dayAt(endEpochMs);
    const exceptedDays = except.flatMap(({ first, last }) => [first, last]);
    this.turningDays = [this.firstDay, this.lastDay, ...exceptedDays].filter(Number.isFinite).sort((a, b) => a - b);
  }

  stateAt(epochMs: number): ScheduleState {
    const known = this.lastState;
    if (known && known.fromEpochMs <= epochMs && epochMs < known.untilEpochMs) return known;
    const isOpen = this.isOpenAt(epochMs);
    const untilEpochMs = this.firstFrom(isOpen ? 'closes' : 'opens', Math.floor(epochMs) + 1);
    this.lastState = { isOpen, fromEpochMs: epochMs, untilEpochMs };
    return this.lastState;
  }

  /** The first such edge at or after an instant, or `Infinity`. */
  firstFrom(edge: Edge, epochMs: number): number {
    if (epochMs >= END_OF_TIME_MS) return Infinity;
    const startDay = epochMs < (this.firstDay - 1) * DAY_MS ? this.firstDay : this.dayAt(epochMs);
    for (const day of this.daysToSearch(startDay - 1, 1)) {
      const foundMs = this.edgesOn(day, edge).find((ms) => ms >= epochMs);
      if (foundMs !== undefined) return foundMs;
    }
    return Infinity;
  }

  /** The last such edge at or before an instant, or `-Infinity`. */
  lastUntil(edge: Edge, epochMs: number): number {
    if (epochMs < (this.firstDay - 1) * DAY_MS) return -Infinity;
    for (const day of this.daysToSearch(this.dayAt(Math.min(epochMs, END_OF_TIME_MS)) + 1, -1)) {
      const foundMs = this.edgesOn(day, edge).findLast((ms) => ms <= epochMs);
      if (foundMs !== undefined) return foundMs;
    }
    return -Infinity;
  }

  /** Where the whole pattern has gone by without an answer, none can come before the next turning day. */
  private *daysToSearch(startDay: number, step: 1 | -1): Generator<number> {
    const turningDays = step > 0 ? this.turningDays : this.turningDays.toReversed();
    let day = startDay;
    for (const anchorDay of [startDay, ...turningDays]) {
      const nearDay = anchorDay - step * DATE_REACH_DAYS;
      if ((nearDay - day) * step > 0) day = nearDay;
      for (; (day - anchorDay) * step <= PATTERN_DAYS + DATE_REACH_DAYS; day += step) yield day;
    }
  }

  /** Those that fall on one day of the calendar, ascending. Where two windows touch or overlap, there is no edge. */
  private edgesOn(day: number, edge: Edge): number[] {
    const opens = edge === 'opens';
    return [...this.openingsOn(day - 1), ...this.openingsOn(day)]
      .map(({ beginEpochMs, endEpochMs }) => (opens ? beginEpochMs : endEpochMs))
      .filter((ms) => this.dayAt(ms) === day && !this.isOpenAt(opens ? ms - 1 : ms))
      .sort((a, b) => a - b);
  }

  private isOpenAt(epochMs: number): boolean {
    const day = this.dayAt(epochMs);
    const holds = ({ beginEpochMs, endEpochMs }: Opening) => beginEpochMs <= epochMs && epochMs < endEpochMs;
    // In a zone that sets its clocks back across midnight, the next day has begun already.
    return [day, day - 1, day + 1].some((each) => this.openingsOn(each).some(holds));
  }

  /** The windows that belong to a day, which is the one on which they open. */
  private openingsOn(day: number): Opening[] {
    const known = this.openingsByDay.get(day);
    if (known) return known;
    const { limits, zone } = this;
    const openings = (this.playsOn(day) ? this.schedule.hours : [])
      .map(({ beginMs, endMs }) => ({
        beginEpochMs: Math.max(limits.beginEpochMs, zone.epochMsOf(day * DAY_MS + beginMs)),
        endEpochMs: Math.min(limits.endEpochMs, zone.epochMsOf(day * DAY_MS + endMs)),
      }))
      .filter(({ beginEpochMs, endEpochMs }) => beginEpochMs < endEpochMs);
    if (this.openingsByDay.size >= MAX_CACHED_DAYS) this.openingsByDay.clear();
    this.openingsByDay.set(day, openings);
    return openings;
  }

  private playsOn(day: number): boolean {
    const { weekdays, except, problem } = this.schedule;
    if (problem || day < this.firstDay || day > this.lastDay || !weekdays.includes(weekdayOf(day))) return false;
    return !except.some(({ first, last }) => first <= day && day <= last);
  }

  /** Undefined for a date without a time. */
  private instantOf(date: ScheduleDate | undefined): number | undefined {
    if (date?.timeOfDayMs === undefined) return undefined;
    const localMs = date.day * DAY_MS + date.timeOfDayMs;
    return date.utcOffsetMs === undefined ? this.zone.epochMsOf(localMs) : localMs - date.utcOffsetMs;
  }

  private dayAt(epochMs: number): number {
    return Math.floor(this.zone.localMsAt(epochMs) / DAY_MS);
  }
}
