import type { CancelTimer, Clock } from '../shared/clock.ts';
import { TooManyChangesError } from '../timing/timeline.ts';

/** Leaves most of each frame for drawing and for the author's input. */
const SLICE_MS = 6;

interface SliceObserver<Result> {
  onSlice?(): void;
  /** The result is undefined where the playlist changes too often for the engine. */
  onDone(result: Result | undefined): void;
}

/** Does long work a few milliseconds at a time, starting after `delayMs`. */
export function inSlices<Result>(
  clock: Clock,
  work: Generator<void, Result>,
  observer: SliceObserver<Result>,
  delayMs = 0,
): CancelTimer {
  let cancel = clock.after(delayMs, slice);
  function slice(): void {
    const deadlineMs = clock.monotonicMs() + SLICE_MS;
    try {
      let step = work.next();
      while (!step.done && clock.monotonicMs() < deadlineMs) step = work.next();
      if (step.done) return observer.onDone(step.value);
    } catch (error) {
      if (error instanceof TooManyChangesError) return observer.onDone(undefined);
      throw error;
    }
    cancel = clock.after(0, slice);
    observer.onSlice?.();
  }
  return () => cancel();
}
