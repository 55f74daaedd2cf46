// The timing attributes of the Document's elements. `Infinity` stands for "indefinite".

import type { PlainSchedule, ScheduleEdge } from '../schedule/types.ts';
import type { Source } from './source.ts';

export interface Timing {
  readonly begin: readonly TimeValue[];
  /** Empty where there is no `end`. */
  readonly end: readonly TimeValue[];
  readonly dur: number | 'media' | undefined;
  readonly repeatCount: number | undefined;
  readonly repeatDurMs: number | undefined;
  readonly min: number | 'media';
  readonly max: number | 'media';
  /** With `prolongs`, a begin event while it is active does not restart it, but counts its `max` again from then. */
  readonly restart: 'always' | 'whenNotActive' | 'never' | 'prolongs';
  readonly fill: 'auto' | 'remove' | 'freeze' | 'hold' | 'transition';
  readonly endsync: 'first' | 'last' | 'all' | 'media' | { readonly id: string };
  /** The element is skipped while this is closed, and cut off when it closes. */
  readonly window: ScheduleWindow | undefined;
  /** Its `placard:days` and the like, kept to explain them. `begin`, `end` and `window` already hold their effect. */
  readonly schedule: PlainSchedule | undefined;
  /** How often it plays in each pass of the `seq` that holds it. At least 1. */
  readonly weight: number;
  /** False if the `par` around it ends without waiting for it, as for SMIL 1.0's `repeat="indefinite"`. */
  readonly holdsParent: boolean;
  readonly speed: number;
  readonly accelerate: number;
  readonly decelerate: number;
  readonly autoReverse: boolean;
  readonly syncBehavior: 'locked' | 'canSlip' | 'independent';
  readonly syncToleranceMs: number;
  readonly syncMaster: boolean;
}

export type TimeValue =
  | { readonly type: 'offset'; readonly offsetMs: number }
  | { readonly type: 'indefinite' }
  | SyncbaseValue
  | EventValue
  | { readonly type: 'wallclock'; readonly wallclock: Wallclock }
  /** Each instant at which the expression takes this value. */
  | { readonly type: 'turns'; readonly expr: Expression; readonly to: boolean }
  /** The instant at which the whole release is stored, or the parent's begin if that is later. */
  | { readonly type: 'stored' };

export interface SyncbaseValue {
  readonly type: 'syncbase';
  readonly id: string;
  readonly edge: 'begin' | 'end' | { readonly marker: string };
  readonly offsetMs: number;
}

export interface EventValue {
  readonly type: 'event';
  /** `beginEvent`, `repeat(2)`, `accesskey(k)`, `notify(fire)` and the like. */
  readonly event: string;
  /** The eventbase. Keys and notifications come from the `screen` as a whole. */
  readonly base: { readonly id: string } | 'self' | 'screen';
  readonly offsetMs: number;
}

/** Instants that the calendar decides. */
export type Wallclock = WallclockTime | ScheduleEdge;

/**
 * A `wallclock()` value: one instant or a series. A "local" time is a clock's reading, written as the milliseconds since 1970 that it
 * would be in UTC.
 */
export interface WallclockTime {
  /** Local midnight of the anchor's date; undefined for the day on which the document begins. */
  readonly dateLocalMs: number | undefined;
  /** Moves the date to the nearest such day strictly after or before it. Monday is 1. */
  readonly weekday: { readonly day: number; readonly direction: 1 | -1 } | undefined;
  readonly timeOfDayMs: number;
  /** Undefined for the screen's own zone. */
  readonly utcOffsetMs: number | undefined;
  readonly repeat: WallclockRepeat | undefined;
}

export interface WallclockRepeat {
  readonly periodMonths: number;
  /** The rest of the period, which is added on the local clock. */
  readonly periodMs: number;
  /** Occurrences after the first. */
  readonly repeats: number;
  /** No occurrence falls at or after this. */
  readonly untilLocalMs: number;
}

export interface ScheduleWindow {
  /** Empty for a window that has always been open. */
  readonly opens: readonly Wallclock[];
  readonly closes: readonly Wallclock[];
  /** A second window that must be open too. */
  readonly within?: ScheduleWindow | undefined;
}

export interface Expression {
  readonly source: string;
  holds(context: ExpressionContext): boolean;
  /** How long the result is sure to stay the same, provided that the zone's offset does not change. */
  lastsForMs(context: ExpressionContext): number;
  /** For how long the results are sure to repeat from week to week. */
  weeklyForMs(context: ExpressionContext): number;
}

export interface ExpressionContext {
  readonly epochMs: number;
  readonly localMs: number;
  readonly playerId: string;
  readonly playerName: string;
  isStored(source: Source): boolean;
}
