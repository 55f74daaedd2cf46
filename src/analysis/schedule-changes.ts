// The instants at which a playlist's schedule changes: a wallclock time comes, or an `expr` gives another result.

import type { Document, Expression, TimedElement, Wallclock } from '../smil/document.ts';
import { isWallclockTime, walk, wallclocksOf } from '../smil/elements.ts';
import { HOUR_MS, SECOND_MS } from '../smil/values/clock.ts';
import type { WallClock } from '../timing/wall/wall-clock.ts';

/** What repeats more often than this is part of a daypart, and does not begin a new one. */
const SHORTEST_PERIOD_MS = HOUR_MS;
/** The limits on sampling the expressions that could change at any second. */
const MAX_SAMPLES_PER_EXPR = 700;
const MAX_SAMPLES = 20_000;

/** Whether the date or the time of day decides when it plays. */
export function isScheduled(element: TimedElement): boolean {
  return element.expr !== undefined || clockTimesOf(element).length > 0;
}

/**
 * Sorted, and strictly between the two times. An `expr` that could change at any second is sampled at even steps, so
 * a brief change can be missed. That costs a daypart its title, and never hides a gap.
 */
export function scheduleChangesOf({ body }: Document, wall: WallClock, fromMs: number, untilMs: number): number[] {
  const wallclocks = new Map<string, Wallclock>();
  const exprs = new Map<string, Expression>();
  walk(body, (element) => {
    if (element.expr) exprs.set(element.expr.source, element.expr);
    for (const wallclock of clockTimesOf(element)) wallclocks.set(keyOf(wallclock), wallclock);
  });

  const changesMs = new Set<number>();
  for (const wallclock of wallclocks.values()) {
    const repeat = isWallclockTime(wallclock) ? wallclock.repeat : undefined;
    if (repeat?.periodMonths === 0 && repeat.periodMs < SHORTEST_PERIOD_MS) continue;
    const after = (ms: number) => wall.firstFrom([wallclock], Math.floor(ms) + 1);
    for (let ms = after(fromMs); ms < untilMs; ms = after(ms)) changesMs.add(ms);
  }

  const sampleStepMs = Math.ceil((untilMs - fromMs) / Math.min(MAX_SAMPLES_PER_EXPR, MAX_SAMPLES / exprs.size));
  for (const expr of exprs.values()) {
    const stepMs = canChangeAnySecond(expr, wall, fromMs) ? sampleStepMs : 0;
    for (let ms = fromMs; ms < untilMs; ) {
      const { holds, untilMs: sureUntilMs } = wall.exprResultAt(expr, ms);
      const nextMs = Math.min(untilMs, Math.max(sureUntilMs, ms + stepMs));
      const hasChanged = (atMs: number) => wall.exprResultAt(expr, atMs).holds !== holds;
      if (nextMs < untilMs && hasChanged(nextMs)) changesMs.add(bisect(sureUntilMs - 1, nextMs, hasChanged));
      ms = nextMs;
    }
  }
  return [...changesMs].sort((a, b) => a - b);
}

/** Whether the engine cannot foresee when an expression changes, and so evaluates it anew each second. */
export function canChangeAnySecond(expr: Expression, wall: WallClock, fromMs: number): boolean {
  // A time that an expression names makes two short-lived results in a row, so a few are needed to tell.
  const results = 8;
  let ms = fromMs;
  for (let count = 0; count < results; count++) {
    ms = wall.exprResultAt(expr, ms).untilMs;
    if (ms > fromMs + results * SECOND_MS) return false;
  }
  return true;
}

/** The millisecond at which a test turns true, between one at which it is false and one at which it is true. */
function bisect(falseMs: number, trueMs: number, test: (ms: number) => boolean): number {
  while (trueMs - falseMs > 1) {
    const middleMs = Math.floor((falseMs + trueMs) / 2);
    if (test(middleMs)) trueMs = middleMs;
    else falseMs = middleMs;
  }
  return trueMs;
}

/** The same for equal values, wherever they are written. */
function keyOf(wallclock: Wallclock): string {
  return JSON.stringify(wallclock, (name, value) => (name === 'location' ? undefined : value));
}

function clockTimesOf({ timing: { begin, end, window } }: TimedElement): Wallclock[] {
  const windows = [window, window?.within].flatMap((each) => (each ? [...each.opens, ...each.closes] : []));
  return [...wallclocksOf(begin), ...wallclocksOf(end), ...windows];
}
