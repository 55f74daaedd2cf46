// The instants at which a playlist's schedule can turn. Between two of them it plays more of the same.

import type { Document, Expression, TimedElement, Wallclock } from '../smil/document.ts';
import { isWallclockTime, walk, wallclocksOf } from '../smil/elements.ts';
import { HOUR_MS } from '../smil/values/clock.ts';
import type { WallClock } from '../timing/wall/wall-clock.ts';

/** What comes back sooner than this is part of a programme, not a turn in it. */
const SHORTEST_PERIOD_MS = HOUR_MS;
const MAX_VERDICTS_PER_EXPR = 200;
const MAX_VERDICTS = 10_000;

/** Whether the clock has a say in when it plays. */
export function isScheduled(element: TimedElement): boolean {
  return element.expr !== undefined || clockTimesOf(element).length > 0;
}

/** Sorted, and strictly between the two times. An `expr` that could turn at any second is not followed far. */
export function turningPointsOf({ body }: Document, wall: WallClock, fromMs: number, untilMs: number): number[] {
  const wallclocks = new Map<string, Wallclock>();
  const exprs = new Set<Expression>();
  walk(body, (element) => {
    if (element.expr) exprs.add(element.expr);
    for (const wallclock of clockTimesOf(element)) wallclocks.set(JSON.stringify(wallclock), wallclock);
  });

  const pointsMs = new Set<number>();
  for (const wallclock of wallclocks.values()) {
    const repeat = isWallclockTime(wallclock) ? wallclock.repeat : undefined;
    if (repeat?.periodMonths === 0 && repeat.periodMs < SHORTEST_PERIOD_MS) continue;
    const after = (ms: number) => wall.firstFrom([wallclock], Math.floor(ms) + 1);
    for (let ms = after(fromMs); ms < untilMs; ms = after(ms)) pointsMs.add(ms);
  }

  const verdictsEach = Math.min(MAX_VERDICTS_PER_EXPR, MAX_VERDICTS / exprs.size);
  for (const expr of exprs) {
    let before: { holds: boolean; untilMs: number } | undefined;
    for (let count = 1, ms = fromMs; count <= verdictsEach && ms < untilMs; count++) {
      const verdict = wall.exprResultAt(expr, ms);
      if (before && verdict.holds !== before.holds) pointsMs.add(ms);
      [before, ms] = [verdict, verdict.untilMs];
    }
  }
  return [...pointsMs].sort((a, b) => a - b);
}

function clockTimesOf({ timing: { begin, end, window } }: TimedElement): Wallclock[] {
  return [...wallclocksOf(begin), ...wallclocksOf(end), ...(window?.opens ?? []), ...(window?.closes ?? [])];
}
