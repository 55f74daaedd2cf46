import type { Region } from '../smil/document.ts';
import { isVisual, walk } from '../smil/elements.ts';
import type { Interval } from './interval.ts';
import { isWithin, type Plan } from './plan.ts';

/** Records that a container has removed an item with `fill="transition"`, which the next item may still cover. */
export class Removal {
  readonly interval: Interval;
  readonly documentMs: number;

  constructor(interval: Interval, documentMs: number) {
    this.interval = interval;
    this.documentMs = documentMs;
  }
}

/** Records that an item has left the screen. Times are document times. */
class Departure {
  readonly interval: Interval;
  /** When it left, by its parent's time. */
  documentMs: number;
  /** When a running screen sees it leave. That is later than `documentMs` inside a paused, frozen or joining container. */
  seenAtMs: number;
  /** When the first of the windows around it closes. */
  readonly closesMs: number = Infinity;

  constructor(interval: Interval) {
    const { parent } = interval.node;
    this.interval = interval;
    this.documentMs = parent.toDocument(parent.nowMs);
    this.seenAtMs = parent.documentNowMs;
    for (let step: Interval | undefined = interval; step; step = step.node.parent.owner?.interval) {
      this.closesMs = Math.min(this.closesMs, step.node.parent.toDocument(step.endInstanceMs));
    }
  }
}

/**
 * The last item to leave each region, which may stay on screen until the region's next one.
 *
 * A skipped loop replays its last passes only when the jump is over, so departures arrive out of order. Which one is
 * the last must therefore follow from their times, and not from the order of the calls.
 */
export class Departures {
  /** The default region's key is undefined. */
  byRegion = new Map<Region | undefined, Departure>();
  private readonly clearedAtMs = new Map<Region | undefined, number>();

  /** When the next lingering item goes because its window closes. */
  nextChangeAfter(nowMs: number): number {
    let nextMs = Infinity;
    for (const { closesMs, interval } of this.byRegion.values()) {
      if (closesMs > nowMs && interval.node.plan.lingers) nextMs = Math.min(nextMs, closesMs);
    }
    return nextMs;
  }

  add(region: Region | undefined, interval: Interval): void {
    const departure = new Departure(interval);
    if (departure.seenAtMs < (this.clearedAtMs.get(region) ?? -Infinity)) return;
    const last = this.byRegion.get(region);
    if (!last || replaces(departure, last)) this.byRegion.set(region, departure);
  }

  /** Empties the regions of a loop that is cut short: what it left there depends on passes that a jump never plays. */
  clearRegionsOf(loop: Plan, nowMs: number): void {
    walk(loop.element, (element) => {
      if (!isVisual(element)) return;
      this.byRegion.delete(element.regions[0]);
      this.clearedAtMs.set(element.regions[0], nowMs);
    });
  }

  /** Moves the departures inside a container whose time a link has shifted, and drops those that now lie ahead. */
  shift(scope: Plan, byMs: number, nowMs: number): void {
    this.clearedAtMs.clear();
    for (const [region, departure] of this.byRegion) {
      if (!isWithin(departure.interval.node.plan, scope)) continue;
      departure.documentMs -= byMs;
      departure.seenAtMs = Math.min(nowMs, departure.seenAtMs - byMs);
      if (departure.documentMs > nowMs) this.byRegion.delete(region);
    }
  }
}

/** Of items that play side by side and leave at one instant, the later in the playlist stays. */
function replaces(added: Departure, last: Departure): boolean {
  const laterByMs = added.seenAtMs - last.seenAtMs || added.documentMs - last.documentMs;
  if (laterByMs !== 0) return laterByMs > 0;
  const [plan, lastPlan] = [added.interval.node.plan, last.interval.node.plan];
  let common = plan;
  while (common.parent && !isWithin(lastPlan, common)) common = common.parent;
  return common.element.type !== 'par' || plan.serial > lastPlan.serial;
}
