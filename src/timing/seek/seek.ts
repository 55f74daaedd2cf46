import type { Pass } from '../containers/pass.ts';
import type { TimeGraph } from '../graph.ts';
import type { Interval } from '../interval.ts';
import { takeBack } from '../life-cycle.ts';
import type { Plan, TimingListener } from '../plan.ts';
import type { Playback } from '../playback/playback.ts';
import { isExclusive, rewind } from './rewind.ts';

/**
 * The seeks of one hyperlink: SMIL 2.1 Timing, "Hyperlinks and timing".
 *
 * The timeline's own time is tied to the wall clock and never moves. What moves is the active time of the *scope*:
 * the body, or the closest container that keeps its own time. No event is raised on the way; `finish` raises those of
 * the difference.
 */
export class Seek {
  private readonly graph: TimeGraph;
  private readonly horizonMs: number;
  private readonly showedBefore: Set<Interval>;
  /** The intervals that were active before the seek, and whose `endEvent` has not been raised. */
  private readonly unended: Set<Interval>;
  private travelledMs = 0;

  constructor(graph: TimeGraph) {
    graph.stopAllSkipping();
    this.graph = graph;
    this.horizonMs = graph.horizonMs;
    this.showedBefore = new Set(showingIn(graph.top));
    this.unended = new Set([...this.showedBefore].filter(({ state }) => state === 'active'));
    graph.horizonMs = graph.nowMs;
    graph.isSeeking = true;
  }

  /** Seeks forwards to a simple time of a pass. Returns false if that time lies beyond a pause. */
  forwardTo(pass: Pass, simpleMs: number): boolean {
    return pass.owner !== undefined && this.forwardIn(pass.owner.interval, activeTimeOf(pass.owner, simpleMs));
  }

  forwardIn(interval: Interval, activeMs: number): boolean {
    const place = inScope(interval, activeMs);
    if (place) this.shift(place.scope, place.activeMs, undefined);
    return place !== undefined;
  }

  /** Seeks backwards to a simple time of a pass, at which its child `target` begins. */
  backTo({ owner }: Pass, simpleMs: number, target: Plan): void {
    const place = owner && inScope(owner.interval, activeTimeOf(owner, simpleMs));
    if (place) this.shift(place.scope, place.activeMs, () => rewind(place.scope, target) || replay(place.scope));
  }

  /** Plays a scope from its begin, as new. */
  restart(scope: Interval): void {
    this.shift(scope, 0, () => replay(scope));
  }

  /** Handles the next milestone that is due now, if there is one. */
  step(): boolean {
    this.graph.flush();
    return this.graph.stepNow();
  }

  finish(): void {
    const { graph } = this;
    graph.flush();
    this.raiseEnds((listener) => listener);
    graph.isSeeking = false;
    graph.horizonMs = this.horizonMs;
    for (const interval of showingIn(graph.top)) {
      if (this.showedBefore.has(interval)) continue;
      const { parent, plan } = interval.node;
      const hasJustBegun = interval.beginMs >= parent.nowMs && parent.isRunning;
      // An interval that is joined in a backward seek has had its `beginEvent` already.
      const isNew =
        interval.state === 'active' && (this.travelledMs >= 0 || parent.toDocument(interval.beginMs) >= graph.nowMs);
      if (hasJustBegun || isNew) graph.raise(plan, 'beginEvent');
    }
    graph.flush();
  }

  private shift(scope: Interval, activeMs: number, goBack: (() => void) | undefined): void {
    const { graph } = this;
    const { node, playback } = scope;
    const fromMs = playback.nowMs;
    const byMs = activeMs - fromMs;
    graph.countStep();
    if (playback.pass) holdOwnTimes(playback.pass, byMs);
    graph.regionHandover.departures.shift(node.plan, byMs, graph.nowMs);
    scope.setActiveTime(activeMs);
    playback.pass?.retime();
    (playback.pass ?? node.parent).markAtypical();
    if (goBack) goBack();
    else playback.catchUp(fromMs);
    graph.invalidate(node);
    graph.flush();
    if (goBack && scope.playback.pass) resumeQueues(scope.playback.pass);

    this.travelledMs += byMs;
    this.raiseEnds((listener) => this.datedBeforeSeek(listener, goBack !== undefined));
  }

  /** "The associated time for the event is the document time before the seek", and on the way back it ends nothing. */
  private datedBeforeSeek(
    { plan, beginOffsetMs, endOffsetMs }: TimingListener,
    isBackwards: boolean,
  ): TimingListener | undefined {
    if (isBackwards && plan.parent && isExclusive(plan.parent)) return undefined;
    const listener: TimingListener = { plan };
    if (beginOffsetMs !== undefined) listener.beginOffsetMs = beginOffsetMs - this.travelledMs;
    if (endOffsetMs !== undefined && !isBackwards) listener.endOffsetMs = endOffsetMs - this.travelledMs;
    return listener;
  }

  private raiseEnds(adjustListener: (listener: TimingListener) => TimingListener | undefined): void {
    const { graph } = this;
    graph.isSeeking = false;
    for (const interval of this.unended) {
      if (interval.state === 'active') continue;
      this.unended.delete(interval);
      graph.raise(interval.node.plan, 'endEvent', adjustListener);
    }
    graph.isSeeking = true;
    graph.flush();
  }
}

/** A seek stops at the begin and at the end of each container around its target. */
function activeTimeOf(playback: Playback, simpleMs: number): number {
  return playback.activeAt(Math.min(Math.max(0, simpleMs), playback.simpleMs));
}

/** Converts an active time to that of the scope. Undefined if it lies beyond a pause. */
function inScope(interval: Interval, activeMs: number): { scope: Interval; activeMs: number } | undefined {
  const { parent, plan } = interval.node;
  const parentMs = Math.min(interval.parentAt(activeMs), interval.endMs);
  // If the interval was paused since then, rewinding its parent would replay the interruption, so it is its own scope.
  if (plan.keepsOwnTime || parentMs < interval.resumedAtMs) return { scope: interval, activeMs };
  if (!parent.owner || parentMs === Infinity) return undefined;
  return inScope(parent.owner.interval, activeTimeOf(parent.owner, parentMs));
}

/** The active and frozen intervals within a pass, parents first. */
export function showingIn(pass: Pass | undefined, found: Interval[] = []): Interval[] {
  for (const { active, frozen } of pass?.showing ?? []) {
    const interval = active ?? frozen;
    if (!interval) continue;
    found.push(interval);
    showingIn(interval.playback.pass, found);
  }
  return found;
}

/** Before a pass is shifted, moves the elements that keep their own time so that the shift does not affect them. */
function holdOwnTimes(pass: Pass, byMs: number): void {
  for (const node of pass.nodes) {
    const { active, plan } = node;
    if (plan.keepsOwnTime) node.moveBy(byMs);
    else if (plan.hasOutsideTimes && active?.playback.pass && !active.isPaused) {
      holdOwnTimes(active.playback.pass, byMs * Math.abs(plan.element.timing.speed));
    }
  }
}

/** Discards a scope's playback, and plays it again up to its present active time. */
function replay(scope: Interval): void {
  const { graph } = scope.node.parent;
  for (const node of [...(scope.playback.pass?.nodes ?? [])]) takeBack(node);
  scope.playback.stop(false);
  scope.renewKey();
  scope.playback = graph.createPlayback(scope);
  scope.playback.start();
  if (scope.playback.nowMs > 0) scope.playback.join();
}

/** Lets each `excl` whose playing child was taken back go on with its queue. */
function resumeQueues(pass: Pass): void {
  pass.afterStep();
  for (const { active } of [...pass.showing]) if (active?.playback.pass) resumeQueues(active.playback.pass);
}
