// The value of one animation: "The animation effect function" of the SMIL animation modules.

import bezier from 'bezier-easing';
import type { Animation, Vector } from '../../smil/document.ts';
import type { EffectPresence } from '../../timing/types.ts';

/** Turns a value as written into the units of the result, such as percentages into pixels. */
export type Resolve = (written: Vector) => Vector;

type ValueSegment = readonly Vector[];
type AnimationProgress = Pick<EffectPresence, 'progress' | 'iteration'>;

/** What an animation makes of the value beneath it in the sandwich. */
export function applyAnimation(animation: Animation, at: AnimationProgress, beneath: Vector, resolve: Resolve): Vector {
  const { isAdditive, isCumulative, startsFromBase } = animation;
  let segments: ValueSegment[] = animation.segments.map((segment) => segment.map(resolve));
  const last = segments.at(-1)?.at(-1) ?? beneath;
  if (startsFromBase && animation.calcMode !== 'discrete') segments = [[beneath, last]];

  let value = valueAt(animation, segments, at.progress) ?? beneath;
  if (isCumulative) value = add(value, last, at.iteration);
  return isAdditive ? add(beneath, value) : value;
}

function valueAt(
  { calcMode, keyTimes, keySplines }: Animation,
  segments: ValueSegment[],
  progress: number,
): Vector | undefined {
  if (calcMode === 'discrete') {
    const values = [...segments.map((segment) => segment[0]), segments.at(-1)?.at(-1)];
    const index = keyTimes?.findLastIndex((time) => time <= progress) ?? Math.floor(progress * values.length);
    return values[Math.min(index, values.length - 1)];
  }

  const shares = calcMode === 'paced' ? segments.map(lengthOf) : segments.map((_, n) => keyShare(keyTimes, n));
  const { index, fraction } = locate(shares, progress);
  const [x1 = 0, y1 = 0, x2 = 1, y2 = 1] = keySplines?.[index] ?? [];
  return along(segments[index] ?? [], keySplines ? bezier(x1, y1, x2, y2)(fraction) : fraction);
}

function keyShare(keyTimes: readonly number[] | undefined, index: number): number {
  return keyTimes ? (keyTimes[index + 1] ?? 1) - (keyTimes[index] ?? 0) : 1;
}

/** Finds the share of a whole in which a fraction of that whole falls, and how far into it. */
function locate(shares: readonly number[], progress: number): { index: number; fraction: number } {
  let left = progress * shares.reduce((sum, share) => sum + share, 0);
  for (const [index, share] of shares.entries()) {
    if (left < share) return { index, fraction: left / share };
    left -= share;
  }
  return { index: shares.length - 1, fraction: 1 };
}

/** The points of a segment are evenly spaced. */
function along(segment: ValueSegment, fraction: number): Vector | undefined {
  const position = fraction * (segment.length - 1);
  const [from, to] = [segment[Math.floor(position)], segment[Math.ceil(position)]];
  return from && to && add(from, add(to, from, -1), position % 1);
}

function lengthOf(segment: ValueSegment): number {
  return segment.reduce((sum, point, index) => sum + Math.hypot(...add(point, segment[index - 1] ?? point, -1)), 0);
}

function add(a: Vector, b: Vector, times = 1): Vector {
  return a.map((value, index) => value + (b[index] ?? 0) * times);
}
