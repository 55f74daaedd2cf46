// Reading back how opaque a picture is, for `sensitivity`.

import type { Surface } from '../media/medium.ts';
import type { Point, Rect } from '../scene/types.ts';
import type { PictureQuad } from './quads.ts';

/** Finer than a finger. */
const CELLS = 192;

const stills = new WeakMap<ImageBitmap, Uint8ClampedArray | undefined>();

/** From 0 to 1, at a point in device pixels. */
export function alphaAt({ surface, box }: PictureQuad, { x, y }: Point): number {
  const pixels = pixelsOf(surface, { ...box, x: box.x - Math.floor(x), y: box.y - Math.floor(y) }, 1);
  return (pixels?.[3] ?? 255) / 255;
}

/** Strips that cover the parts of a surface that are at least this opaque, in fractions of it. */
export function stripsOf(surface: Surface, leastAlpha: number): Rect[] {
  const { source } = surface;
  const isStill = source instanceof ImageBitmap;
  const whole = { x: 0, y: 0, width: CELLS, height: CELLS };
  const pixels = isStill && stills.has(source) ? stills.get(source) : pixelsOf(surface, whole, CELLS);
  if (isStill) stills.set(source, pixels);
  if (!pixels) return [{ x: 0, y: 0, width: 1, height: 1 }];

  const strips: Rect[] = [];
  for (let row = 0; row < CELLS; row++) {
    let start = 0;
    for (let column = 0; column <= CELLS; column++) {
      if (column < CELLS && (pixels[(row * CELLS + column) * 4 + 3] ?? 0) / 255 >= leastAlpha) continue;
      const width = (column - start) / CELLS;
      if (width > 0) strips.push({ x: start / CELLS, y: row / CELLS, width, height: 1 / CELLS });
      start = column + 1;
    }
  }
  return strips;
}

/** A square of RGBA, in which the surface lies at `box`. Undefined where it is opaque, or may not be read. */
function pixelsOf({ source, isOpaque }: Surface, box: Rect, sidePx: number): Uint8ClampedArray | undefined {
  if (isOpaque || source instanceof HTMLIFrameElement) return undefined;
  const context = new OffscreenCanvas(sidePx, sidePx).getContext('2d', { willReadFrequently: true });
  try {
    context?.drawImage(source, box.x, box.y, box.width, box.height);
    return context?.getImageData(0, 0, sidePx, sidePx).data;
  } catch {
    // A stream from another origin.
    return undefined;
  }
}
