/** Calls one function at the earliest of the moments asked for. Each call cancels whatever else was asked. */
export class Alarm {
  readonly #onRing: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #frameRequest = 0;
  #isQueued = false;
  #isDestroyed = false;

  constructor(onRing: () => void) {
    this.#onRing = onRing;
  }

  /** As soon as the running code has finished. */
  soon(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    queueMicrotask(() => {
      this.#isQueued = false;
      this.#ring();
    });
  }

  /** A hidden page has no frames, so ask for `after` as well. */
  atNextFrame(): void {
    this.#frameRequest ||= requestAnimationFrame(() => this.#ring());
  }

  /** Replaces the last delay. */
  after(delayMs: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ring(), Math.ceil(delayMs));
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#cancel();
  }

  #ring(): void {
    this.#cancel();
    if (!this.#isDestroyed) this.#onRing();
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    cancelAnimationFrame(this.#frameRequest);
    this.#frameRequest = 0;
  }
}
