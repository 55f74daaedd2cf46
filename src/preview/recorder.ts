import { signal } from '@preact/signals';
import { LaneSet } from '../analysis/lanes.ts';
import { inSlices } from './slices.ts';
import type { Take } from './take.ts';
import type { View } from './viewfinder.ts';

/** Some 50 MB of clips, and far more than a view has pixels. */
const MAX_STEPS = 200_000;
/** Of the view's width, on each side. */
const MARGIN = 0.25;
/** Unfinished lanes are shown this seldom, so that an edit does not make them flicker. */
const PROGRESS_MS = 300;

export interface Recorded {
  readonly recording: LaneSet;
  readonly take: Take;
  /** `overwhelmed` where the view holds more changes than are followed. */
  readonly state: 'working' | 'done' | 'overwhelmed';
}

/** Works out the lanes for what is in view, and little more. */
export class Recorder {
  readonly recorded = signal<Recorded | undefined>(undefined);
  #latest: Omit<Recorded, 'state'> | undefined;

  /** Returns a function that calls the work off. */
  cover(take: Take, view: View): () => void {
    let shownAtMs = performance.now();
    const show = (state: Recorded['state']) => {
      shownAtMs = performance.now();
      this.recorded.value = this.#latest && { ...this.#latest, state };
    };
    return inSlices(this.#record(take, view), {
      onSlice: () => performance.now() - shownAtMs > PROGRESS_MS && show('working'),
      onDone: (isWhole) => show(isWhole ? 'done' : 'overwhelmed'),
    });
  }

  /** Returns whether it has covered the view. */
  *#record(take: Take, view: View): Generator<void, boolean> {
    const { fromMs, spanMs } = view;
    if (this.#latest?.take !== take || !isOfUse(this.#latest.recording, view)) {
      const beginMs = Math.max(0, Math.floor(fromMs - MARGIN * spanMs));
      this.#latest = { take, recording: new LaneSet(take.shuttle.rehearsalAt(beginMs), beginMs) };
    }
    const { recording } = this.#latest;
    const untilMs = Math.ceil(fromMs + (1 + MARGIN) * spanMs);
    while (recording.untilMs < untilMs && recording.steps < MAX_STEPS) yield recording.step(untilMs);
    return recording.untilMs >= fromMs + spanMs;
  }
}

/** It has what is in view, or would soon come to it. */
function isOfUse(recording: LaneSet, { fromMs, spanMs }: View): boolean {
  if (fromMs < recording.fromMs || fromMs > recording.untilMs + spanMs) return false;
  return recording.steps < MAX_STEPS / 2 || fromMs - recording.fromMs <= spanMs || fromMs + spanMs <= recording.untilMs;
}
