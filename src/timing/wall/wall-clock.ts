import type { Expression, ExpressionContext, ScheduleWindow, Wallclock, WallclockTime } from '../../smil/document.ts';
import { isUndated, isWallclockTime } from '../../smil/elements.ts';
import { DEFAULT_DAY_START_MS } from '../../smil/schedule/read.ts';
import type { PlainSchedule } from '../../smil/schedule/types.ts';
import { DAY_MS, WEEK_MS } from '../../smil/values/clock.ts';
import type { MediaFactsSource, TimelineOptions } from '../types.ts';
import { Zone } from '../zone.ts';
import { ScheduleSeries } from './schedule-series.ts';
import { WallclockSeries } from './wallclock-series.ts';

const daily = (timeOfDayMs: number): WallclockTime => ({
  dateLocalMs: -400 * 365 * DAY_MS,
  weekday: undefined,
  timeOfDayMs,
  utcOffsetMs: undefined,
  repeat: { periodMonths: 0, periodMs: DAY_MS, repeats: Infinity, untilLocalMs: Infinity },
});

const MIDNIGHT = [daily(0)];
const ENDLESS_DAY = { beginMs: -Infinity, endMs: Infinity };

/** After this many unchanged results, a search returns the time that it has reached, and is repeated from there. */
const MAX_PROBES = 5000;

interface WindowState {
  readonly isOpen: boolean;
  /** `Infinity` if it stays as it is for good. */
  readonly untilMs: number;
}

interface ExprResult {
  readonly holds: boolean;
  readonly fromMs: number;
  readonly untilMs: number;
}

/** From the last time that the local clock showed `dayStartMs` to the next. */
export function dayStartsAround(
  epochMs: number,
  timeZone: string,
  dayStartMs = DEFAULT_DAY_START_MS,
): { beginEpochMs: number; endEpochMs: number } {
  const wholeMs = Math.floor(epochMs);
  const series = new WallclockSeries(daily(dayStartMs), new Zone(timeZone), wholeMs);
  return { beginEpochMs: series.lastUntil(wholeMs), endEpochMs: series.firstFrom(wholeMs + 1) };
}

/** Answers every question about real-world time, in milliseconds since the start. It keeps nothing but caches. */
export class WallClock {
  /** How many expressions it has evaluated, so that callers can limit their work. */
  evaluations = 0;
  private readonly startEpochMs: number;
  private readonly zone: Zone;
  private readonly identity: Omit<ExpressionContext, 'epochMs' | 'localMs'>;
  private readonly series = new Map<Wallclock, WallclockSeries>();
  private readonly schedules = new Map<PlainSchedule, ScheduleSeries>();
  /** Empty where loops never start afresh. */
  private readonly dayStarts: readonly Wallclock[];
  private readonly exprResults = new Map<Expression, ExprResult>();
  private readonly exprChanges = new Map<Expression, { to: boolean; fromMs: number; atMs: number }[]>();
  private day = { beginMs: 0, endMs: 0 };

  constructor(
    { startEpochMs, timeZone, playerId = '', playerName = '' }: TimelineOptions,
    mediaFacts: MediaFactsSource,
    /** The Document's. Only `dayAround` needs it. */
    dayStartMs?: number,
  ) {
    this.dayStarts = dayStartMs === undefined ? [] : [daily(dayStartMs)];
    this.startEpochMs = Math.round(startEpochMs);
    this.zone = new Zone(timeZone);
    this.identity = { playerId, playerName, isStored: (source) => mediaFacts.factsOf(source).state === 'ready' };
  }

  /** The first occurrence of any of the values at or after `ms`. Undated ones take the date of `documentBeginMs`. */
  firstFrom(values: readonly Wallclock[], ms: number, documentBeginMs = 0): number {
    let firstMs = Infinity;
    for (const value of values) {
      const epochMs = isWallclockTime(value)
        ? this.seriesOf(value, documentBeginMs).firstFrom(this.startEpochMs + ms)
        : this.scheduleSeriesOf(value.schedule).firstFrom(value.edge, this.startEpochMs + ms);
      firstMs = Math.min(firstMs, epochMs);
    }
    return firstMs - this.startEpochMs;
  }

  lastUntil(values: readonly Wallclock[], ms: number, documentBeginMs = 0): number {
    if (ms === Infinity) return Infinity;
    let lastMs = -Infinity;
    for (const value of values) {
      const epochMs = isWallclockTime(value)
        ? this.seriesOf(value, documentBeginMs).lastUntil(this.startEpochMs + ms)
        : this.scheduleSeriesOf(value.schedule).lastUntil(value.edge, this.startEpochMs + ms);
      lastMs = Math.max(lastMs, epochMs);
    }
    return lastMs - this.startEpochMs;
  }

  /** The first closing after an opening: strictly after, so that midnight to midnight is a whole day. */
  closingAfter({ opens, closes }: ScheduleWindow, openedMs: number, documentBeginMs: number): number {
    const { zone } = this;
    const epochMs = this.startEpochMs + openedMs;
    const skippedMs = openedMs < Infinity ? zone.skippedLocalMsAt(epochMs) : undefined;
    const names = (values: readonly Wallclock[], fromMs: number, untilMs: number) =>
      values
        .filter(isWallclockTime)
        .some((value) => this.seriesOf(value, documentBeginMs).namesLocalTime(zone, fromMs, untilMs));
    // If the spring change moved an opening past its own closing, the window stays shut until its next opening.
    const hasOvertaken =
      skippedMs !== undefined &&
      names(opens, skippedMs, skippedMs) &&
      names(closes, skippedMs + 1, zone.localMsAt(epochMs));
    return hasOvertaken ? openedMs : this.firstFrom(closes, openedMs + 1, documentBeginMs);
  }

  /** Whether a plain schedule is open, and until when. For a closed one, that is its next opening. */
  scheduleAt(schedule: PlainSchedule, ms: number): WindowState {
    const { isOpen, untilEpochMs } = this.scheduleSeriesOf(schedule).stateAt(this.startEpochMs + ms);
    return { isOpen, untilMs: untilEpochMs - this.startEpochMs };
  }

  /** Whether a window is open, and until when that is sure to stay so. */
  windowAt(window: ScheduleWindow, ms: number, documentBeginMs: number): WindowState {
    const own = this.singleWindowAt(window, ms, documentBeginMs);
    if (!window.within) return own;
    const states = [own, this.windowAt(window.within, ms, documentBeginMs)];
    const closed = states.filter(({ isOpen }) => !isOpen);
    return closed.length > 0
      ? { isOpen: false, untilMs: Math.max(...closed.map(({ untilMs }) => untilMs)) }
      : { isOpen: true, untilMs: Math.min(...states.map(({ untilMs }) => untilMs)) };
  }

  private singleWindowAt({ opens, closes }: ScheduleWindow, ms: number, documentBeginMs: number): WindowState {
    const [first] = opens;
    if (first && !isWallclockTime(first)) return this.scheduleAt(first.schedule, ms);

    const openedMs = opens.length > 0 ? this.lastUntil(opens, ms, documentBeginMs) : ms;
    if (openedMs > -Infinity) {
      const closesMs = this.closingAfter({ opens, closes }, openedMs, documentBeginMs);
      // An opening that comes after every closing opens nothing.
      if (closes.length === 0 || (closesMs > ms && closesMs < Infinity)) return { isOpen: true, untilMs: closesMs };
    }
    const opensMs = this.firstFrom(opens, ms + 1, documentBeginMs);
    const isDated = ![...opens, ...closes].some(isUndated);
    return { isOpen: false, untilMs: isDated ? opensMs : Math.min(opensMs, this.midnightAfter(ms)) };
  }

  midnightAfter(ms: number): number {
    return this.firstFrom(MIDNIGHT, Math.floor(ms) + 1);
  }

  /** From one daily fresh start to the next. Without them, all time is one day. */
  dayAround(ms: number): { readonly beginMs: number; readonly endMs: number } {
    if (this.dayStarts.length === 0) return ENDLESS_DAY;
    if (ms < this.day.beginMs || ms >= this.day.endMs) {
      const wholeMs = Math.floor(ms);
      const beginMs = ms === this.day.endMs && ms > this.day.beginMs ? ms : this.lastUntil(this.dayStarts, wholeMs);
      this.day = { beginMs, endMs: this.firstFrom(this.dayStarts, wholeMs + 1) };
    }
    return this.day;
  }

  /** An expression's result, and until when it is sure to stay so. */
  exprResultAt(expr: Expression, ms: number): ExprResult {
    const known = this.exprResults.get(expr);
    if (known && known.fromMs <= ms && ms < known.untilMs) return known;
    const result = this.evaluate(expr, Math.floor(ms));
    this.exprResults.set(expr, result);
    return result;
  }

  /** The first instant at or after `ms` at which an expression changes to a value. */
  nextExprChange(expr: Expression, to: boolean, ms: number): number {
    if (ms === Infinity) return Infinity;
    const known = this.exprChanges.get(expr) ?? [];
    const found = known.find((change) => change.to === to && change.fromMs <= ms && ms <= change.atMs);
    const change = found ?? { to, fromMs: ms, atMs: this.searchExprChange(expr, to, ms) };
    this.exprChanges.set(expr, [change, ...known.filter((other) => other.to !== to)]);
    return change.atMs;
  }

  private searchExprChange(expr: Expression, to: boolean, ms: number): number {
    let before = this.evaluate(expr, ms - 1);
    let unchangedSinceMs = ms;
    for (let probes = 0; probes < MAX_PROBES && before.untilMs < Infinity; probes++) {
      let atMs = before.untilMs;
      // What did not change in a whole week will not change before the next date that the expression names.
      if (atMs - unchangedSinceMs > WEEK_MS + DAY_MS) {
        atMs += expr.weeklyForMs(this.contextAt(atMs));
        if (atMs === Infinity) return Infinity;
      }
      if (atMs > before.untilMs || expr.weeklyForMs(this.contextAt(atMs)) === 0) unchangedSinceMs = atMs;
      const result = this.evaluate(expr, atMs);
      if (result.holds !== before.holds) {
        if (result.holds === to) return atMs;
        unchangedSinceMs = atMs;
      }
      before = result;
    }
    return before.untilMs;
  }

  /** Call this when a file's state changes, since `smil-cache()` reads it. */
  clearExprCache(): void {
    this.exprResults.clear();
    this.exprChanges.clear();
  }

  private evaluate(expr: Expression, ms: number): ExprResult {
    this.evaluations++;
    const context = this.contextAt(ms);
    const lastsForMs = expr.lastsForMs(context);
    const transitionMs = this.zone.nextTransitionAfter(context.epochMs) - this.startEpochMs;
    const untilMs = lastsForMs === Infinity ? Infinity : Math.min(ms + lastsForMs, transitionMs);
    return { holds: expr.holds(context), fromMs: ms, untilMs };
  }

  private contextAt(ms: number): ExpressionContext {
    const epochMs = this.startEpochMs + ms;
    return { ...this.identity, epochMs, localMs: this.zone.localMsAt(epochMs) };
  }

  private scheduleSeriesOf(schedule: PlainSchedule): ScheduleSeries {
    const series = this.schedules.get(schedule) ?? new ScheduleSeries(schedule, this.zone);
    this.schedules.set(schedule, series);
    return series;
  }

  private seriesOf(value: WallclockTime, documentBeginMs: number): WallclockSeries {
    const series = this.series.get(value) ?? new WallclockSeries(value, this.zone, this.startEpochMs + documentBeginMs);
    if (value.dateLocalMs !== undefined) this.series.set(value, series);
    return series;
  }
}
