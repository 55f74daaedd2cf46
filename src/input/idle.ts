import { onRelease } from '../media/medium.ts';

/** A longer delay would overflow, and fire at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Calls back once a visitor has left the screen alone for a while. A screen that nobody has used is never idle. */
export class IdleTimer {
  readonly #afterMs: number | undefined;
  readonly #onIdle: () => void;
  readonly #released: AbortSignal;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(afterMs: number | undefined, onIdle: () => void, released: AbortSignal) {
    this.#afterMs = afterMs;
    this.#onIdle = onIdle;
    this.#released = released;
    onRelease(released, () => clearTimeout(this.#timer));
  }

  noteActivity(): void {
    clearTimeout(this.#timer);
    if (this.#afterMs === undefined || this.#released.aborted) return;
    this.#timer = setTimeout(this.#onIdle, Math.min(this.#afterMs, LONGEST_TIMEOUT_MS));
  }
}
