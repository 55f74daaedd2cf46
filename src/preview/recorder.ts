import { signal } from '@preact/signals';
import { Recording } from '../insight/lanes.ts';
import { inSlices } from './slices.ts';
import { rehearse, type Take } from './take.ts';
import type { View } from './viewfinder.ts';

/** Some 50 MB of clips, and far more than a view has pixels. */
const MAX_STEPS = 200_000;
/** Of the view's width, on each side. */
const MARGIN = 0.25;
/** Lanes that are out of date stay this long, so that an edit does not make them flicker. */
const PATIENCE_MS = 300;

export interface Recorded {
  readonly recording: Recording;
  readonly take: Take;
  /** `overwhelmed` where the view holds more changes than are followed. */
  readonly state: 'working' | 'done' | 'overwhelmed';
}

/** Works out the lanes for what is in view, and little more. */
export class Recorder {
  readonly recorded = signal<Recorded | undefined>(undefined);
  #latest: Omit<Recorded, 'state'> | undefined;

  /** Returns a function that calls the work off. */
  cover(take: Take, { fromMs, spanMs }: View): () => void {
    const untilMs = fromMs + spanMs;
    const isOfUse = (recording: Recording) =>
      recording.fromMs <= fromMs &&
      fromMs <= recording.untilMs + spanMs &&
      (recording.steps < MAX_STEPS / 2 || fromMs - recording.fromMs <= spanMs);
    if (this.#latest?.take !== take || !isOfUse(this.#latest.recording)) {
      const recording = new Recording(rehearse(take), Math.max(0, Math.floor(fromMs - MARGIN * spanMs)));
      this.#latest = { take, recording };
    }

    const { recording } = this.#latest;
    const patientUntilMs = performance.now() + PATIENCE_MS;
    return inSlices(extend(recording, Math.ceil(untilMs + MARGIN * spanMs)), {
      onSlice: () => {
        if (performance.now() > patientUntilMs) this.recorded.value = { take, recording, state: 'working' };
      },
      onDone: () => {
        this.recorded.value = { take, recording, state: recording.untilMs < untilMs ? 'overwhelmed' : 'done' };
      },
    });
  }
}

function* extend(recording: Recording, untilMs: number): Generator<void> {
  while (recording.untilMs < untilMs && recording.steps < MAX_STEPS) yield recording.step(untilMs);
}
