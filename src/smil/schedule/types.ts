// Plain schedules: what `placard:days`, `hours`, `from`, `until` and `except` say about one element.

import type { SourceLocation } from '../diagnostics.ts';

/** All its limits apply together. A day is a count of days since 1970-01-01, on the screen's own calendar. */
export interface PlainSchedule {
  /** Ascending, with Monday as 1. All seven where there is no limit. */
  readonly weekdays: readonly number[];
  /** In the order of their begins. One whole day where there is no limit. */
  readonly hours: readonly HourRange[];
  readonly from: ScheduleDate | undefined;
  readonly until: ScheduleDate | undefined;
  /** Ascending, and without overlaps. */
  readonly except: readonly DayRange[];
  /** Why it never opens, such as `placard:from="03/04/2027" cannot be read`. */
  readonly problem: string | undefined;
  /** Of its first attribute. */
  readonly location: SourceLocation;
}

/** Counted from the midnight of the day on which it opens, so a night ends past 24 hours. The end is left out. */
export interface HourRange {
  readonly beginMs: number;
  readonly endMs: number;
}

export interface ScheduleDate {
  readonly day: number;
  /** Undefined for a date by itself, which includes its whole day. */
  readonly timeOfDayMs: number | undefined;
  /** Undefined for the screen's own zone. */
  readonly utcOffsetMs: number | undefined;
}

/** Both days are included. */
export interface DayRange {
  readonly first: number;
  readonly last: number;
}

/** Each instant at which a schedule opens, or each at which it closes. */
export interface ScheduleEdge {
  readonly schedule: PlainSchedule;
  readonly edge: 'opens' | 'closes';
}
