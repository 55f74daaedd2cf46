// Where a link to `#id` goes: the three rules of SMIL 2.1 Timing, "Hyperlinks and timing", applied to each of the
// target's ancestors in turn.

import type { Pass } from '../containers/pass.ts';
import { SeqPass } from '../containers/seq.ts';
import type { TimeGraph } from '../graph.ts';
import { isScheduled } from '../instance-times.ts';
import type { Interval } from '../interval.ts';
import { endInterval } from '../life-cycle.ts';
import { MAX_PAST_INTERVALS, type TimedNode } from '../node.ts';
import { type Plan, pathTo } from '../plan.ts';
import { Seek } from './seek.ts';

/** The smallest step of time: a change of `speed` can leave a seek short by this much. */
const ROUNDING_MS = 1 / 1024;

export function seekToElement(graph: TimeGraph, target: Plan, marker?: string): void {
  let pass: Pass | undefined = graph.top;
  let reached: Interval | undefined;
  const seek = new Seek(graph);
  for (const plan of pathTo(target)) {
    if (!pass?.isRunning) break;
    pass.markAtypical();
    const active: Interval | undefined = pass.nodeOf(plan)?.active;
    const isOnTheWay: boolean = plan !== target && active?.playback.pass?.isRunning === true && !active.isPaused;
    reached = isOnTheWay ? active : beginChild(seek, pass, plan);
    pass = reached?.playback.pass;
  }
  if (reached?.node.plan === target && marker !== undefined) {
    const markerMs = reached.playback.media.markerMs(marker);
    if (markerMs > reached.playback.nowMs && markerMs < Infinity) seek.forwardIn(reached, markerMs);
  }
  seek.finish();
}

/** Makes a child of a running pass begin now, and returns its interval unless something keeps it from playing. */
function beginChild(seek: Seek, pass: Pass, plan: Plan): Interval | undefined {
  if (pass instanceof SeqPass) {
    const turnMs = pass.pastTurnMs(plan);
    if (turnMs !== undefined) seek.backTo(pass, turnMs, plan);
    else if (!pass.isToCome(plan)) pass.jumpTo(plan);
    while (pass.isRunning && pass.inTurn?.plan !== plan) if (!advanceTurn(seek, pass)) return undefined;
    if (turnMs !== undefined) return awaitBegin(seek, pass.nodeOf(plan));
  }
  const node = pass.nodeOf(plan);
  if (!node || !pass.isRunning) return undefined;

  if (node.active && plan.keepsOwnTime) {
    seek.restart(node.active);
    return node.active;
  }
  const pastMs = plan.keepsOwnTime ? undefined : pastBeginOf(node);
  node.isLinkTarget = true;
  if (pastMs !== undefined) seek.backTo(pass, pastMs, plan);
  else if (!node.current || plan.keepsOwnTime) node.receiveEvent({ plan, beginOffsetMs: 0 });
  node.reschedule();
  const reached = awaitBegin(seek, node);
  node.isLinkTarget = false;
  node.reschedule();
  return reached;
}

/** The begin of the current interval if that is active, and otherwise of the first one. */
function pastBeginOf({ active, current, past }: TimedNode): number | undefined {
  return (active ?? past?.[0])?.beginMs ?? (current?.state === 'deferred' ? current.scheduledMs : undefined);
}

/** Seeks forwards to a node's begin, and returns its interval if it does begin. */
function awaitBegin(seek: Seek, node: TimedNode | undefined): Interval | undefined {
  if (!node) return undefined;
  const { parent } = node;
  parent.graph.flush();
  const beginMs = node.current?.beginMs ?? Infinity;
  if (beginMs > parent.nowMs && beginMs < Infinity && parent.isRunning) {
    seek.forwardTo(parent, beginMs);
    const isShort = beginMs > parent.nowMs && beginMs - parent.nowMs < 1;
    if (isShort && parent.isRunning) seek.forwardTo(parent, beginMs + ROUNDING_MS);
  }
  while (!node.active && !node.isRetired && node.dueMs <= parent.nowMs) if (!seek.step()) break;
  return node.isRetired ? undefined : node.active;
}

/** Takes the child whose turn it is one step nearer to its end. An end that is not scheduled comes now. */
function advanceTurn(seek: Seek, pass: SeqPass): boolean {
  pass.graph.flush();
  const node = pass.inTurn;
  if (!node) return false;
  const { active, dueMs } = node;
  if (dueMs <= pass.nowMs) return seek.step();
  if (active && !endsByItself(active)) {
    endInterval(active, pass.nowMs, 'stopped');
    return true;
  }
  const fromMs = pass.nowMs;
  const toMs = active && hasOwnEnd(active) ? active.endMs : dueMs;
  if (!seek.forwardTo(pass, toMs)) return false;
  return pass.nowMs > fromMs || (seek.forwardTo(pass, toMs + ROUNDING_MS) && pass.nowMs > fromMs);
}

/** An end by the wall clock does not count: it stays as far ahead however far the seek goes. */
function hasOwnEnd({ node, endMs, endInstanceMs, closesInDocumentMs }: Interval): boolean {
  const mayBeByClock = isScheduled(node.plan.end) || node.plan.end.stored || closesInDocumentMs < Infinity;
  return endMs < Infinity && (endMs < endInstanceMs || !mayBeByClock);
}

function endsByItself(interval: Interval): boolean {
  if (hasOwnEnd(interval)) return true;
  const { pass, endsWithChildren, plan } = interval.playback;
  if (!pass || !endsWithChildren) return false;

  const { endsync } = plan.element.timing;
  const awaited = [...pass.nodes].filter(
    (node) => node.current && (typeof endsync !== 'object' || node.plan.element.id === endsync.id),
  );
  const comesToEnd = ({ active, plan: child, past }: TimedNode) =>
    !isScheduled(child.begin) && !seemsToCycle(child, past) && (!active || active.isPaused || endsByItself(active));
  const isMoving = pass.dueMs < Infinity && awaited.length > 0;
  return isMoving && (endsync === 'first' ? awaited.some(comesToEnd) : awaited.every(comesToEnd));
}

/** An element that syncbases have begun this often is probably in a cycle, which a seek would follow for ever. */
function seemsToCycle({ begin }: Plan, past: TimedNode['past']): boolean {
  return begin.arcs.length > 0 && past?.length === MAX_PAST_INTERVALS;
}
