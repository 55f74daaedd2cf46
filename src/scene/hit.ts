// Hit testing: finds what is drawn at a point.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Effect, Media } from '../smil/document.ts';
import type { Timeline } from '../timing/timeline.ts';
import { arrange } from './arrangement.ts';
import { keyOfTiles } from './background.ts';
import { fractionsOf, pointIn } from './geometry.ts';
import { blanksScreen, drawnBoxOf, type MediaPart, type Part, visibleBoxOf } from './parts.ts';
import { encloses, hotspotsOf } from './shapes.ts';
import type { Picture, Point, ScreenGeometry } from './types.ts';
import { cornersOf } from './wipes/polygon.ts';

/** A medium, or one of its areas. */
export interface Touchable {
  readonly element: Media;
  readonly area: Effect | undefined;
}

export interface Hit {
  /** What a touch activates. Undefined on a background, and on what is disabled. */
  readonly top: Touchable | undefined;
  /** Every medium whose bounds hold the point, covered or not, from the top down. */
  readonly within: readonly Media[];
}

/** How opaque a cue's pixels are at a point of the layout, from 0 to 1. The renderer supplies this. */
export type AlphaReader = (key: number, point: Point) => number;

export function hitAt(timeline: Timeline, screen: ScreenGeometry, point: Point, alphaAt: AlphaReader): Hit {
  const under = touchablePartsOf(timeline, screen)
    .flatMap((part) => hitOnPart(part, point) ?? [])
    .reverse();
  const within = under.flatMap(({ part }) => (isLive(part) ? part.presence.element : []));

  const taker = under.find(({ part, opacity }) => {
    const { sensitivity = Infinity } = part;
    return sensitivity === 0 || (opacity >= sensitivity && opacity * alphaOf(part, point, alphaAt) >= sensitivity);
  });
  return { top: taker && touchableOf(taker, timeline), within: [...new Set(within)] };
}

/** Which touches on a web page go to the playlist instead of the page. */
export function inputClaimsOn(part: MediaPart, timeline: Timeline): Pick<Picture, 'blocksInput' | 'hotspots'> {
  const { element, display } = part.presence;
  if (traitsOf(element).loadedAs !== 'page') return {};
  const box = drawnBoxOf(part);
  return {
    blocksInput: display === 'disable' || element.link !== undefined,
    hotspots: hotspotsOf(part, timeline).map(({ outline }) => outline.map((point) => fractionsOf(point, box))),
  };
}

/** The parts that a touch can land on. There are none while the screen is blacked out. */
export function touchablePartsOf(timeline: Timeline, screen: ScreenGeometry): readonly Part[] {
  const { parts } = arrange(timeline, screen);
  if (parts.some((part) => part.type === 'media' && blanksScreen(part.presence))) return [];
  return parts.filter((part) => {
    const { width, height } = visibleBoxOf(part);
    return width > 0 && height > 0 && (part.type !== 'media' || part.presence.element.kind !== 'blank');
  });
}

/** A point that falls on a part. */
interface PartHit {
  readonly part: Part;
  /** Where it would be if no transition had moved the part. */
  readonly point: Point;
  readonly opacity: number;
}

function hitOnPart(part: Part, point: Point): PartHit | undefined {
  const seen = cornersOf(visibleBoxOf(part));
  if (!part.shards)
    return part.opacity > 0 && encloses(seen, point) ? { part, point, opacity: part.opacity } : undefined;

  let hit: PartHit | undefined;
  for (const { from, to, mask, opacity: share } of part.shards) {
    const fractions = fractionsOf(point, to);
    const origin = pointIn(from, fractions);
    const isInShard = encloses(cornersOf(to), point) && (mask?.some((polygon) => encloses(polygon, fractions)) ?? true);
    if (!isInShard || !encloses(seen, origin) || part.opacity * share === 0) continue;
    // The shards of a soft edge lie over each other.
    hit = { part, point: origin, opacity: 1 - (1 - (hit?.opacity ?? 0)) * (1 - part.opacity * share) };
  }
  return hit;
}

function alphaOf(part: Part, point: Point, alphaAt: AlphaReader): number {
  if (part.type === 'color') return part.color.alpha;
  if (part.type === 'tiles') return alphaAt(keyOfTiles(part.url), point);
  return part.presence.element.kind === 'brush' ? (part.color?.alpha ?? 0) : alphaAt(part.presence.key, point);
}

function touchableOf({ part, point }: PartHit, timeline: Timeline): Touchable | undefined {
  const presence = part.type === 'media' ? part.presence : part.owner;
  if (!presence || presence.display === 'disable') return undefined;
  const hotspots = part.type === 'media' ? hotspotsOf(part, timeline) : [];
  return { element: presence.element, area: hotspots.find(({ outline }) => encloses(outline, point))?.area };
}

export function isLive(part: Part): part is MediaPart {
  return part.type === 'media' && part.presence.display !== 'disable';
}
