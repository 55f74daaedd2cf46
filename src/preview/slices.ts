import { TooManyChangesError } from '../timing/timeline.ts';

/** Leaves most of a frame to the picture and the author's hand. */
const SLICE_MS = 6;

export interface SliceObserver<Result> {
  onSlice?(): void;
  /** With undefined where the playlist changes too often for the engine. */
  onDone(result: Result | undefined): void;
}

/** Does long work a little at a time, starting after the present task. Returns a function that calls it off. */
export function inSlices<Result>(work: Generator<void, Result>, observer: SliceObserver<Result>): () => void {
  let timer = setTimeout(slice);
  function slice(): void {
    const deadlineMs = performance.now() + SLICE_MS;
    try {
      let step = work.next();
      while (!step.done && performance.now() < deadlineMs) step = work.next();
      if (step.done) return observer.onDone(step.value);
    } catch (error) {
      if (error instanceof TooManyChangesError) return observer.onDone(undefined);
      throw error;
    }
    timer = setTimeout(slice);
    observer.onSlice?.();
  }
  return () => clearTimeout(timer);
}
