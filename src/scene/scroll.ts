// `fit="scroll"`. SMIL asks for a way to see what overflows. Nobody is there to drag, so the picture moves by itself.

import type { Presence } from '../timing/types.ts';
import type { Point, Rect } from './types.ts';
import { between } from './wipes/polygon.ts';

const REST_MS = 3000;
const PIXELS_PER_MS = 0.06;

export interface Scroll {
  /** Relative to where `fit` and alignment put the picture. */
  readonly offset: Point;
  readonly steadyForMs: number;
}

const NO_OFFSET: Point = { x: 0, y: 0 };
export const UNSCROLLED: Scroll = { offset: NO_OFFSET, steadyForMs: Infinity };

/**
 * The picture rests where it was placed, and then scrolls back and forth, resting at each end. A short `dur` speeds it
 * up.
 */
export function scrollOf({ element, elapsedMs, state }: Presence, box: Rect, viewport: Rect): Scroll {
  const start = { x: Math.max(0, viewport.x - box.x), y: Math.max(0, viewport.y - box.y) };
  const end = {
    x: Math.min(0, viewport.x + viewport.width - box.x - box.width),
    y: Math.min(0, viewport.y + viewport.height - box.y - box.height),
  };
  const spanPx = distance(start, end);
  if (spanPx < 1) return UNSCROLLED;

  // The first move leads to one end. Unless the picture began at the other end, a second move is needed to show it all.
  const [first, second] = distance(NO_OFFSET, end) < 1 ? [start, end] : [end, start];
  const [firstPx, ways] = [distance(NO_OFFSET, first), distance(NO_OFFSET, second) < 1 ? 1 : 2];
  const { dur } = element.timing;
  const durMs = typeof dur === 'number' && dur > 0 ? dur : Infinity;
  const restMs = Math.min(REST_MS, durMs / (2 * (ways + 1)));
  const speed = Math.max(PIXELS_PER_MS, (firstPx + (ways - 1) * spanPx) / (durMs - (ways + 1) * restMs));

  function along(from: Point, to: Point, ms: number): Scroll {
    const share = (Math.max(0, ms - restMs) * speed) / distance(from, to);
    return { offset: between(from, to, share), steadyForMs: state === 'paused' ? Infinity : Math.max(0, restMs - ms) };
  }

  const laterMs = elapsedMs - restMs - firstPx / speed;
  if (laterMs < 0) return along(NO_OFFSET, first, elapsedMs);
  const wayMs = restMs + spanPx / speed;
  const isBack = Math.floor(laterMs / wayMs) % 2 === 0;
  return isBack ? along(first, second, laterMs % wayMs) : along(second, first, laterMs % wayMs);
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
