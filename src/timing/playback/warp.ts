// Time manipulations, from chapter 11 of the SMIL 2.0 draft. Active time is cut into legs of one simple duration
// each; `autoReverse` mirrors every other leg, and a negative `speed` runs through them all from the end.

import type { Timing } from '../../smil/document.ts';

/** What is needed to apply an element's time manipulations. */
export interface Warp {
  readonly timing: Timing;
  /** Without the doubling of `autoReverse`. */
  readonly simpleMs: number;
  /** The active duration, which a negative speed counts back from. */
  readonly totalMs: number;
}

export interface Position {
  readonly leg: number;
  readonly simpleMs: number;
  /** The rate of simple time against active time. */
  readonly rate: number;
  readonly isBackwards: boolean;
}

/** Where an active time falls. At an element's end, `isLast` picks the leg that has just been played. */
export function positionAt(warp: Warp, activeMs: number, isLast: boolean): Position {
  const { timing, simpleMs, totalMs } = warp;
  if (simpleMs === Infinity) return { leg: 0, simpleMs: activeMs, rate: 1, isBackwards: false };
  if (simpleMs === 0) return { leg: 0, simpleMs: 0, rate: 0, isBackwards: false };

  const isFromEnd = timing.speed < 0;
  const ms = isFromEnd ? Math.max(0, totalMs - activeMs) : activeMs;
  const leg = Math.max(0, isFromEnd !== isLast ? Math.ceil(ms / simpleMs) - 1 : Math.floor(ms / simpleMs));
  const isMirrored = timing.autoReverse && leg % 2 === 1;
  const evenMs = isMirrored ? (leg + 1) * simpleMs - ms : ms - leg * simpleMs;
  const isBackwards = isMirrored !== isFromEnd;
  if (timing.accelerate + timing.decelerate === 0) {
    return { leg, simpleMs: evenMs, rate: isBackwards ? -1 : 1, isBackwards };
  }
  const { progress, rate } = ease(timing, evenMs / simpleMs);
  return { leg, simpleMs: progress * simpleMs, rate: isBackwards ? -rate : rate, isBackwards };
}

/** The active time at which a leg reaches a simple time. */
export function activeAt({ timing, simpleMs, totalMs }: Warp, leg: number, atMs: number): number {
  const evenMs = uneasedMs(timing, simpleMs, atMs);
  const ms = leg * simpleMs + (timing.autoReverse && leg % 2 === 1 ? simpleMs - evenMs : evenMs);
  return timing.speed < 0 ? totalMs - ms : ms;
}

/** The simple time that a forward leg has reached after a while. Outside the leg, time runs evenly. */
export function easedMs(timing: Timing, legMs: number, afterMs: number): number {
  return afterMs > 0 && afterMs < legMs && legMs < Infinity ? ease(timing, afterMs / legMs).progress * legMs : afterMs;
}

/** The inverse of `easedMs`. */
export function uneasedMs(timing: Timing, legMs: number, simpleMs: number): number {
  return simpleMs > 0 && simpleMs < legMs && legMs < Infinity ? unease(timing, simpleMs / legMs) * legMs : simpleMs;
}

/** The rate rises evenly to the run rate and falls evenly from it, so that the whole takes as long as before. */
function ease({ accelerate, decelerate }: Timing, time: number): { progress: number; rate: number } {
  const runRate = 1 / (1 - accelerate / 2 - decelerate / 2);
  if (time < accelerate) {
    const rate = (runRate * time) / accelerate;
    return { progress: (rate * time) / 2, rate };
  }
  if (time > 1 - decelerate) {
    const rate = (runRate * (1 - time)) / decelerate;
    return { progress: 1 - (rate * (1 - time)) / 2, rate };
  }
  return { progress: runRate * (time - accelerate / 2), rate: runRate };
}

function unease({ accelerate, decelerate }: Timing, progress: number): number {
  const runRate = 1 / (1 - accelerate / 2 - decelerate / 2);
  if (progress < (runRate * accelerate) / 2) return Math.sqrt((2 * accelerate * progress) / runRate);
  if (1 - progress < (runRate * decelerate) / 2) return 1 - Math.sqrt((2 * decelerate * (1 - progress)) / runRate);
  return progress / runRate + accelerate / 2;
}
