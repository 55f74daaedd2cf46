// Finds the damage: the part of the canvas that has to be painted again.

import type { Surface } from '../media/medium.ts';
import type { Point, Polygon, Rect } from '../scene/types.ts';
import type { Mask, Quad } from './quads.ts';
import { cornersOf, intersection, pointIn } from './viewport.ts';

/** A margin for the anti-aliased edge of a mask. */
const EDGE_MARGIN_PX = 2;

/**
 * Returns a rectangle around every pixel that differs between two lists of quads, or undefined if none does. `stale`
 * surfaces have new pixels.
 */
export function damageOf(
  before: readonly Quad[],
  after: readonly Quad[],
  stale: ReadonlySet<Surface>,
): Rect | undefined {
  const rects = after.filter((quad) => quad.type === 'picture' && stale.has(quad.surface)).map(({ rect }) => rect);
  // If quads were added or removed, the unchanged ones above them still match when counted from the top.
  let pairs = Math.min(before.length, after.length);
  let [lastBefore, lastAfter] = [before.length - 1, after.length - 1];
  while (pairs > 0 && !changeBetween(before[lastBefore], after[lastAfter]).length) {
    [pairs, lastBefore, lastAfter] = [pairs - 1, lastBefore - 1, lastAfter - 1];
  }
  for (let index = 0; index <= Math.max(lastBefore, lastAfter); index++) {
    const [was, is] = [index <= lastBefore ? before[index] : undefined, index <= lastAfter ? after[index] : undefined];
    rects.push(...changeBetween(was, is));
  }
  return boundsOf(rects.flatMap(cornersOf), 0);
}

function changeBetween(was: Quad | undefined, is: Quad | undefined): Rect[] {
  if (!was || !is || !isSameButForMask(was, is)) return [was, is].flatMap((quad) => quad?.rect ?? []);
  if (isSameMask(was.mask, is.mask)) return [];
  if (!was.mask || !is.mask) return [is.rect];
  const bounds = boundsOf(sweptBetween(was.mask, is.mask), EDGE_MARGIN_PX);
  return [(bounds && intersection(bounds, is.rect)) ?? []].flat();
}

/**
 * Returns points that enclose the difference between two masks. That is small, since a wipe moves little in one frame.
 */
function sweptBetween(was: Mask, is: Mask): Point[] {
  const polygonsOf = ({ frame, polygons }: Mask) => polygons.map((each) => each.map((point) => pointIn(frame, point)));
  const [olds, news] = [polygonsOf(was), polygonsOf(is)];
  return Array.from({ length: Math.max(olds.length, news.length) }).flatMap((_, index) => {
    const [from = [], to = []] = [olds[index], news[index]];
    return from.length === to.length ? sweptByEdges(from, to) : [...from, ...to];
  });
}

function sweptByEdges(from: Polygon, to: Polygon): Point[] {
  return from.flatMap((start, index) => {
    const ends = [start, from.at(index - 1), to[index], to.at(index - 1)].filter((point) => point !== undefined);
    return areInLine(ends) ? [] : ends;
  });
}

function areInLine([first, ...others]: readonly Point[]): boolean {
  const steps = others.map(({ x, y }) => ({ x: x - (first?.x ?? 0), y: y - (first?.y ?? 0) }));
  return steps.every((a) => steps.every((b) => a.x * b.y === a.y * b.x));
}

/** The bounding box, in whole pixels. */
export function boundsOf(points: readonly Point[], marginPx: number): Rect | undefined {
  if (points.length === 0) return undefined;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, Math.floor(x) - marginPx);
    top = Math.min(top, Math.floor(y) - marginPx);
    right = Math.max(right, Math.ceil(x) + marginPx);
    bottom = Math.max(bottom, Math.ceil(y) + marginPx);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function isSameButForMask(a: Quad, b: Quad): boolean {
  if (a.opacity !== b.opacity || !isSameRect(a.rect, b.rect)) return false;
  if (a.type === 'color') return b.type === 'color' && a.rgb === b.rgb;
  if (a.type === 'picture') return b.type === 'picture' && a.surface === b.surface && isSameRect(a.box, b.box);
  return b.type === 'hole';
}

export function isSameMask(a: Mask | undefined, b: Mask | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    isSameRect(a.frame, b.frame) &&
    areSame(a.polygons, b.polygons, (p, q) => areSame(p, q, (m, n) => m.x === n.x && m.y === n.y))
  );
}

function areSame<T>(a: readonly T[], b: readonly T[], isSame: (a: T, b: T) => boolean): boolean {
  return a === b || (a.length === b.length && a.every((item, index) => isSame(item, b[index] as T)));
}

function isSameRect(a: Rect, b: Rect): boolean {
  return a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}
