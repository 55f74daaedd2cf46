export const STALL_SECONDS = 6;
/** A position is rounded, so a smaller change is no progress. */
const MIN_PROGRESS_MS = 10;
/** A longer time between two looks means that the page itself stood still, which is not the decoder's fault. */
const MAX_CHECK_INTERVAL_MS = 1000;

/** Notices a decoder that should be playing and is not. A stuck one reports neither an end nor an error. */
export class StallDetector {
  #positionMs = Number.NaN;
  #stuckMs = 0;
  #checkedAtMs: number | undefined;

  /** Told again and again while it should be playing. True once that has been in vain for too long. */
  isStalledAt(positionMs: number, nowMs: number): boolean {
    if (Math.abs(positionMs - this.#positionMs) < MIN_PROGRESS_MS) {
      this.#stuckMs += Math.min(MAX_CHECK_INTERVAL_MS, nowMs - (this.#checkedAtMs ?? nowMs));
    } else {
      this.#positionMs = positionMs;
      this.#stuckMs = 0;
    }
    this.#checkedAtMs = nowMs;
    return this.#stuckMs >= STALL_SECONDS * 1000;
  }

  /** Being put somewhere is not playing. */
  movedTo(positionMs: number): void {
    this.#positionMs = positionMs;
  }

  /** It has reason to stand still. */
  reset(): void {
    this.#stuckMs = 0;
    this.#checkedAtMs = undefined;
  }
}
