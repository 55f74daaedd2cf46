/** How much faster or slower the clock runs meanwhile. Nobody sees that in a video. */
const SLEW_RATE = 0.05;
/** Any more would keep a wall apart for over three minutes, which is worse than one jump. */
const LONGEST_SLEW_MS = 10_000;

/** A clock on top of the monotonic one, which goes to another time by running a little fast or slow. */
export class Slew {
  #fromOriginMs: number;
  #toOriginMs: number;
  #sinceMs = 0;

  /** An origin is its time when the monotonic clock read 0. */
  constructor(originEpochMs: number) {
    this.#fromOriginMs = originEpochMs;
    this.#toOriginMs = originEpochMs;
  }

  get epochMs(): number {
    const nowMs = performance.now();
    return this.#toOriginMs - this.#leftMsAt(nowMs) + nowMs;
  }

  /** Against the monotonic clock. */
  get rate(): number {
    return 1 + Math.sign(this.#leftMsAt(performance.now())) * SLEW_RATE;
  }

  aimAt(originEpochMs: number): void {
    const nowMs = performance.now();
    const presentMs = this.#toOriginMs - this.#leftMsAt(nowMs);
    this.#fromOriginMs = Math.abs(originEpochMs - presentMs) > LONGEST_SLEW_MS ? originEpochMs : presentMs;
    this.#toOriginMs = originEpochMs;
    this.#sinceMs = nowMs;
  }

  #leftMsAt(nowMs: number): number {
    const wayMs = this.#toOriginMs - this.#fromOriginMs;
    return Math.sign(wayMs) * Math.max(0, Math.abs(wayMs) - (nowMs - this.#sinceMs) * SLEW_RATE);
  }
}
