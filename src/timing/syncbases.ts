// How a syncbase's intervals become instance times of its dependents.

import type { Interval } from './interval.ts';
import type { Arc } from './plan.ts';

/** Of the times that have gone by, only the latest can still shape an interval. */
const PAST_INSTANCES_KEPT = 16;

class Instance {
  ms = Number.NaN;
  /** The interval that it comes from, until that has ended. */
  interval: Interval | undefined;
}

/** The instance times of the arcs within one pass of a container, in its simple time. */
export class SyncbaseTimes {
  private readonly byArc = new Map<Arc, Instance[]>();

  of(arc: Arc): readonly { readonly ms: number }[] {
    return this.byArc.get(arc) ?? [];
  }

  /** Drops the times after `ms` of ended intervals, which a rewind will play again. */
  forgetAfter(ms: number): void {
    for (const [arc, instances] of this.byArc) {
      this.byArc.set(
        arc,
        instances.filter((instance) => instance.interval !== undefined || instance.ms <= ms),
      );
    }
  }

  /** Sets an interval's instance time, or with `undefined` withdraws it. Returns whether anything changed. */
  set(arc: Arc, interval: Interval, ms: number | undefined, nowMs: number): boolean {
    const instances = this.byArc.get(arc) ?? [];
    let instance = instances.at(-1);
    if (instance?.interval !== interval) instance = undefined;
    if (ms === undefined) return instance !== undefined && instances.pop() !== undefined;

    if (!instance) {
      instance = new Instance();
      instances.push(instance);
      this.byArc.set(arc, instances);
      while ((instances[PAST_INSTANCES_KEPT]?.ms ?? Infinity) + arc.offsetMs < nowMs) instances.shift();
    }
    const hasChanged = instance.ms !== ms;
    instance.ms = ms;
    instance.interval = interval.state === 'ended' ? undefined : interval;
    return hasChanged;
  }
}

/** Gives an interval's times to its dependents, or withdraws them if it has been pruned. */
export function publish(interval: Interval, isPruned = false): void {
  const { plan, parent } = interval.node;
  if (!plan.arcs) return;
  for (const arc of plan.arcs) {
    const scope = parent.enclosing(arc.scope);
    const ms = parent.syncbaseIn(scope, timeOf(interval, arc));
    if (ms === undefined) continue;
    if (scope.syncbaseTimes.set(arc, interval, isPruned ? undefined : ms, scope.nowMs))
      parent.graph.notify(arc.dependent);
  }
}

function timeOf(interval: Interval, { edge }: Arc): number {
  if (edge === 'begin') return interval.beginMs;
  if (edge === 'end') return interval.expectedEndMs;
  const markerMs = interval.parentAt(interval.playback.media.markerMs(edge.marker), interval.expectedResumeMs);
  // A marker that lies beyond the element's end stays unresolved.
  return markerMs <= interval.expectedEndMs ? markerMs : Infinity;
}
