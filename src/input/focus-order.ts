// What can take the keyboard's focus, and where Tab and the arrow keys move it.

import { outlinesOf } from '../scene/focus.ts';
import type { Point, ScreenGeometry } from '../scene/types.ts';
import type { Timeline } from '../timing/timeline.ts';

/** A medium or an area that can take the focus. */
export interface FocusStop {
  /** In the layout's pixels. */
  readonly outline: readonly Point[];
  readonly tabIndex: number | undefined;
  /** Its element's position in the playlist. */
  readonly order: number;
  /** What a screen reader says for it. */
  readonly name: string | undefined;
}

/** Something straight ahead is preferred to something nearer that lies off to the side. */
const SIDEWAYS_WEIGHT = 3;

/** Lists what can take the focus now, from the bottom of the picture up. */
export function focusStopsOf(timeline: Timeline, screen: ScreenGeometry): FocusStop[] {
  const stops = new Map<unknown, FocusStop>();
  for (const { element, area, outline, isCovered } of outlinesOf(timeline, screen)) {
    const target = area ?? element;
    const link = timeline.linkOf(target);
    const tabIndex = (area ? area.area?.tabIndex : element.tabIndex) ?? link?.tabIndex;
    const isFocusable = tabIndex === undefined ? timeline.isFocusable(target) : tabIndex >= 0;
    const name = area?.area?.alt ?? link?.alt ?? element.description?.alt ?? element.description?.title;
    // A button's picture and its label share one link, and are one stop.
    const key = link ?? target;
    if (isFocusable && !isCovered && !stops.has(key)) stops.set(key, { outline, tabIndex, order: target.order, name });
  }
  return [...stops.values()];
}

/** As in HTML: by rising `tabindex`, and then those without one in the playlist's order. */
export function inTabOrder(stops: readonly FocusStop[]): FocusStop[] {
  const rankOf = ({ tabIndex }: FocusStop) => tabIndex || Number.MAX_SAFE_INTEGER;
  return stops.toSorted((a, b) => rankOf(a) - rankOf(b) || a.order - b.order);
}

/** Wraps round at either end. */
export function nextInTabOrder(stops: readonly FocusStop[], from?: FocusStop, step: 1 | -1 = 1): FocusStop | undefined {
  const ordered = inTabOrder(stops);
  if (!from) return ordered.at(step === 1 ? 0 : -1);
  return ordered.at((ordered.indexOf(from) + step) % ordered.length);
}

/** Undefined at the edge. `direction` is one step along an axis. */
export function nextInDirection(stops: readonly FocusStop[], from: FocusStop, direction: Point): FocusStop | undefined {
  const start = centreOf(from);
  const ahead = stops.flatMap((stop) => {
    const end = centreOf(stop);
    const [dx, dy] = [end.x - start.x, end.y - start.y];
    const forwards = dx * direction.x + dy * direction.y;
    const sideways = Math.abs(dx * direction.y - dy * direction.x);
    return forwards >= 1 ? { stop, cost: forwards + sideways * SIDEWAYS_WEIGHT } : [];
  });
  return ahead.sort((a, b) => a.cost - b.cost)[0]?.stop;
}

function centreOf({ outline }: FocusStop): Point {
  const middle = (values: number[]) => (Math.min(...values) + Math.max(...values)) / 2;
  return { x: middle(outline.map(({ x }) => x)), y: middle(outline.map(({ y }) => y)) };
}
