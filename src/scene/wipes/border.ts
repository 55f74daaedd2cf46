// The border that a wipe draws along the edge between its two pictures.

import type { Point, Polygon, Size } from '../types.ts';
import { between, cross, dot, heading, minus, range, sidesOf } from './polygon.ts';

type LineSegment = readonly [Point, Point];

/** In fractions of the frame. Sides that are closer than this touch. */
const TOUCHING = 1e-7;

const SIDES_OF_CAP = 4;

/** A stroke along the line where two sets of clockwise polygons meet. Its pieces overlap. */
export function borderBetween(a: readonly Polygon[], b: readonly Polygon[], widthPx: number, frame: Size): Polygon[] {
  return edgeBetween(a, b).map((segment) => strokeOf(segment, widthPx, frame));
}

/** The length of the line where two sets of polygons meet. */
export function edgeLengthPx(a: readonly Polygon[], b: readonly Polygon[], { width, height }: Size): number {
  const steps = edgeBetween(a, b).map(([start, end]) => minus(end, start));
  return steps.reduce((sum, { x, y }) => sum + Math.hypot(x * width, y * height), 0);
}

function edgeBetween(a: readonly Polygon[], b: readonly Polygon[]): LineSegment[] {
  const others = b.flatMap(sidesOf);
  return a.flatMap(sidesOf).flatMap((side) => stretchesShared(side, others));
}

function stretchesShared([start, end]: LineSegment, others: readonly LineSegment[]): LineSegment[] {
  const direction = minus(end, start);
  const length = Math.hypot(direction.x, direction.y);
  const isInLine = (point: Point) => Math.abs(cross(direction, minus(point, start))) < TOUCHING * length;
  const shareAt = (point: Point) => dot(direction, minus(point, start)) / length ** 2;

  return others
    .filter((other) => other.every(isInLine))
    .flatMap(([otherStart, otherEnd]): LineSegment[] => {
      // Neighbours run along the side that they share in opposite directions.
      const [from, to] = [Math.max(0, shareAt(otherEnd)), Math.min(1, shareAt(otherStart))];
      return (to - from) * length > TOUCHING ? [[between(start, end, from), between(start, end, to)]] : [];
    });
}

/** With round ends, so that strokes join at any angle. */
function strokeOf([start, end]: LineSegment, widthPx: number, { width, height }: Size): Polygon {
  const turns = Math.atan2((end.x - start.x) * width, (start.y - end.y) * height) / (2 * Math.PI);
  const capOf = (centre: Point, firstTurns: number) =>
    range(SIDES_OF_CAP + 1).map((index) => {
      const { x, y } = heading(firstTurns + index / SIDES_OF_CAP / 2, widthPx / 2);
      return { x: centre.x + x / width, y: centre.y + y / height };
    });
  return [...capOf(end, turns - 0.25), ...capOf(start, turns + 0.25)];
}
