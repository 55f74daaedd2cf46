// The shapes of `area` elements.

import type { Effect, Length } from '../smil/document.ts';
import type { LinkArea } from '../smil/links.ts';
import { LENGTH } from '../smil/values/presentation.ts';
import type { Timeline } from '../timing/timeline.ts';
import { animatedText } from './animation/sandwich.ts';
import { sandwichesOf } from './animation/targets.ts';
import { drawnBoxOf, type MediaPart } from './parts.ts';
import type { Point, Rect } from './types.ts';
import { cornersOf, heading, range, sidesOf } from './wipes/polygon.ts';

/** Within a pixel of a circle that fills an HD screen. */
const CIRCLE_SIDES = 64;

/** A closed line, which need not be convex. */
export type ShapeOutline = readonly Point[];

export interface Hotspot {
  readonly area: Effect;
  /** In the layout, before any clipping or transition. */
  readonly outline: ShapeOutline;
}

/** The live areas of a medium, as animated. Where they overlap, the first counts. */
export function hotspotsOf(part: MediaPart, timeline: Timeline): Hotspot[] {
  const { areas } = part.presence;
  if (areas.length === 0) return [];
  const { layers } = sandwichesOf(timeline);
  return areas.flatMap((area) => {
    // A `fragment` names a part of a web page, whose place cannot be known from outside it.
    if (!area.area || area.area.fragment !== undefined) return [];
    const animated = animatedText('coords', layers.get(area) ?? [])?.split(/[\s,]+/);
    const coords = animated?.flatMap((text) => LENGTH.parse(text) ?? []) ?? area.area.coords;
    const outline = outlineOf(area.area.shape, coords, drawnBoxOf(part), part.zoom);
    return outline.length > 2 ? { area, outline } : [];
  });
}

/** Pixels are the layout's, not the file's, so `fit` moves only the origin and what a percentage is of. */
function outlineOf(shape: LinkArea['shape'], coords: readonly Length[], box: Rect, zoom: Point): ShapeOutline {
  const px = ({ value, unit }: Length, wholePx: number, factor: number) =>
    unit === '%' ? (value * wholePx) / 100 : value * factor;
  const points = coords.flatMap((x, index) => {
    const y = index % 2 === 0 && coords[index + 1];
    return y ? { x: box.x + px(x, box.width, zoom.x), y: box.y + px(y, box.height, zoom.y) } : [];
  });
  const [first, second] = points;
  if (shape === 'default') return cornersOf(box);
  if (!first) return [];
  if (shape === 'poly') return points;
  if (shape !== 'circle')
    return second ? cornersOf({ ...first, width: second.x - first.x, height: second.y - first.y }) : [];

  const radius = coords[2] ? px(coords[2], Math.min(box.width / zoom.x, box.height / zoom.y), 1) : 0;
  return range(CIRCLE_SIDES).map((side) => {
    const { x, y } = heading(side / CIRCLE_SIDES, radius);
    return { x: first.x + x * zoom.x, y: first.y + y * zoom.y };
  });
}

/** By the even-odd rule, as in HTML. The left and top edges are inside, and the right and bottom are not. */
export function encloses(outline: ShapeOutline, { x, y }: Point): boolean {
  const crossings = sidesOf(outline).filter(
    ([a, b]) => a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y),
  );
  return crossings.length % 2 === 1;
}
