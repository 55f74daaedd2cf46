// Turns spans, scenes and air times into the plain data that `--json` prints and the package returns.

import { arrange } from '../scene/arrangement.ts';
import { itemOf } from '../scene/item.ts';
import type { Item, Rect, ScreenGeometry, Size } from '../scene/types.ts';
import type { PresenceSpan } from '../timing/simulation.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { ItemAirTime } from './air-time.ts';

/** The most spans that are listed at once: about a month of five-second slides. */
export const MAX_SPANS = 600_000;

export interface SpanJson extends Item {
  readonly state: 'playing' | 'paused' | 'frozen';
  readonly begin: number;
  readonly end: number;
}

export interface SceneJson extends Size {
  readonly at: number;
  /** Visual media from bottom to top. `box` is the whole picture, and `clip` what its region lets through. */
  readonly items: readonly (Item & { mediaTime: number; opacity: number; box: Rect; clip: Rect })[];
}

export function spanJson({ element, state, beginMs, endMs }: PresenceSpan): SpanJson {
  return { ...itemOf(element), state, begin: rounded(beginMs), end: rounded(endMs) };
}

export function airTimeJson({ element, durationMs, plays, days }: ItemAirTime): object {
  return {
    ...itemOf(element),
    duration: rounded(durationMs),
    plays,
    days: Array.from(days, ([date, day]) => ({ date, duration: rounded(day.durationMs), plays: day.plays })),
  };
}

export function sceneJson(timeline: Timeline, atMs: number, screen: ScreenGeometry): SceneJson {
  const { layout: areas, parts } = arrange(timeline, screen);
  const items = parts
    .filter((part) => part.type === 'media')
    .map(({ presence, opacity, box, clip }) => ({
      ...itemOf(presence.element),
      mediaTime: rounded(presence.mediaTimeMs),
      opacity: rounded(opacity),
      box: roundedRect(box),
      clip: roundedRect(clip),
    }));
  return { at: atMs, width: areas.root.box.width, height: areas.root.box.height, items };
}

function roundedRect({ x, y, width, height }: Rect): Rect {
  return { x: rounded(x), y: rounded(y), width: rounded(width), height: rounded(height) };
}

/** Rounds away the engine's steps of 1/1024 ms. Adding 0 turns -0 into 0. */
function rounded(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
