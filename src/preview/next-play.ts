import { isShowing } from '../analysis/explain.ts';
import type { TimedElement } from '../smil/document.ts';
import { MINUTE_MS, WEEK_MS } from '../smil/values/clock.ts';
import type { ElementState } from '../timing/element-states.ts';
import type { Simulation } from '../timing/simulation.ts';

const MAX_STEPS = 50_000;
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
  untilMs = Infinity,
): Generator<void, NextPlay> {
  const { timeline } = simulation;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { nowMs } = timeline;
    const states = timeline.statesOf(element);
    if (states.every((each) => isShowing(each) && each.state !== 'paused')) return { outcome: 'found', atMs: nowMs };

    const { nextChangeMs } = simulation;
    const earliestMs = Math.max(nextChangeMs, ...states.map(ruledOutUntilMs));
    if (earliestMs > untilMs) return { outcome: 'gave-up', atMs: untilMs };
    if (earliestMs === Infinity) return { outcome: 'never' };
    if (earliestMs > Math.max(nextChangeMs, nowMs + WEEK_MS)) return { outcome: 'scheduled-later', atMs: earliestMs };
    simulation.advanceTo(Math.max(nextChangeMs, Math.min(earliestMs, nowMs + LONGEST_JUMP_MS)));
    yield;
  }
  return { outcome: 'gave-up', atMs: timeline.nowMs };
}

/** Until when a closed window or a false `expr` keeps an element from beginning. */
function ruledOutUntilMs(elementState: ElementState): number {
  const { element, window, exprResult, state, beginMs } = elementState;
  if (isShowing(elementState)) return 0;
  const isByClock = element.timing.begin.every(({ type }) => type === 'wallclock');
  return Math.max(
    window && !window.isOpen && (isByClock || element.timing.window) ? window.untilMs : 0,
    exprResult && !exprResult.holds ? exprResult.untilMs : 0,
    isByClock && state === 'waiting' ? beginMs : 0,
  );
}
