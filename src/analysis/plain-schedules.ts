// Says when the elements with `placard:days`, `hours`, `from`, `until` or `except` play, in their author's words.

import type { SourceLocation } from '../smil/diagnostics.ts';
import type { Document, TimedElement } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import { describeSchedule } from '../smil/schedule/describe.ts';
import type { PlainSchedule } from '../smil/schedule/types.ts';
import { DAY_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { WallClock } from '../timing/wall/wall-clock.ts';
import { ALL_PLAYABLE } from './inputs.ts';
import { nameOf } from './names.ts';
import { LocalTime } from './wording.ts';

/** After the last date that they name, schedules repeat each week. The extra days allow for nights and time zones. */
const DAYS_TO_SEARCH = 7 + 3;
const MAX_SEARCH_STEPS = 20_000;

export interface ScheduleSummary extends SourceLocation {
  readonly name: string;
  /** Such as `Mon–Fri 07:00–11:00; next on Monday at 07:00`. */
  readonly text: string;
}

/** One for each element of the playlist's own text that has a plain schedule, as it stands at the start. */
export function summarizeSchedules({ body }: Document, playback: TimelineOptions): ScheduleSummary[] {
  const reader = new ScheduleReader(new LocalTime(playback));
  const around = new Map<TimedElement | undefined, readonly PlainSchedule[]>();
  const summaries = new Map<number, ScheduleSummary>();
  walk(body, (element, parent) => {
    const { timing, order, location } = element;
    const outer = around.get(parent) ?? [];
    around.set(element, timing.schedule ? [...outer, timing.schedule] : outer);
    // The elements of a nested playlist have fractional orders.
    if (!timing.schedule || !Number.isInteger(order) || summaries.has(order)) return;
    const text = reader.describe(timing.schedule, 0, outer);
    summaries.set(order, { name: nameOf(element), text, line: location.line, column: location.column });
  });
  return [...summaries.values()];
}

/** Reads plain schedules against the screen's calendar. Times are milliseconds since the start. */
export class ScheduleReader {
  private readonly local: LocalTime;
  private readonly wall: WallClock;

  constructor(local: LocalTime) {
    this.local = local;
    this.wall = new WallClock(local, ALL_PLAYABLE);
  }

  /** The schedule and where it stands at a time. `outer` holds the schedules of the containers around its element. */
  describe(schedule: PlainSchedule, nowMs: number, outer: readonly PlainSchedule[] = []): string {
    const words = describeSchedule(schedule);
    if (schedule.problem) return words;
    const all = [...outer, schedule];
    const opensMs = this.nextOpeningMs(all, nowMs);
    if (opensMs === undefined) return `${words}; closed now`;
    if (opensMs === Infinity) return `${words}; will not open from now on`;
    if (opensMs > nowMs) return `${words}; next ${this.local.upcoming(opensMs, nowMs)}`;
    const closesMs = Math.min(...all.map((each) => this.wall.scheduleAt(each, nowMs).untilMs));
    return closesMs === Infinity
      ? `${words}; open now`
      : `${words}; open now, closes ${this.local.upcoming(closesMs, nowMs)}`;
  }

  isOpen(schedule: PlainSchedule, ms: number): boolean {
    return this.wall.scheduleAt(schedule, ms).isOpen;
  }

  /** The first instant from a time on at which all are open. `Infinity` if there is none, and undefined if unknown. */
  nextOpeningMs(schedules: readonly PlainSchedule[], fromMs: number): number | undefined {
    const lastDateMs = Math.max(...schedules.map(lastNamedDayOf)) * DAY_MS - this.local.startEpochMs;
    const horizonMs = Math.max(fromMs, lastDateMs) + DAYS_TO_SEARCH * DAY_MS;
    let ms = fromMs;
    for (let steps = 0; steps < MAX_SEARCH_STEPS; steps++) {
      const closed = schedules.map((each) => this.wall.scheduleAt(each, ms)).filter(({ isOpen }) => !isOpen);
      if (closed.length === 0) return ms;
      ms = Math.max(...closed.map(({ untilMs }) => untilMs));
      if (ms > horizonMs) return Infinity;
    }
    return undefined;
  }

  /** `-Infinity` if it has never been open. */
  lastClosingMs(schedule: PlainSchedule, nowMs: number): number {
    return this.wall.lastUntil([{ schedule, edge: 'closes' }], nowMs);
  }
}

function lastNamedDayOf({ from, until, except }: PlainSchedule): number {
  return Math.max(from?.day ?? 0, until?.day ?? 0, except.at(-1)?.last ?? 0);
}
