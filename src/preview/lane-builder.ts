import { signal } from '@preact/signals';
import { LaneSet } from '../analysis/lanes.ts';
import type { Scenario } from './scenario.ts';
import { inSlices } from './slices.ts';
import type { VisibleRange } from './timeline-viewport.ts';

/** Some 50 MB of clips, and far more than a view has pixels. */
const MAX_STEPS = 200_000;
/** Of the view's width, on each side. */
const MARGIN = 0.25;
/** Unfinished lanes are shown this seldom, so that an edit does not make them flicker. */
const PROGRESS_MS = 300;

export interface BuiltLanes {
  readonly laneSet: LaneSet;
  readonly scenario: Scenario;
  /** `overwhelmed` where the view holds more changes than are followed. */
  readonly state: 'working' | 'done' | 'too-many-changes';
}

/** Works out the lanes for what is in view, and little more. */
export class LaneBuilder {
  readonly built = signal<BuiltLanes | undefined>(undefined);
  #latest: Omit<BuiltLanes, 'state'> | undefined;

  /** Returns a function that calls the work off. */
  cover(scenario: Scenario, view: VisibleRange): () => void {
    let shownAtMs = performance.now();
    const show = (state: BuiltLanes['state']) => {
      shownAtMs = performance.now();
      this.built.value = this.#latest && { ...this.#latest, state };
    };
    return inSlices(this.#build(scenario, view), {
      onSlice: () => performance.now() - shownAtMs > PROGRESS_MS && show('working'),
      onDone: (isWhole) => show(isWhole ? 'done' : 'too-many-changes'),
    });
  }

  /** Returns whether it has covered the view. */
  *#build(scenario: Scenario, view: VisibleRange): Generator<void, boolean> {
    const { fromMs, spanMs } = view;
    if (this.#latest?.scenario !== scenario || !isReusable(this.#latest.laneSet, view)) {
      const beginMs = Math.max(0, Math.floor(fromMs - MARGIN * spanMs));
      this.#latest = { scenario, laneSet: new LaneSet(scenario.shuttle.simulationAt(beginMs), beginMs) };
    }
    const { laneSet } = this.#latest;
    const untilMs = Math.ceil(fromMs + (1 + MARGIN) * spanMs);
    while (laneSet.untilMs < untilMs && laneSet.steps < MAX_STEPS) yield laneSet.step(untilMs);
    return laneSet.untilMs >= fromMs + spanMs;
  }
}

/** It has what is in view, or would soon come to it. */
function isReusable(laneSet: LaneSet, { fromMs, spanMs }: VisibleRange): boolean {
  if (fromMs < laneSet.fromMs || fromMs > laneSet.untilMs + spanMs) return false;
  return laneSet.steps < MAX_STEPS / 2 || fromMs - laneSet.fromMs <= spanMs || fromMs + spanMs <= laneSet.untilMs;
}
