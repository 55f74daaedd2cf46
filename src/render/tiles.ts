// Repeats a background image across a region.

import { onRelease, type Surface } from '../media/medium.ts';
import type { Rect } from '../scene/types.ts';

/**
 * Small tiles are joined into blocks of at least this size. Otherwise a million quads might be needed to cover a
 * screen.
 */
const MIN_BLOCK_PX = 512;

/** Several copies of a tile as one surface. */
export interface TileBlock {
  readonly surface: Surface;
  readonly columns: number;
  readonly rows: number;
}

const blocks = new WeakMap<Surface, TileBlock>();

/** Returns a tile's block, which is released with the tile. Undefined if the tile is not a still. */
export function tileBlockOf(tile: Surface): TileBlock | undefined {
  const { source, isOpaque, released } = tile;
  const known = blocks.get(tile);
  if (known || !(source instanceof ImageBitmap)) return known;

  const [columns, rows] = [Math.ceil(MIN_BLOCK_PX / source.width), Math.ceil(MIN_BLOCK_PX / source.height)];
  if (columns * rows === 1) return { surface: tile, columns, rows };
  const canvas = new OffscreenCanvas(columns * source.width, rows * source.height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  const pattern = context?.createPattern(source, 'repeat');
  if (!context || !pattern) return undefined;
  context.fillStyle = pattern;
  context.fillRect(0, 0, canvas.width, canvas.height);

  const bitmap = canvas.transferToImageBitmap();
  onRelease(released, () => bitmap.close());
  const block = { surface: { source: bitmap, isOpaque, released }, columns, rows };
  blocks.set(tile, block);
  return block;
}

/** Returns where blocks must lie to cover `seen`, given that the first tile lies at `first`. */
export function blockRectsOf({ columns, rows }: TileBlock, first: Rect, seen: Rect): Rect[] {
  const [width, height] = [first.width * columns, first.height * rows];
  const places: Rect[] = [];
  const startOf = (origin: number, edge: number, step: number) => origin + Math.floor((edge - origin) / step) * step;
  // Tiles far smaller than a pixel are left out, rather than drawn without end.
  if (Math.min(width, height) < MIN_BLOCK_PX / 16) return places;
  for (let y = startOf(first.y, seen.y, height); y < seen.y + seen.height; y += height) {
    for (let x = startOf(first.x, seen.x, width); x < seen.x + seen.width; x += width) {
      places.push({ x, y, width, height });
    }
  }
  return places;
}
