// A region's background: a colour, and an image tiled over that.

import type { MediaFactsSource } from '../timing/types.ts';
import { intersect, zoomedSize } from './geometry.ts';
import type { Part, TilesPart } from './parts.ts';
import type { ResolvedRegion } from './regions.ts';
import type { Cue, MediaNeed, Picture } from './types.ts';

/** The `sensitivity` of a background: it blocks touches only where it is opaque. */
const BLOCKS_WHERE_OPAQUE = 1;

/** Bottom to top. */
export function backgroundOf(region: ResolvedRegion, mediaFacts: MediaFactsSource): Part[] {
  const color = region.placement.backgroundColor;
  const parts: Part[] = color
    ? [{ type: 'color', box: region.clip, color, opacity: 1, sensitivity: BLOCKS_WHERE_OPAQUE }]
    : [];
  return parts.concat(tilesOf(region, mediaFacts) ?? []);
}

/** The image has its own size, and begins at the top left. One that has no size, as an SVG may not, fills the region. */
function tilesOf(
  { definition: { tiling }, box: regionBox, clip, zoom }: ResolvedRegion,
  mediaFacts: MediaFactsSource,
): TilesPart | undefined {
  if (!tiling?.image) return undefined;
  const { source } = tiling.image;
  const { state, width, height } = mediaFacts.factsOf(source);
  if (state !== 'ready') return undefined;

  const box = width && height ? { ...regionBox, ...zoomedSize({ width, height }, zoom) } : regionBox;
  const covered = {
    ...regionBox,
    width: tiling.repeat === 'repeat' || tiling.repeat === 'repeatX' ? regionBox.width : box.width,
    height: tiling.repeat === 'repeat' || tiling.repeat === 'repeatY' ? regionBox.height : box.height,
  };
  return {
    type: 'tiles',
    url: source.url,
    box,
    clip: intersect(clip, covered),
    opacity: 1,
    sensitivity: BLOCKS_WHERE_OPAQUE,
  };
}

export function pictureOfTiles({ url, box, clip, opacity, shards, groups, sensitivity }: TilesPart): Picture {
  const cue = stillOf(url);
  return {
    type: 'picture',
    box,
    clip,
    largest: box,
    isMoving: false,
    isTiled: true,
    opacity,
    shards,
    groups,
    sensitivity,
    item: undefined,
    cue,
  };
}

/** The background images of a region and all inside it, visible or not, since any medium can make one appear. */
export function backgroundNeedsOf(region: ResolvedRegion, mediaFacts: MediaFactsSource, atMs: number): MediaNeed[] {
  const tiles = tilesOf(region, mediaFacts);
  const inner = region.children.flatMap((child) => backgroundNeedsOf(child, mediaFacts, atMs));
  return tiles ? [{ atMs, cue: stillOf(tiles.url), size: tiles.box }, ...inner] : inner;
}

/** The cue key of a background image. It lies far below the keys of media, so the two cannot collide. */
export function keyOfTiles(url: string): number {
  let hash = 0;
  for (let index = 0; index < url.length; index++) hash = (Math.imul(hash, 31) + url.charCodeAt(index)) >>> 0;
  return -(2 ** 32) - hash;
}

function stillOf(url: string): Cue {
  return {
    key: keyOfTiles(url),
    kind: 'image',
    url,
    textStyle: undefined,
    ticker: undefined,
    mediaRepeat: 'preserve',
    params: new Map(),
    mediaTimeMs: 0,
    rate: 0,
    loops: false,
    soundLevel: 0,
    pan: 0,
    toleranceMs: Infinity,
    syncMaster: false,
  };
}
