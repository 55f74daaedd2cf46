import type { Piece, Surface } from '../media/medium.ts';
import type { Layer, Picture, Polygon, Rect, Scene, Shard } from '../scene/types.ts';
import { placesOf, sheetOf } from './tiles.ts';
import { intersection, toPixel, toPixels, type Viewport } from './viewport.ts';

/** A scene with the pixels of its pictures. A picture that has none is left out. */
export interface Frame {
  readonly scene: Scene;
  readonly surfaces: ReadonlyMap<Picture, Surface | undefined>;
}

/** One thing to paint, in device pixels. */
export type Quad = ColorQuad | PictureQuad | Hole;

interface Area {
  readonly rect: Rect;
  readonly opacity: number;
  readonly mask: Mask | undefined;
  /** How opaque it must be to take a touch. */
  readonly sensitivity: number;
}

/** Only what lies in one of the polygons is painted. They are in fractions of `frame`. */
export interface Mask {
  readonly frame: Rect;
  readonly polygons: readonly Polygon[];
}

export interface ColorQuad extends Area {
  readonly type: 'color';
  readonly rgb: number;
}

export interface PictureQuad extends Area, Pick<Picture, 'isMuffled' | 'hotspots'> {
  readonly type: 'picture';
  /** Its cue's. */
  readonly key: number;
  readonly surface: Surface;
  /** The whole picture, of which `rect` is seen. */
  readonly box: Rect;
}

/** Erases what was painted before it, to show a plane beneath the canvas. */
export interface Hole extends Area {
  readonly type: 'hole';
}

/** Bottom to top, without what could not be seen. */
export function quadsOf({ scene, surfaces }: Frame, viewport: Viewport): Quad[] {
  const layout = { x: 0, y: 0, width: scene.width, height: scene.height };
  const whole: Shard = { from: layout, to: layout, opacity: 1 };

  function quadsOfShard(layer: Layer, shard: Shard): Quad[] {
    const opacity = layer.opacity * shard.opacity;
    const box = carried(layer.box, shard);
    const clip = layer.type === 'picture' ? carried(layer.clip, shard) : box;
    const bounds = [shard.to, clip, layer.type === 'picture' && layer.isTiled ? clip : box];
    const rect = bounds.reduce<Rect | undefined>(
      (within, bound) => within && intersection(within, viewport.rectOf(bound)),
      viewport.bounds,
    );
    if (!rect || opacity === 0 || shard.mask?.length === 0) return [];

    const mask = shard.mask && { frame: viewport.rectOf(shard.to), polygons: shard.mask };
    const area = { rect, opacity, mask, sensitivity: layer.sensitivity ?? Infinity };
    if (layer.type === 'fill') return [{ type: 'color', ...area, rgb: layer.rgb }];
    const given = surfaces.get(layer);
    const surface = given?.heir ?? given;
    if (!surface || surface.released.aborted) return [];
    const placed = layer.glides ? viewport.exactRectOf(box) : { ...viewport.rectOf(box), ...viewport.sizeOf(box) };
    const { cue, isMuffled, hotspots } = layer;
    const quad: PictureQuad = { type: 'picture', ...area, key: cue.key, surface, box: placed, isMuffled, hotspots };
    if (layer.isTiled) return tiled(quad, viewport.exactRectOf(box));
    const pieces = surface.piecesAt?.(layer.cue.mediaTimeMs) ?? [];
    return [quad, ...pieces.flatMap((piece) => quadOfPiece(piece, quad) ?? [])];
  }

  return scene.layers.flatMap((layer) => (layer.shards ?? [whole]).flatMap((shard) => quadsOfShard(layer, shard)));
}

function tiled(quad: PictureQuad, first: Rect): PictureQuad[] {
  const sheet = sheetOf(quad.surface);
  return (sheet ? placesOf(sheet, first, quad.rect) : []).flatMap((place) => {
    const box = toPixels(place);
    const rect = intersection(quad.rect, box);
    return sheet && rect ? { ...quad, surface: sheet.surface, box, rect } : [];
  });
}

/** It moves by whole pixels, so that it stays sharp and meets its neighbour without a seam. */
function quadOfPiece({ surface, shift }: Piece, beneath: PictureQuad): PictureQuad | undefined {
  const box = { ...beneath.box, x: beneath.box.x + toPixel(shift * beneath.box.width) };
  const rect = intersection(beneath.rect, box);
  return rect && { ...beneath, surface, box, rect };
}

/** Where a shard takes a rectangle of its layer. */
function carried({ x, y, width, height }: Rect, { from, to }: Shard): Rect {
  const [scaleX, scaleY] = [to.width / from.width, to.height / from.height];
  return {
    x: to.x + (x - from.x) * scaleX,
    y: to.y + (y - from.y) * scaleY,
    width: width * scaleX,
    height: height * scaleY,
  };
}

export function areSameQuads(a: readonly Quad[], b: readonly Quad[]): boolean {
  return areSame(a, b, isSameQuad);
}

function isSameQuad(a: Quad, b: Quad): boolean {
  if (a.opacity !== b.opacity || !isSameRect(a.rect, b.rect) || !isSameMask(a.mask, b.mask)) return false;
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
