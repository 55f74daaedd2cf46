import { signal } from '@preact/signals';
import type { Lane } from '../analysis/lanes.ts';
import type { CancelTimer, Clock } from '../shared/clock.ts';
import { JoinedLanes } from './joined-lanes.ts';
import type { Scenario } from './scenario.ts';
import { inSlices } from './slices.ts';
import type { VisibleRange } from './timeline-viewport.ts';

/** About 50 MB of clips, and far more than a view has pixels. */
const MAX_STEPS = 200_000;
/** The share of the view's width that is also built on each side of it. */
const MARGIN = 0.25;
/** Unfinished lanes are shown at most this often, so that an edit does not make them flicker. */
const PROGRESS_MS = 300;

interface BuiltLanes {
  readonly lanes: readonly Lane[];
  readonly fromMs: number;
  readonly untilMs: number;
  readonly state: 'working' | 'done' | 'too-many-changes';
}

/** Builds the timeline's lanes for what is in view, in the background. */
export class LaneBuilder {
  readonly built = signal<BuiltLanes | undefined>(undefined);
  readonly #clock: Clock;
  #latest: JoinedLanes | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Returns a function that cancels the work. */
  cover(scenarios: readonly Scenario[], view: VisibleRange): CancelTimer | undefined {
    if (scenarios.length === 0) return undefined;
    const clock = this.#clock;
    let shownAtMs = clock.monotonicMs();
    const show = (state: BuiltLanes['state']) => {
      const latest = this.#latest;
      shownAtMs = clock.monotonicMs();
      this.built.value = latest && { lanes: latest.join(), fromMs: latest.fromMs, untilMs: latest.untilMs, state };
    };
    return inSlices(clock, this.#build(scenarios, view), {
      onSlice: () => clock.monotonicMs() - shownAtMs > PROGRESS_MS && show('working'),
      onDone: (isWhole) => show(isWhole ? 'done' : 'too-many-changes'),
    });
  }

  /** Returns whether it has covered the view. */
  *#build(scenarios: readonly Scenario[], view: VisibleRange): Generator<void, boolean> {
    const { fromMs, spanMs } = view;
    if (this.#latest?.scenarios !== scenarios || !isReusable(this.#latest, view)) {
      this.#latest = new JoinedLanes(scenarios, Math.max(0, Math.floor(fromMs - MARGIN * spanMs)));
    }
    const lanes = this.#latest;
    const untilMs = Math.ceil(fromMs + (1 + MARGIN) * spanMs);
    while (lanes.untilMs < untilMs && lanes.steps < MAX_STEPS) yield lanes.step(untilMs);
    return lanes.untilMs >= fromMs + spanMs;
  }
}

/** Whether these lanes hold what is in view, or would soon reach it. */
function isReusable(lanes: JoinedLanes, { fromMs, spanMs }: VisibleRange): boolean {
  if (fromMs < lanes.fromMs || fromMs > lanes.untilMs + spanMs) return false;
  return lanes.steps < MAX_STEPS / 2 || fromMs - lanes.fromMs <= spanMs || fromMs + spanMs <= lanes.untilMs;
}
