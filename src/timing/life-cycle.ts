// The state changes of an interval (begin, end, freeze, defer, pause) and their side effects.

import { SECOND_MS } from '../smil/values/clock.ts';
import { isRecalledBegin, raiseInPast, unlessJoining } from './input/past-notifications.ts';
import { boundAtBegin, boundAtEnd } from './instance-times.ts';
import { Interval } from './interval.ts';
import type { TimedNode } from './node.ts';
import type { Plan } from './plan.ts';
import { publish } from './syncbases.ts';

/** Begins an interval whose time has come, unless it is skipped, already over, or held back by an `excl`. */
export function beginInterval(interval: Interval): void {
  const { node } = interval;
  const { parent, plan } = node;
  const { graph, nowMs } = parent;
  if (plan.hasOutsideTimes && interval.state === 'waiting') {
    interval.scheduledInDocumentMs = Math.round(parent.toDocument(interval.scheduledMs));
  }
  if (!isEligible(interval)) return skipTurn(node);

  interval.state = 'active';
  node.missingMedium = undefined;
  node.beginEventMs = Infinity;
  // An interval that a link plays again has had its end already.
  if (node.endEventMs <= interval.beginMs || node.endEventMs > nowMs) node.endEventMs = Infinity;
  if (!interval.playback.media.isAvailable()) return skipUnplayable(interval);

  const isLate = interval.beginMs < nowMs;
  const departures = isLate && plan.outlastsParent ? new Map(graph.regionHandover.departures.byRegion) : undefined;
  // Only a replay can tell whether a container that should have begun earlier is over by now.
  interval.playback.start();
  if (isLate) {
    interval.playback.join();
    interval.computeEnd();
    if (interval.endMs <= nowMs) return endInterval(interval, interval.endMs, 'missed');
  }

  const admission = parent.admit(node);
  if (admission !== 'play') {
    if (admission === 'never') {
      node.outcome = 'refused';
      withdrawBegin(node);
    } else defer(interval);
    // Its replayed items were never on screen, so they must not linger.
    if (departures) graph.regionHandover.departures.byRegion = departures;
    return;
  }

  node.hasPlayed = true;
  unfreeze(node);
  parent.showing.add(node);
  parent.childBegan(node);
  graph.regionHandover.enter(interval);
  graph.slots.enter(interval);
  graph.invalidate(node);
  const isRecalled = isRecalledBegin(node, interval.beginMs);
  if (isRecalled) raiseInPast(node, 'beginEvent', interval.beginMs);
  graph.raise(plan, 'beginEvent', isRecalled ? (listener) => unlessJoining(graph, listener) : undefined);
  if (isLate) interval.playback.announceJoin();
}

/** Whether its `expr` and its window let it begin now. If not, the parent notes when to try again. */
function isEligible(interval: Interval): boolean {
  const { parent, plan } = interval.node;
  const { expr, timing } = plan.element;
  if (!expr && !timing.window) return true;
  const { documentBeginMs, context } = parent.graph;
  const nowMs = Math.floor(parent.toDocument(parent.nowMs));

  const window = timing.window && context.wall.windowAt(timing.window, nowMs, documentBeginMs);
  const exprResult = expr && context.wall.exprResultAt(expr, nowMs);
  const obstacle = window && !window.isOpen ? window : exprResult && !exprResult.holds ? exprResult : undefined;
  if (obstacle) parent.retryAt(obstacle.untilMs);
  interval.closesInDocumentMs = window?.untilMs ?? Infinity;
  return !obstacle;
}

/** Media that cannot be played takes no time, but still raises its events for what waits for it. */
function skipUnplayable(interval: Interval): void {
  const { parent, plan } = interval.node;
  parent.retryAt(parent.toDocument(parent.nowMs) + SECOND_MS);
  parent.graph.raise(plan, 'beginEvent');
  endInterval(interval, interval.beginMs, 'failed');
}

/**
 * - `end`: its active end has come.
 * - `restart`: a new begin has come.
 * - `stopped`: a sibling in an `excl` takes its place.
 * - `missed`: it was over before it could begin, which SMIL calls "cut off". It raises no event.
 * - `failed`: its media cannot be played.
 */
export type Ending = 'end' | 'restart' | 'stopped' | 'missed' | 'failed';

export function endInterval(interval: Interval, endMs: number, ending: Ending): void {
  const { node } = interval;
  const { parent, plan } = node;
  const isReplaced = ending === 'restart' || ending === 'failed' || (ending === 'missed' && plan.element.priorityClass);
  const isRecalled = ending === 'missed' && isRecalledBegin(node, interval.beginMs);
  const isBeforeParent = ending === 'missed' && endMs <= 0 && interval.beginMs < 0 && !isRecalled;
  const freezes = plan.fill !== 'remove' && !isReplaced && !isBeforeParent;
  interval.wasCutOff = ending !== 'end' || endMs >= interval.endInstanceMs;

  if (ending === 'failed') noteMissingMedium(node, plan);

  node.hasPlayed = true;
  node.outcome = ending;
  node.bound = boundAtEnd(interval, endMs, node.bound);
  finish(interval, endMs, freezes);
  // Otherwise a call of `endElement()` would end the next interval too.
  if (plan.element.timing.end.length === 0) node.endEventMs = Infinity;
  parent.childEnded(node, interval, ending);
  parent.graph.invalidate(node);
  if (ending !== 'missed') parent.graph.raise(plan, 'endEvent');
  if (isRecalled) {
    raiseInPast(node, 'beginEvent', interval.beginMs);
    raiseInPast(node, 'endEvent', endMs);
  }
}

function noteMissingMedium(node: TimedNode, medium: Plan): void {
  node.missingMedium = medium;
  if (node.parent.owner) noteMissingMedium(node.parent.owner.interval.node, medium);
}

/** Ends an element's life because its parent's simple duration is over. A frozen parent keeps it as it is. */
export function retire(node: TimedNode, freezes: boolean): void {
  const { active, current, parent, plan } = node;
  node.isRetired = true;
  if (active) {
    finish(active, parent.nowMs, freezes && !active.playback.isHidden);
    parent.graph.raise(plan, 'endEvent');
  } else if (current) {
    prune(current);
    node.current = undefined;
  }
  if (!freezes) unfreeze(node);
  parent.graph.unregister(node);
}

function finish(interval: Interval, endMs: number, freezes: boolean): void {
  const { node } = interval;
  const wasShowing = node.parent.showing.has(node) && !node.frozen;
  unfreeze(node);
  interval.playback.stop(freezes);
  interval.state = 'ended';
  interval.endMs = interval.expectedEndMs = Math.max(endMs, interval.beginMs);
  node.current = undefined;
  publish(interval);
  node.parent.graph.slots.leave(interval);

  if (freezes) {
    interval.frozenUntilMs = Infinity;
    node.frozen = interval;
    node.parent.showing.add(node);
    node.parent.childFroze(node);
    node.parent.graph.regionHandover.freeze(interval);
  } else {
    node.parent.showing.delete(node);
    if (wasShowing) node.parent.graph.regionHandover.leave(interval);
  }
}

export function unfreeze(node: TimedNode): void {
  const { frozen, parent } = node;
  if (!frozen) return;
  node.frozen = undefined;
  frozen.playback.stop(false);
  parent.showing.delete(node);
  parent.graph.regionHandover.leave(frozen);
  parent.childUnfroze(node);
}

/** Skips a child that has nothing to play this time. For `endsync` it counts as finished. */
export function skipTurn(node: TimedNode): void {
  const atMs = node.current?.scheduledMs ?? node.syncbaseMs;
  node.outcome = 'skipped';
  withdrawBegin(node);
  node.parent.childSkipped(node, atMs);
}

/** Drops the current interval as though its begin had not been written, and looks for a later one. */
export function withdrawBegin(node: TimedNode): void {
  const { current, parent } = node;
  if (current) {
    prune(current);
    current.beginMs = current.scheduledMs;
    node.bound = boundAtBegin(current);
    node.current = undefined;
  }
  parent.childWithdrew(node);
  parent.graph.invalidate(node);
}

/** Withdraws an interval that has not begun. */
export function prune(interval: Interval): void {
  interval.playback.stop(false);
  publish(interval, true);
}

/** Undoes an element's interval and all inside it, as though it had never begun. */
export function takeBack(node: TimedNode): void {
  const { current, frozen, parent } = node;
  for (const interval of [current, frozen])
    for (const child of [...(interval?.playback.pass?.nodes ?? [])]) takeBack(child);
  unfreeze(node);
  if (current) {
    prune(current);
    current.state = 'ended';
    current.wasCutOff = true;
    node.current = undefined;
    parent.graph.slots.leave(current);
    if (parent.showing.delete(node)) parent.graph.regionHandover.leave(current);
  }
  parent.childWithdrew(node);
}

function defer(interval: Interval): void {
  interval.playback.stop(false);
  interval.playback = interval.node.parent.graph.createPlayback(interval);
  interval.state = 'deferred';
  interval.beginMs = Infinity;
  interval.node.parent.graph.invalidate(interval.node);
}

/** Begins a deferred interval now. */
export function release(interval: Interval): void {
  const { node } = interval;
  const { graph, nowMs } = node.parent;
  if (interval.endInstanceMs <= nowMs) return skipTurn(node);
  interval.beginMs = nowMs;
  interval.playback.prepare();
  graph.flush();
  beginInterval(interval);
}

export function pause(interval: Interval): void {
  const { node } = interval;
  node.parent.graph.stopSkippingBeforePause(node.plan);
  interval.pause(node.parent.nowMs);
  retime(interval);
}

export function resume(interval: Interval): void {
  interval.resume(interval.node.parent.nowMs);
  retime(interval);
}

function retime({ node, playback }: Interval): void {
  node.parent.graph.invalidate(node);
  playback.pass?.retime();
}

/** Stops an interval and puts a deferred one in its place, which ends when this one would have. */
export function requeue(stopped: Interval): void {
  const { node } = stopped;
  const { bound } = node;
  endInterval(stopped, node.parent.nowMs, 'stopped');
  node.bound = bound;
  node.current = new Interval(node);
  node.current.scheduledMs = stopped.scheduledMs;
  node.current.scheduledInDocumentMs = stopped.scheduledInDocumentMs;
  defer(node.current);
}
