// A wipe gives each point of the frame one progress at which it changes from the old picture to the new.

import type { Point, Polygon } from '../types.ts';
import { cut } from './polygon.ts';

/**
 * The points that change between two values of progress, as convex polygons that do not overlap. So the new picture
 * at p is the band from 0 to p, and the old one is the band from p to 1. `aspect` is the frame's width over its height.
 */
export type Wipe = (from: number, to: number, aspect: number) => Polygon[];

/** A piece of the frame that a straight edge crosses at an even pace. */
export interface Facet {
  readonly polygon: Polygon;
  /** Linear within the polygon. */
  readonly progressAt: (point: Point) => number;
}

export function faceted(facets: readonly Facet[]): Wipe {
  return (from, to) =>
    facets.map(({ polygon, progressAt }) => {
      const begun = cut(polygon, (point) => progressAt(point) - from);
      return cut(begun, (point) => to - progressAt(point));
    });
}

/** Several wipes at once, each in its own part of the frame. */
export function together(...wipes: Wipe[]): Wipe {
  return (from, to, aspect) => wipes.flatMap((wipe) => wipe(from, to, aspect));
}

/** Swaps left and right. */
export const mirrored = moved(({ x, y }) => ({ x: 1 - x, y }));
/** Swaps top and bottom. */
export const flipped = moved(({ x, y }) => ({ x, y: 1 - y }));
export const halfTurned = moved(({ x, y }) => ({ x: 1 - x, y: 1 - y }));

/** Swaps rows and columns. */
export function transposed(wipe: Wipe): Wipe {
  return moved(({ x, y }) => ({ x: y, y: x }))((from, to, aspect) => wipe(from, to, 1 / aspect));
}

/** A quarter of a turn clockwise. */
export function turned(wipe: Wipe): Wipe {
  return mirrored(transposed(wipe));
}

/** A wipe and its counterpart, at once. */
export function paired(wipe: Wipe, counterpartOf: (wipe: Wipe) => Wipe): Wipe {
  return together(wipe, counterpartOf(wipe));
}

function moved(move: (point: Point) => Point): (wipe: Wipe) => Wipe {
  return (wipe) => (from, to, aspect) => wipe(from, to, aspect).map((polygon) => polygon.map(move));
}
