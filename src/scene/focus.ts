// Where a focus ring can go.

import type { Media } from '../smil/document.ts';
import type { Timeline } from '../timing/timeline.ts';
import { fractionsOf, pointIn } from './geometry.ts';
import { isLive, type Touchable, touchablePartsOf } from './hit.ts';
import { type Part, visibleBoxOf } from './parts.ts';
import { hotspotsOf, type ShapeOutline } from './shapes.ts';
import type { Point, Rect, ScreenGeometry, Shard } from './types.ts';
import { cornersOf, cut } from './wipes/polygon.ts';

export interface OutlinedTouchable extends Touchable {
  /** The outline of its visible part. */
  readonly outline: ShapeOutline;
  /** Something over it takes every touch. */
  readonly isCovered: boolean;
}

/** Each medium that can be seen and is not disabled, followed by its areas; from the bottom up. */
export function outlinesOf(timeline: Timeline, screen: ScreenGeometry): OutlinedTouchable[] {
  const parts = touchablePartsOf(timeline, screen);
  return parts.flatMap((part, index) => {
    if (!isLive(part)) return [];
    const { element } = part.presence;
    const covers = parts.slice(index + 1).filter((other) => isSolid(other) && !isNestedIn(other, element, timeline));
    return [{ area: undefined, outline: cornersOf(visibleBoxOf(part)) }, ...hotspotsOf(part, timeline)].flatMap(
      (placed) => {
        const outline = asDrawn(clipped(placed.outline, visibleBoxOf(part)), part.shards);
        const isCovered = covers.some((cover) => outline.every((corner) => touches(visibleBoxOf(cover), corner)));
        return outline.length > 2 ? { element, area: placed.area, outline, isCovered } : [];
      },
    );
  });
}

/** Whether a part blocks touches at every point. */
function isSolid(part: Part): boolean {
  const { sensitivity = Infinity, opacity, shards } = part;
  const leastAlpha = part.type === 'color' ? part.color.alpha : 0;
  return !shards && opacity > 0 && opacity * leastAlpha >= sensitivity;
}

function isNestedIn(part: Part, host: Media, { document }: Timeline): boolean {
  const hostOf = ({ regions: [region] }: Media) => region && document.hosts?.get(region);
  let element = part.owner?.element;
  while (element && element !== host) element = hostOf(element);
  return element === host;
}

function clipped(outline: ShapeOutline, { x, y, width, height }: Rect): ShapeOutline {
  const depths = [
    (p: Point) => p.x - x,
    (p: Point) => p.y - y,
    (p: Point) => x + width - p.x,
    (p: Point) => y + height - p.y,
  ];
  return depths.reduce(cut, outline);
}

/** An outline moves with a medium that slides as a whole, and stays in place if the medium is broken into pieces. */
function asDrawn(outline: ShapeOutline, shards: readonly Shard[] = []): ShapeOutline {
  const [shard] = shards;
  if (!shard || shards.length > 1) return outline;
  return clipped(outline, shard.from).map((corner) => pointIn(shard.to, fractionsOf(corner, shard.from)));
}

function touches(rect: Rect, { x, y }: Point): boolean {
  return x >= rect.x && x <= rect.x + rect.width && y >= rect.y && y <= rect.y + rect.height;
}
