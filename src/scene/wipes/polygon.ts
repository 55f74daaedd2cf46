// Convex polygons in a frame that runs from 0 to 1, rightwards and downwards.

import type { Point, Polygon, Rect } from '../types.ts';

export const FRAME: Rect = { x: 0, y: 0, width: 1, height: 1 };

/** Far less than a pixel of any screen, and far more than any rounding. */
export const EPSILON = 1e-12;

export const CENTRE: Point = { x: 0.5, y: 0.5 };

export function cornersOf({ x, y, width, height }: Rect): Polygon {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

/** Each corner with the next one. */
export function sidesOf<T>(corners: readonly T[]): [T, T][] {
  return corners.map((corner, index) => [corner, corners[index + 1] ?? corners[0] ?? corner]);
}

/** Keeps the part in which `depthOf`, which must be linear, is not negative. */
export function cut(polygon: Polygon, depthOf: (point: Point) => number): Polygon {
  const kept: Point[] = [];
  for (const [a, b] of sidesOf(polygon)) {
    const [depthA, depthB] = [depthOf(a), depthOf(b)];
    if (depthA >= 0) kept.push(a);
    if (depthA * depthB < 0) kept.push(between(a, b, depthA / (depthA - depthB)));
  }
  return kept;
}

export function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** The part that lies clockwise of the ray `from` and short of the ray `to`, which are at most half a turn apart. */
export function wedgeOf(polygon: Polygon, pivot: Point, from: Point, to: Point): Polygon {
  const past = (ray: Point) => (point: Point) => cross(ray, minus(point, pivot));
  return cut(cut(polygon, past(from)), past({ x: -to.x, y: -to.y }));
}

export function minus(a: Point, b: Point): Point {
  return { x: a.x - b.x, y: a.y - b.y };
}

export function dot(a: Point, b: Point): number {
  return a.x * b.x + a.y * b.y;
}

/** Positive where `b` points clockwise of `a`. */
export function cross(a: Point, b: Point): number {
  return a.x * b.y - a.y * b.x;
}

/** The direction of a clock's hand, in turns from twelve. */
export function heading(turns: number, length = 1): Point {
  return { x: length * Math.sin(2 * Math.PI * turns), y: -length * Math.cos(2 * Math.PI * turns) };
}

/** Negative where it is wound counter-clockwise. */
export function areaOf(polygon: Polygon): number {
  return sidesOf(polygon).reduce((sum, [a, b]) => sum + cross(a, b), 0) / 2;
}

/** Drops what has no area, and winds the rest clockwise: a canvas would let opposite windings cancel. */
export function normalized(polygons: readonly Polygon[]): Polygon[] {
  return polygons.flatMap((polygon) => {
    const area = areaOf(polygon);
    if (Math.abs(area) < EPSILON) return [];
    return [area > 0 ? polygon : polygon.toReversed()];
  });
}

/** A rectangle divided evenly, row by row. */
export function gridOf({ x, y, width, height }: Rect, columns: number, rows: number): Rect[] {
  return range(columns * rows).map((index) => ({
    x: x + (width * (index % columns)) / columns,
    y: y + (height * Math.floor(index / columns)) / rows,
    width: width / columns,
    height: height / rows,
  }));
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
