import type { Media, Region } from '../smil/document.ts';
import type { Interval } from './interval.ts';
import { endInterval, pause, resume } from './life-cycle.ts';
import type { Plan } from './plan.ts';

/** Assigns the slots of a region to triggered containers, and pauses or hides the region's own media meanwhile. */
export class RegionSlots {
  /** By region and slot. A region is listed only while one of its slots is taken. */
  private readonly occupants = new Map<Region | undefined, (Interval | undefined)[]>();
  /** The active media that pause while a slot is taken, and whether each is paused now. */
  private readonly yielding = new Map<Interval, boolean>();

  get isAnyTaken(): boolean {
    return this.occupants.size > 0;
  }

  /** The index of the first free slot, or 0 if all are taken. */
  slotFor({ element, children }: Plan): number {
    const occupants = element.type === 'seq' ? this.occupants.get(element.slotsOf?.region) : undefined;
    return Math.max(
      0,
      children.findIndex((_, slot) => !occupants?.[slot]),
    );
  }

  covers({ givesWay, regions }: Media): boolean {
    return givesWay !== undefined && this.occupants.has(regions[0]);
  }

  enter(interval: Interval): void {
    const { parent, plan } = interval.node;
    const { element } = plan;
    if (element.type === 'media' && element.givesWay === 'pauses') this.yielding.set(interval, false);
    else if (element.type === 'seq' && element.slotsOf) {
      parent.graph.stopAllSkipping();
      const slot = this.slotFor(plan);
      const occupants = this.occupants.get(element.slotsOf.region) ?? [];
      const replaced = occupants[slot];
      occupants[slot] = interval;
      this.occupants.set(element.slotsOf.region, occupants);
      if (replaced) endInterval(replaced, replaced.node.parent.nowMs, 'stopped');
    } else return;
    this.update();
  }

  leave(interval: Interval): void {
    if (this.yielding.size > 0 && this.yielding.delete(interval)) return;
    if (this.occupants.size === 0) return;
    for (const [region, occupants] of this.occupants) {
      const slot = occupants.indexOf(interval);
      if (slot < 0) continue;
      occupants[slot] = undefined;
      if (!occupants.some(Boolean)) this.occupants.delete(region);
      interval.node.parent.graph.stopAllSkipping();
      this.update();
    }
  }

  private update(): void {
    for (const [interval, isWaiting] of this.yielding) {
      const { parent, plan } = interval.node;
      if (plan.element.type !== 'media' || this.covers(plan.element) === isWaiting) continue;
      this.yielding.set(interval, !isWaiting);
      parent.markAtypical();
      (isWaiting ? resume : pause)(interval);
    }
  }
}
