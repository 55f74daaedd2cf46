// Reads how opaque a picture's pixels are, for SMIL's `sensitivity`.

import type { Surface } from '../media/medium.ts';
import type { Point, Rect } from '../scene/types.ts';
import type { PictureQuad } from './quads.ts';

/** Opacity is sampled on a square grid with this many cells a side, which is finer than a finger. */
const CELLS = 192;

const pixelsOfStills = new WeakMap<ImageBitmap, Uint8ClampedArray | undefined>();

/** The opacity, from 0 to 1, at a point in device pixels. */
export function alphaAt({ surface, box }: PictureQuad, { x, y }: Point): number {
  const pixels = pixelsOf(surface, { ...box, x: box.x - Math.floor(x), y: box.y - Math.floor(y) }, 1);
  return (pixels?.[3] ?? 255) / 255;
}

/** Returns horizontal strips, in fractions of the surface, that cover its parts that are at least this opaque. */
export function stripsOf(surface: Surface, minAlpha: number): Rect[] {
  const { source } = surface;
  const isStill = source instanceof ImageBitmap;
  const whole = { x: 0, y: 0, width: CELLS, height: CELLS };
  const pixels = isStill && pixelsOfStills.has(source) ? pixelsOfStills.get(source) : pixelsOf(surface, whole, CELLS);
  if (isStill) pixelsOfStills.set(source, pixels);
  if (!pixels) return [{ x: 0, y: 0, width: 1, height: 1 }];

  const strips: Rect[] = [];
  for (let row = 0; row < CELLS; row++) {
    let start = 0;
    for (let column = 0; column <= CELLS; column++) {
      if (column < CELLS && (pixels[(row * CELLS + column) * 4 + 3] ?? 0) / 255 >= minAlpha) continue;
      const width = (column - start) / CELLS;
      if (width > 0) strips.push({ x: start / CELLS, y: row / CELLS, width, height: 1 / CELLS });
      start = column + 1;
    }
  }
  return strips;
}

/**
 * Draws the surface at `box` in a square, and returns its RGBA. Undefined if the surface is opaque or cannot be read.
 */
function pixelsOf({ source, isOpaque }: Surface, box: Rect, sidePx: number): Uint8ClampedArray | undefined {
  if (isOpaque || source instanceof HTMLIFrameElement) return undefined;
  const context = new OffscreenCanvas(sidePx, sidePx).getContext('2d', { willReadFrequently: true });
  try {
    context?.drawImage(source, box.x, box.y, box.width, box.height);
    return context?.getImageData(0, 0, sidePx, sidePx).data;
  } catch {
    // A stream from another origin cannot be read back.
    return undefined;
  }
}
