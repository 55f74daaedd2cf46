import { type BackoffPolicy, backoffMs } from '../../shared/backoff.ts';

const FREE_TRIES = 5;
const LOCKOUT: BackoffPolicy = { firstMs: 30_000, longestMs: 900_000 };

/** Checks a PIN. After a few wrong tries it accepts none for a while, so that it cannot be found by guessing. */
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
      this.#pausedUntilMs = nowMs + backoffMs(LOCKOUT, this.#failures - FREE_TRIES + 1);
    }
    return this.#failures === 0;
  }
}
