/** How fast two crystals may part, which is how fast an old reading loses its worth. */
const MAX_DRIFT = 50e-6;
/** A source counts in whole milliseconds. */
const RESOLUTION_MS = 1;

/** One question to a time source. The first two are on the monotonic clock. */
export interface Reading {
  readonly askedAtMs: number;
  readonly answeredAtMs: number;
  readonly epochMs: number;
}

/**
 * Where a source's clock stood when the monotonic clock read 0. The source read its clock between the question and the
 * answer, so each reading gives bounds, and a delay can only leave them wide. An average would be pulled along by it.
 */
export class Estimate {
  #earliestMs = -Infinity;
  #latestMs = Infinity;
  #atMs = 0;

  /** NaN before the first reading. */
  get originEpochMs(): number {
    return (this.#earliestMs + this.#latestMs) / 2;
  }

  /** The most that it can be out by. */
  get errorMs(): number {
    return (this.#latestMs - this.#earliestMs) / 2;
  }

  add({ askedAtMs, answeredAtMs, epochMs }: Reading): void {
    const driftMs = (answeredAtMs - this.#atMs) * MAX_DRIFT;
    const [earliestMs, latestMs] = [epochMs - answeredAtMs, epochMs + RESOLUTION_MS - askedAtMs];
    this.#earliestMs = Math.max(this.#earliestMs - driftMs, earliestMs);
    this.#latestMs = Math.min(this.#latestMs + driftMs, latestMs);
    this.#atMs = answeredAtMs;
    // The source has been set, so all that was known is void.
    if (this.#earliestMs > this.#latestMs) [this.#earliestMs, this.#latestMs] = [earliestMs, latestMs];
  }
}
