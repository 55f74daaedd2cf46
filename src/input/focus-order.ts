// Where Tab and the arrow keys take the focus.

import type { Point } from '../scene/types.ts';

export interface Stop {
  readonly outline: readonly Point[];
  readonly tabIndex: number | undefined;
  /** Its place in the playlist. */
  readonly order: number;
}

/** Something straight ahead is preferred to something nearer that lies off to the side. */
const SIDEWAYS_WEIGHT = 3;

/** As in HTML: rising `tabindex`, then those without one in the playlist's order. It goes round. */
export function nextInTabOrder<T extends Stop>(stops: readonly T[], from: T | undefined, step: 1 | -1): T | undefined {
  const rankOf = ({ tabIndex }: Stop) => tabIndex || Number.MAX_SAFE_INTEGER;
  const ordered = stops.toSorted((a, b) => rankOf(a) - rankOf(b) || a.order - b.order);
  if (!from) return ordered.at(step === 1 ? 0 : -1);
  return ordered.at((ordered.indexOf(from) + step) % ordered.length);
}

/** Undefined at the edge. `direction` is one step along an axis. */
export function nextInDirection<T extends Stop>(stops: readonly T[], from: T, direction: Point): T | undefined {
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

function centreOf({ outline }: Stop): Point {
  const middle = (values: number[]) => (Math.min(...values) + Math.max(...values)) / 2;
  return { x: middle(outline.map(({ x }) => x)), y: middle(outline.map(({ y }) => y)) };
}
