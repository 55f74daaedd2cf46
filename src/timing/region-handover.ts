import type { Media, Region, Transition } from '../smil/document.ts';
import { isVisual, loneOffsetMs, walk } from '../smil/elements.ts';
import type { Interval } from './interval.ts';
import { isWithin, type Plan } from './plan.ts';
import { snap } from './time.ts';

class Departure {
  readonly interval: Interval;
  documentMs: number;
  /** When the first of the windows around it closes. */
  readonly closesMs: number = Infinity;

  constructor(interval: Interval, documentMs: number) {
    this.interval = interval;
    this.documentMs = documentMs;
    for (let step: Interval | undefined = interval; step; step = step.node.parent.owner?.interval) {
      this.closesMs = Math.min(this.closesMs, step.node.parent.toDocument(step.endInstanceMs));
    }
  }
}

/** The few timing rules that depend on layout: who hands a region over to whom. */
export class RegionHandover {
  /** The last item to leave each region; the default region's key is undefined. */
  departures = new Map<Region | undefined, Departure>();
  /** Frozen by `fill="transition"`, and not yet covered by a transition. */
  private readonly awaitingTransition = new Set<Interval>();

  /** When something that lingers will next go by itself. */
  nextChangeAfter(nowMs: number): number {
    let nextMs = Infinity;
    for (const { closesMs, interval } of this.departures.values()) {
      if (closesMs > nowMs && interval.node.plan.lingers) nextMs = Math.min(nextMs, closesMs);
    }
    return nextMs;
  }

  enter(interval: Interval): void {
    const { parent, plan } = interval.node;
    const { element } = plan;
    if (!isVisual(element) || !parent.graph.context.plan.root.outlastsParent) return;

    const transition = incomingTransitionOf(element);
    if (transition) this.release(interval, transition);
    // With no transition of its own it may still be taken along by one of the whole screen.
    else interval.outgoing = [...this.awaitingTransition].find((held) => makesWayFor(held, interval));

    // At a loop's wrap SMIL removes the last item, and the first would fade in from the background.
    const departure = this.departures.get(regionOf(interval));
    if (departure?.interval.node.plan.fill !== 'transition') return;
    if (departure.documentMs === parent.toDocument(parent.nowMs)) interval.outgoing = departure.interval;
  }

  private release(incoming: Interval, { durMs, scope }: IncomingTransition): void {
    for (const held of this.awaitingTransition) {
      const { node } = held;
      const isMakingWay = held.frozenUntilMs < Infinity;
      const isCovered = isMakingWay || scope === 'screen' || regionOf(held) === regionOf(incoming);
      if (!isCovered || !isWithin(incoming.node.plan, node.parent.plan)) continue;
      held.frozenUntilMs = node.parent.nowMs + snap(durMs);
      this.awaitingTransition.delete(held);
      node.reschedule();
    }
  }

  /** For a loop that is broken off: what it left behind depends on passes that a jump never plays. */
  clearAfter(loop: Plan): void {
    if (this.departures.size === 0) return;
    walk(loop.element, (element) => isVisual(element) && this.departures.delete(element.regions[0]));
  }

  /** For a container whose time is shifted: what left inside it moves along, and may not have left yet. */
  shift(scope: Plan, byMs: number, nowMs: number): void {
    for (const [region, departure] of this.departures) {
      if (!isWithin(departure.interval.node.plan, scope)) continue;
      departure.documentMs -= byMs;
      if (departure.documentMs > nowMs) this.departures.delete(region);
    }
  }

  freeze(interval: Interval): void {
    if (interval.node.plan.fill === 'transition') this.awaitingTransition.add(interval);
  }

  leave(interval: Interval): void {
    const { parent, plan } = interval.node;
    interval.outgoing = undefined;
    if (!isVisual(plan.element) || !parent.graph.context.plan.root.outlastsParent) return;
    this.awaitingTransition.delete(interval);
    const documentMs = parent.toDocument(parent.nowMs);
    // A skipped loop replays its last passes late, and must not displace what really left after them.
    const isReplayed = parent.graph.replay?.isJoin === false;
    if (!isReplayed || documentMs >= (this.departures.get(regionOf(interval))?.documentMs ?? -Infinity)) {
      this.departures.set(regionOf(interval), new Departure(interval, documentMs));
    }
  }
}

type IncomingTransition = Pick<Transition, 'durMs' | 'scope'>;

/** The transition that brings a medium in: its `transIn`, or a `transitionFilter` inside it that begins with it. */
function incomingTransitionOf({ transIn, children }: Media): IncomingTransition | undefined {
  if (transIn) return transIn;
  for (const child of children) {
    if (child.type !== 'effect' || child.filter?.mode !== 'in' || child.filter.progress.targetId) continue;
    const { begin, dur } = child.timing;
    if (loneOffsetMs(begin) === 0 && typeof dur === 'number' && dur < Infinity) return { durMs: dur, scope: 'region' };
  }
  return undefined;
}

function makesWayFor(held: Interval, incoming: Interval): boolean {
  const { parent } = held.node;
  const isInPlace = regionOf(held) === regionOf(incoming) && isWithin(incoming.node.plan, parent.plan);
  return isInPlace && held.frozenUntilMs === parent.nowMs;
}

function regionOf({ node }: Interval): Region | undefined {
  return node.plan.element.type === 'media' ? node.plan.element.regions[0] : undefined;
}
