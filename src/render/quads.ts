// Flattens a scene into quads: the rectangles of colour or picture that the renderers paint.

import type { ScrollingContent, Surface } from '../media/medium.ts';
import type { Cue, FadeGroup, Picture, Polygon, Rect, Scene, SceneLayer, Shard } from '../scene/types.ts';
import { blockRectsOf, tileBlockOf } from './tiles.ts';
import { encloses, intersection, toPixel, toPixels, type Viewport } from './viewport.ts';

/** A scene with the surfaces of its pictures. A picture that has no surface is not drawn. */
export interface Frame {
  readonly scene: Scene;
  readonly surfaces: ReadonlyMap<Picture, Surface | undefined>;
}

/** One thing to paint, in device pixels. */
export type Quad = ColorQuad | PictureQuad | Hole;

interface QuadBase {
  readonly rect: Rect;
  readonly opacity: number;
  readonly mask: Mask | undefined;
  /** How opaque it must be to take a touch. */
  readonly sensitivity: number;
}

/** Limits painting to these polygons, whose points are in fractions of `frame`. */
export interface Mask {
  readonly frame: Rect;
  readonly polygons: readonly Polygon[];
}

export interface ColorQuad extends QuadBase {
  readonly type: 'color';
  readonly rgb: number;
}

export interface PictureQuad extends QuadBase, Pick<Picture, 'blocksInput' | 'hotspots'> {
  readonly type: 'picture';
  /** The key of its cue. */
  readonly key: number;
  readonly surface: Surface;
  /** Where the whole picture lies. Only the part within `rect` is seen. */
  readonly box: Rect;
  /** Set if the quad is a piece of a ticker's text. */
  readonly scroll?: ScrollState;
}

/** How far a ticker's text has scrolled across its background, `strip`, and how fast it moves. */
export interface ScrollState {
  readonly scrolling: ScrollingContent;
  readonly strip: PictureQuad;
  readonly position: number;
  /** 0 while it is paused. */
  readonly piecesPerMs: number;
}

/** Erases what was painted before it, to show a plane beneath the canvas. */
export interface Hole extends QuadBase {
  readonly type: 'hole';
}

/** Returns quads that look the same as these, but do not overlap, so that each can be faded by itself. */
export type Flatten = (quads: readonly Quad[]) => readonly Quad[];

/** Allows for floating-point error, where a group's opacity is divided out of a layer's. */
const NEARLY_OPAQUE = 1 - 1e-9;

/** Returns the quads from bottom to top, leaving out those that are transparent or off the screen. */
export function quadsOf({ scene, surfaces }: Frame, viewport: Viewport, flatten: Flatten = (quads) => quads): Quad[] {
  const layout = { x: 0, y: 0, width: scene.width, height: scene.height };
  const whole: Shard = { from: layout, to: layout, opacity: 1 };

  /** The quads of layers that share their first `depth` groups, as they are before those groups fade them. */
  function quadsOfLayers(layers: readonly SceneLayer[], depth: number): Quad[] {
    return runsOf(layers, depth).flatMap(({ group, members }) =>
      group ? quadsOfGroup(group, members, depth) : members.flatMap(quadsOfLayer),
    );
  }

  function quadsOfGroup(group: FadeGroup, members: readonly SceneLayer[], depth: number): Quad[] {
    if (group.opacity === 0) return [];
    const quads = flatten(quadsOfLayers(members, depth + 1));
    return (group.shards ?? [whole]).flatMap((shard) => {
      if (shard.mask?.length === 0) return [];
      const [opacity, mask] = [group.opacity * shard.opacity, maskOf(shard)];
      return quads.map((quad) => ({ ...quad, opacity: quad.opacity * opacity, mask: mask ?? quad.mask }));
    });
  }

  function quadsOfLayer(layer: SceneLayer): Quad[] {
    const { groups = [], shards } = layer;
    const opacity = groups.reduce((own, group) => own / group.opacity, layer.opacity);
    const ownShards = shards && !groups.some((group) => group.shards === shards) ? shards : [whole];
    return ownShards.flatMap((shard) => quadsOfShard(layer, shard, opacity > NEARLY_OPAQUE ? 1 : opacity));
  }

  function maskOf({ to, mask }: Shard): Mask | undefined {
    return mask && { frame: viewport.rectOf(to), polygons: mask };
  }

  function quadsOfShard(layer: SceneLayer, shard: Shard, layerOpacity: number): Quad[] {
    const opacity = layerOpacity * shard.opacity;
    const box = transformed(layer.box, shard);
    const clip = layer.type === 'picture' ? transformed(layer.clip, shard) : box;
    const bounds = [shard.to, clip, layer.type === 'picture' && layer.isTiled ? clip : box];
    const rect = bounds.reduce<Rect | undefined>(
      (within, bound) => within && intersection(within, viewport.rectOf(bound)),
      viewport.bounds,
    );
    if (!rect || opacity === 0 || shard.mask?.length === 0) return [];

    const area = { rect, opacity, mask: maskOf(shard), sensitivity: layer.sensitivity ?? Infinity };
    if (layer.type === 'fill') return [{ type: 'color', ...area, rgb: layer.rgb }];
    const given = surfaces.get(layer);
    const surface = given?.replacement ?? given;
    if (!surface || surface.released.aborted) return [];
    const placed = layer.isMoving ? viewport.exactRectOf(box) : { ...viewport.rectOf(box), ...viewport.sizeOf(box) };
    const { cue, blocksInput, hotspots } = layer;
    const quad: PictureQuad = {
      type: 'picture',
      ...area,
      key: cue.key,
      surface,
      box: placed,
      blocksInput,
      hotspots,
    };
    if (layer.isTiled) return tiled(quad, viewport.exactRectOf(box));
    return surface.scrolling ? [quad, ...piecesOf(surface.scrolling, quad, cue)] : [quad];
  }

  return quadsOfLayers(scene.layers, 0);
}

/** Splits layers into runs of neighbours that have the same group at this depth, or none. */
function runsOf(layers: readonly SceneLayer[], depth: number) {
  const runs: { group: FadeGroup | undefined; members: SceneLayer[] }[] = [];
  for (const layer of layers) {
    const [group, run] = [layer.groups?.[depth], runs.at(-1)];
    if (run && run.group === group) run.members.push(layer);
    else runs.push({ group, members: [layer] });
  }
  return runs;
}

function tiled(quad: PictureQuad, first: Rect): PictureQuad[] {
  const block = tileBlockOf(quad.surface);
  return (block ? blockRectsOf(block, first, quad.rect) : []).flatMap((place) => {
    const box = toPixels(place);
    const rect = intersection(quad.rect, box);
    return block && rect ? { ...quad, surface: block.surface, box, rect } : [];
  });
}

/**
 * The two visible pieces of a ticker's text. They move by whole pixels, so that they stay sharp and meet without a
 * seam.
 */
function piecesOf(scrolling: ScrollingContent, strip: PictureQuad, { mediaTimeMs, rate }: Cue): PictureQuad[] {
  const position = scrolling.positionAt(mediaTimeMs);
  const scroll = { scrolling, strip, position, piecesPerMs: scrolling.piecesPerMs * rate };
  return [Math.floor(position), Math.floor(position) + 1].flatMap((index) => {
    const box = { ...strip.box, x: strip.box.x + toPixel((index - position) * strip.box.width) };
    const rect = intersection(strip.rect, box);
    return rect ? { ...strip, surface: scrolling.pieceAt(index), box, rect, scroll } : [];
  });
}

/** Moves and scales a rectangle of a layer as this shard of a transition does. */
function transformed({ x, y, width, height }: Rect, { from, to }: Shard): Rect {
  const [scaleX, scaleY] = [to.width / from.width, to.height / from.height];
  return {
    x: to.x + (x - from.x) * scaleX,
    y: to.y + (y - from.y) * scaleY,
    width: width * scaleX,
    height: height * scaleY,
  };
}

/** Whether it hides everything beneath its rectangle. */
export function isSolid(quad: Quad): boolean {
  if (quad.opacity < 1 || quad.mask) return false;
  return quad.type !== 'picture' || (quad.surface.isOpaque && encloses(quad.box, quad.rect));
}

/** Leaves out the quads that a solid one covers. */
export function uncovered(quads: readonly Quad[]): Quad[] {
  const covers: Rect[] = [];
  const seen: Quad[] = [];
  for (const quad of quads.toReversed()) {
    if (covers.some((cover) => encloses(cover, quad.rect))) continue;
    if (isSolid(quad)) covers.push(quad.rect);
    seen.push(quad);
  }
  return seen.reverse();
}
