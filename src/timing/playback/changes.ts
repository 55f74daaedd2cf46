// The timing events that lie between two states of a container, for one that gets from one to the other by a replay.

import type { Pass } from '../containers/pass.ts';
import type { Plan } from '../plan.ts';

/** Active intervals by their keys, parents first. */
type ActiveIntervals = Map<number, { readonly plan: Plan; readonly iteration: number }>;

export function activeWithin(pass: Pass | undefined, found: ActiveIntervals = new Map()): ActiveIntervals {
  for (const { active, parent, plan } of pass?.showing ?? []) {
    if (!active) continue;
    found.set(parent.keyOf(active), { plan, iteration: active.playback.iteration });
    activeWithin(active.playback.pass, found);
  }
  return found;
}

/** SMIL 2.0, "Handling negative speeds on time containers": an element begins when it becomes active, at either end. */
export function* eventsBetween(before: ActiveIntervals, after: ActiveIntervals): Generator<[Plan, event: string]> {
  for (const [key, { plan }] of before) if (!after.has(key)) yield [plan, 'endEvent'];
  for (const [key, { plan, iteration }] of after) {
    const earlier = before.get(key);
    if (!earlier) yield [plan, 'beginEvent'];
    else if (earlier.iteration === iteration + 1) {
      yield [plan, 'repeatEvent'];
      yield [plan, `repeat(${earlier.iteration})`];
    }
  }
}
