import type { Bytes } from '../bytes.ts';

/**
 * An animated image, split into frames. Each frame covers a rectangle, and is painted over what the earlier ones left.
 */
export interface AnimatedImage {
  readonly width: number;
  readonly height: number;
  /** How often it plays, which may be `Infinity`. */
  readonly plays: number;
  readonly frames: readonly AnimationFrame[];
}

export interface AnimationFrame {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly durationMs: number;
  /** Whether it is blended with what was there. Otherwise it replaces that, transparency included. */
  readonly blends: boolean;
  /** What happens to its rectangle before the next frame is painted. */
  readonly disposal: 'keep' | 'clear' | 'restore';
  /** Returns the parts of a still image file, in the same format, that holds only this frame. */
  encodeAsStill(): Bytes[];
}

/** Browsers show a frame whose stated delay is 10 ms or less for 100 ms, since old files rely on that. */
export function frameDurationMs(statedMs: number): number {
  return statedMs <= 10 ? 100 : statedMs;
}
