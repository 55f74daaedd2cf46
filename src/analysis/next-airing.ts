import type { TimedElement } from '../smil/document.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import type { ElementState } from '../timing/element-states.ts';
import type { Simulation } from '../timing/simulation.ts';
import { isShowing } from './explain.ts';

const MAX_CHANGES = 50_000;
/** The engine may have to step through all that a jump passes, and no step of the search should take long. */
const STRIDE_MS = 10 * MINUTE_MS;

export interface Airing {
  readonly isFound: boolean;
  /** When it plays, or else how far it was looked for: `Infinity` if nothing more happens. */
  readonly atMs: number;
}

/** Plays on from where a rehearsal is until an element shows. It yields after each step, so that it can be put aside. */
export function* nextAiringOf(element: TimedElement, rehearsal: Simulation, untilMs: number): Generator<void, Airing> {
  const { timeline } = rehearsal;
  for (let changes = 0; changes < MAX_CHANGES; changes++) {
    const standings = timeline.statesOf(element);
    const isOn = standings.every((standing) => isShowing(standing) && standing.state !== 'paused');
    if (isOn) return { isFound: true, atMs: timeline.nowMs };

    const nextMs = Math.max(rehearsal.nextChangeMs, ...standings.map(barredUntilMs));
    if (nextMs > untilMs) return { isFound: false, atMs: nextMs === Infinity ? Infinity : untilMs };
    rehearsal.advanceTo(Math.max(rehearsal.nextChangeMs, Math.min(nextMs, timeline.nowMs + STRIDE_MS)));
    yield;
  }
  return { isFound: false, atMs: timeline.nowMs };
}

/** What the clock rules out need not be looked at. */
function barredUntilMs(standing: ElementState): number {
  const { element, window, exprResult: verdict, state, beginMs } = standing;
  if (isShowing(standing)) return 0;
  const isByClock = element.timing.begin.every(({ type }) => type === 'wallclock');
  return Math.max(
    window && !window.isOpen && (isByClock || element.timing.window) ? window.untilMs : 0,
    verdict && !verdict.holds ? verdict.untilMs : 0,
    isByClock && state === 'waiting' ? beginMs : 0,
  );
}
