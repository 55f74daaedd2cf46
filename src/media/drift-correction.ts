// The two ways in which a video or sound that has drifted from the timeline is brought back by changing its speed.

import type { Cue } from '../scene/types.ts';

/** A browser reports a medium's position only to about a frame. */
export const PRECISION_MS = 40;

export interface DriftCorrection {
  /** A medium that has drifted further than this is out of sync, and seeks if the drift is large enough for that. */
  toleranceMsOf(cue: Cue): number;
  /** What to multiply the playback rate by. `aheadMs` is in real time, and negative for a medium that lags. */
  rateFactorOf(aheadMs: number, isOutOfSync: boolean): number;
}

const CATCH_UP_FACTOR = 0.1;

/** The usual way: allows any drift within SMIL's `syncTolerance`, and beyond that plays a tenth faster or slower. */
export const TOLERANT_CORRECTION: DriftCorrection = {
  toleranceMsOf: ({ toleranceMs }) => Math.max(toleranceMs, PRECISION_MS),
  rateFactorOf: (aheadMs, isOutOfSync) => (isOutOfSync ? 1 - Math.sign(aheadMs) * CATCH_UP_FACTOR : 1),
};

/** Each change of rate can be heard, so correcting starts at the first of these drifts and stops at the second. */
const START_DRIFT_MS = 8;
const STOP_DRIFT_MS = 3;
/** The rate is set so as to remove the drift in this time. The next check comes sooner, so it never overshoots. */
const CORRECTION_TIME_MS = 700;
const MAX_RATE_CHANGE = 0.25;
/** A larger drift would take so long to remove that a seek is less noticeable. */
const MAX_DRIFT_MS = 1000;

/** For video that must show the same frame as other screens: changes the rate in proportion to the drift. */
export class FrameCorrection implements DriftCorrection {
  #isCorrecting = false;

  toleranceMsOf(): number {
    return MAX_DRIFT_MS;
  }

  rateFactorOf(aheadMs: number): number {
    this.#isCorrecting = Math.abs(aheadMs) > (this.#isCorrecting ? STOP_DRIFT_MS : START_DRIFT_MS);
    if (!this.#isCorrecting) return 1;
    return 1 - Math.max(-MAX_RATE_CHANGE, Math.min(MAX_RATE_CHANGE, aheadMs / CORRECTION_TIME_MS));
  }
}
