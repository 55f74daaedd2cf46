import type { Media, Region, Transition } from '../smil/document.ts';
import { isVisual, loneOffsetMs, repeats } from '../smil/elements.ts';
import { Departures, Removal } from './departures.ts';
import type { Interval } from './interval.ts';
import { isWithin } from './plan.ts';
import type { Playback } from './playback/playback.ts';
import { snap } from './time.ts';

/**
 * The timing rules that depend on layout: `fill="transition"`, and items that stay on until their region's next one.
 */
export class RegionHandover {
  readonly departures = new Departures();
  /** Frozen by `fill="transition"`, and not yet covered by a transition. */
  private readonly awaitingTransition = new Set<Interval>();

  enter(interval: Interval): void {
    const { parent, plan } = interval.node;
    const { element } = plan;
    if (!isVisual(element) || !parent.graph.context.plan.root.outlastsParent) return;

    const transition = incomingTransitionOf(element);
    if (transition) this.release(interval, transition);
    // An item without a transition of its own may still be part of one that spans the screen.
    else interval.outgoing = [...this.awaitingTransition].find((held) => makesWayFor(held, interval));

    // At a loop's wrap SMIL removes the last item, and the first would fade in from the background.
    interval.outgoing = justRemovedFor(interval) ?? interval.outgoing;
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

  freeze(interval: Interval): void {
    if (interval.node.plan.fill === 'transition') this.awaitingTransition.add(interval);
  }

  leave(interval: Interval): void {
    const { parent, plan } = interval.node;
    interval.outgoing = undefined;
    if (!isVisual(plan.element) || !parent.graph.context.plan.root.outlastsParent) return;
    this.awaitingTransition.delete(interval);
    if (plan.fill === 'transition') noteRemoval(interval);
    this.departures.add(regionOf(interval), interval);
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

/** Tells the containers around an item with `fill="transition"` that it has gone, up to the closest running loop. */
function noteRemoval(interval: Interval): void {
  const { parent } = interval.node;
  const removal = new Removal(interval, parent.toDocument(parent.nowMs));
  for (let { owner } = parent; owner; owner = owner.interval.node.parent.owner) {
    owner.removals ??= new Map();
    owner.removals.set(regionOf(interval), removal);
    if (isRunningLoop(owner)) return;
  }
}

/** The item that `noteRemoval` noted at this instant. One from another running loop would meet it only by chance. */
function justRemovedFor(incoming: Interval): Interval | undefined {
  const { parent } = incoming.node;
  for (let { owner } = parent; owner; owner = owner.interval.node.parent.owner) {
    const removal = owner.removals?.get(regionOf(incoming));
    if (removal && removal.documentMs === parent.toDocument(parent.nowMs)) return removal.interval;
    if (isRunningLoop(owner)) break;
  }
  return undefined;
}

function isRunningLoop(playback: Playback): boolean {
  return repeats(playback.plan.element.timing) && !playback.isStopped && playback.nowMs > 0;
}

function regionOf({ node }: Interval): Region | undefined {
  return node.plan.element.type === 'media' ? node.plan.element.regions[0] : undefined;
}
