export const STALL_SECONDS = 6;
/** Positions are rounded, so a smaller change does not count as progress. */
const MIN_PROGRESS_MS = 10;
/** A longer gap between two checks means that the page itself was frozen, which is not the decoder's fault. */
const MAX_CHECK_INTERVAL_MS = 1000;

/** Detects a decoder that should be playing but is stuck. The browser reports neither an end nor an error for it. */
export class StallDetector {
  #positionMs = Number.NaN;
  #stuckMs = 0;
  #checkedAtMs: number | undefined;

  /** To be called regularly while it should be playing. True once the position has not changed for too long. */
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

  /** Notes a seek, which does not count as progress. */
  movedTo(positionMs: number): void {
    this.#positionMs = positionMs;
  }

  /** To be called whenever it is not expected to play. */
  reset(): void {
    this.#stuckMs = 0;
    this.#checkedAtMs = undefined;
  }
}
