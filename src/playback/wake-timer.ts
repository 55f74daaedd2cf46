import type { CancelTimer, Clock } from '../shared/clock.ts';
import { coalesced } from '../shared/emitter.ts';

/** Calls one function at the earliest of the moments asked for. Waking cancels the delay and the frame request. */
export class WakeTimer {
  /** Wakes as soon as the running code has finished. */
  readonly soon = coalesced(() => this.#wake());
  readonly #clock: Clock;
  readonly #onWake: () => void;
  #cancelDelay: CancelTimer | undefined;
  #cancelFrame: CancelTimer | undefined;
  #isDestroyed = false;

  constructor(clock: Clock, onWake: () => void) {
    this.#clock = clock;
    this.#onWake = onWake;
  }

  /** A hidden page has no frames, so call `after` as well. */
  atNextFrame(): void {
    this.#cancelFrame ??= this.#clock.atNextFrame(this.#wake);
  }

  /** Replaces the last delay. */
  after(delayMs: number): void {
    this.#cancelDelay?.();
    this.#cancelDelay = this.#clock.after(Math.ceil(delayMs), this.#wake);
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#cancel();
  }

  readonly #wake = (): void => {
    this.#cancel();
    if (!this.#isDestroyed) this.#onWake();
  };

  #cancel(): void {
    this.#cancelDelay?.();
    this.#cancelFrame?.();
    this.#cancelFrame = undefined;
  }
}
