import { isShowing } from '../analysis/explain.ts';
import type { TimedElement } from '../smil/document.ts';
import { MINUTE_MS, WEEK_MS } from '../smil/values/clock.ts';
import type { ElementState } from '../timing/element-states.ts';
import type { Simulation } from '../timing/simulation.ts';
import type { WallClock } from '../timing/wall/wall-clock.ts';

/** In changes of the timeline. A jump passes many, so it counts as `JUMP_COST`. */
const MAX_COST = 50_000;
const JUMP_COST = 25;
/** The engine may have to play through all that a jump passes, and no step of the search should hold up the page. */
const LONGEST_JUMP_MS = 10 * MINUTE_MS;

/** When an element next plays, if no further input comes. Times are milliseconds since the start. */
export type NextPlay =
  | { readonly outcome: 'found'; readonly atMs: number }
  /** Its schedule rules it out until `atMs`, which is too far ahead to play through to. */
  | { readonly outcome: 'scheduled-later'; readonly atMs: number }
  /** The search stopped at `atMs`. The element may well play after that. */
  | { readonly outcome: 'gave-up'; readonly atMs: number }
  | { readonly outcome: 'never' };

/** Advances a simulation until an element shows. It yields after each step, so that the page stays responsive. */
export function* nextPlayOf(
  element: TimedElement,
  simulation: Simulation,
  wall: WallClock,
  untilMs = Infinity,
): Generator<void, NextPlay> {
  const { timeline } = simulation;
  let ruledOutMs = 0;
  for (let cost = 0; cost < MAX_COST; ) {
    const { nowMs } = timeline;
    const states = timeline.statesOf(element);
    if (states.every((each) => isShowing(each) && each.state !== 'paused')) return { outcome: 'found', atMs: nowMs };

    const { nextChangeMs } = simulation;
    if (ruledOutMs <= nowMs) ruledOutMs = Math.max(...states.map((each) => ruledOutUntilMs(each, wall)));
    const earliestMs = Math.max(nextChangeMs, ruledOutMs);
    if (earliestMs > untilMs) return { outcome: 'gave-up', atMs: untilMs };
    if (earliestMs === Infinity) return { outcome: 'never' };
    if (earliestMs > Math.max(nextChangeMs, nowMs + WEEK_MS)) return { outcome: 'scheduled-later', atMs: earliestMs };
    const targetMs = Math.max(nextChangeMs, Math.min(earliestMs, nowMs + LONGEST_JUMP_MS));
    cost += targetMs > nextChangeMs ? JUMP_COST : 1;
    simulation.advanceTo(targetMs);
    yield;
  }
  return { outcome: 'gave-up', atMs: timeline.nowMs };
}

/** Until when a closed window or a false `expr` keeps an element from beginning. */
function ruledOutUntilMs(elementState: ElementState, wall: WallClock): number {
  const { element, window, exprResult, state, beginMs } = elementState;
  if (isShowing(elementState)) return 0;
  const isByClock = element.timing.begin.every(({ type }) => type === 'wallclock');
  return Math.max(
    window && !window.isOpen && (isByClock || element.timing.window) ? window.untilMs : 0,
    element.expr && exprResult?.holds === false ? wall.nextExprChange(element.expr, true, exprResult.untilMs) : 0,
    isByClock && state === 'waiting' ? beginMs : 0,
  );
}
