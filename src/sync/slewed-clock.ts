import type { Clock } from '../shared/clock.ts';

/** How much faster or slower the clock runs while it slews. Nobody notices this much in a video. */
const SLEW_RATE = 0.05;
/** Slewing by more would keep a wall out of step for over three minutes, which is worse than one jump. */
const LARGEST_SLEW_MS = 10_000;

/**
 * A wall clock that runs on the monotonic one, and takes a correction by running a little fast or slow for a while.
 * Its origin is what it would have read when the monotonic clock read 0.
 */
export class SlewedClock {
  readonly #device: Clock;
  #fromOriginMs: number;
  #toOriginMs: number;
  #slewingSinceMs = 0;

  constructor(device: Clock, originEpochMs: number) {
    this.#device = device;
    this.#fromOriginMs = originEpochMs;
    this.#toOriginMs = originEpochMs;
  }

  get epochMs(): number {
    const nowMs = this.#device.monotonicMs();
    return this.#toOriginMs - this.#remainingMsAt(nowMs) + nowMs;
  }

  /** How fast it runs against the monotonic clock. */
  get rate(): number {
    return 1 + Math.sign(this.#remainingMsAt(this.#device.monotonicMs())) * SLEW_RATE;
  }

  /** Slews to a new origin, or jumps to one that is too far away. */
  correctTo(originEpochMs: number): void {
    const nowMs = this.#device.monotonicMs();
    const presentOriginMs = this.#toOriginMs - this.#remainingMsAt(nowMs);
    this.#fromOriginMs = Math.abs(originEpochMs - presentOriginMs) > LARGEST_SLEW_MS ? originEpochMs : presentOriginMs;
    this.#toOriginMs = originEpochMs;
    this.#slewingSinceMs = nowMs;
  }

  /** The part of the correction that is still to be made. */
  #remainingMsAt(nowMs: number): number {
    const wholeMs = this.#toOriginMs - this.#fromOriginMs;
    return Math.sign(wholeMs) * Math.max(0, Math.abs(wholeMs) - (nowMs - this.#slewingSinceMs) * SLEW_RATE);
  }
}
