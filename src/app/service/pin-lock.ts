const FREE_TRIES = 5;
const FIRST_PAUSE_MS = 30_000;
const LONGEST_PAUSE_MS = 900_000;

/** A PIN that cannot be found by trying: after a few wrong ones, it takes none for a while. */
export class PinLock {
  readonly #pin: string;
  #failures = 0;
  #pausedUntilMs = -Infinity;

  constructor(pin: string) {
    this.#pin = pin;
  }

  pauseLeftMs(nowMs: number): number {
    return Math.max(0, this.#pausedUntilMs - nowMs);
  }

  opensWith(guess: string, nowMs: number): boolean {
    if (this.pauseLeftMs(nowMs) > 0) return false;
    this.#failures = guess === this.#pin ? 0 : this.#failures + 1;
    if (this.#failures >= FREE_TRIES) {
      this.#pausedUntilMs = nowMs + Math.min(FIRST_PAUSE_MS * 2 ** (this.#failures - FREE_TRIES), LONGEST_PAUSE_MS);
    }
    return this.#failures === 0;
  }
}
