// The `path` of an `animateMotion`. Loaded only for a playlist that has one.

import { svgPathProperties } from 'svg-path-properties';

/** A curve is followed by this many straight pieces. */
const CURVE_PIECES = 64;

/** The points along each of a path's segments. None, for a path that cannot be read. */
export type PathTracer = (path: string) => { x: number; y: number }[][];

export const tracePath: PathTracer = (path) => {
  try {
    // A path without a first move starts at the origin.
    const parts = new svgPathProperties(/^m/i.test(path) ? path : `M0 0 ${path}`).getParts();
    return parts.map(({ start, end, length, getPointAtLength }) => {
      const isStraight = length - Math.hypot(end.x - start.x, end.y - start.y) < 1e-6;
      const pieces = isStraight ? 1 : CURVE_PIECES;
      const inner = Array.from({ length: pieces - 1 }, (_, n) => getPointAtLength((length * (n + 1)) / pieces));
      return [start, ...inner, end];
    });
  } catch {
    return [];
  }
};
