/** The fastest that two clocks drift apart. The bounds from an old sample widen at this rate. */
const MAX_DRIFT = 50e-6;
/** A time source counts in whole milliseconds. */
const RESOLUTION_MS = 1;

/** One request to a time source. */
export interface TimeSample {
  /** These two are by the monotonic clock. */
  readonly askedAtMs: number;
  readonly answeredAtMs: number;
  /** The time that the source gave. */
  readonly epochMs: number;
}

/**
 * Estimates a time source's origin: what its clock read when the monotonic clock read 0. The source read its clock
 * between the request and the response, so each sample gives bounds. A slow response only gives wide bounds, whereas
 * it would skew an average.
 */
export class OriginEstimate {
  #earliestMs = -Infinity;
  #latestMs = Infinity;
  #lastSampleAtMs = 0;

  /** NaN before the first sample. */
  get originEpochMs(): number {
    return (this.#earliestMs + this.#latestMs) / 2;
  }

  /** The most that `originEpochMs` can be wrong by. */
  get errorMs(): number {
    return (this.#latestMs - this.#earliestMs) / 2;
  }

  add({ askedAtMs, answeredAtMs, epochMs }: TimeSample): void {
    const driftMs = (answeredAtMs - this.#lastSampleAtMs) * MAX_DRIFT;
    const [earliestMs, latestMs] = [epochMs - answeredAtMs, epochMs + RESOLUTION_MS - askedAtMs];
    this.#earliestMs = Math.max(this.#earliestMs - driftMs, earliestMs);
    this.#latestMs = Math.min(this.#latestMs + driftMs, latestMs);
    this.#lastSampleAtMs = answeredAtMs;
    // Bounds that contradict each other mean that the source's clock was set, so only the new sample counts.
    if (this.#earliestMs > this.#latestMs) [this.#earliestMs, this.#latestMs] = [earliestMs, latestMs];
  }
}
