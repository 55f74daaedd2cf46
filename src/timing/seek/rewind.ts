// Undoes what happened after a time that a container has been set back to. Nothing earlier is played again, so the
// cost does not grow with the document's age: what was under way then simply begins late, and is joined.

import { SeqPass } from '../containers/seq.ts';
import { NO_BOUND } from '../instance-times.ts';
import type { Interval } from '../interval.ts';
import { takeBack } from '../life-cycle.ts';
import { MAX_PAST_INTERVALS, type PastInterval, type TimedNode } from '../node.ts';
import { isWithin, type Plan } from '../plan.ts';

/**
 * Rewinds the inside of an interval whose time a link to `target` has set back. Returns false if that cannot be done in
 * place, as when the new time lies in an earlier repeat.
 */
export function rewind({ playback }: Interval, target: Plan): boolean {
  if (!playback.rewind()) return false;
  const { pass } = playback;
  if (!pass) return true;

  pass.markAtypical();
  pass.rewinds++;
  pass.syncbaseTimes.forgetAfter(pass.nowMs);
  if (pass instanceof SeqPass) pass.rewindTurn(target);
  for (const node of [...pass.nodes]) if (!node.plan.keepsOwnTime) rewindNode(node, target);
  return true;
}

function rewindNode(node: TimedNode, target: Plan): void {
  const { current, parent, plan } = node;
  const { nowMs } = parent;
  if (node.endEventMs > nowMs) node.endEventMs = Infinity;
  parent.graph.invalidate(node);

  if (current?.state === 'deferred' && current.scheduledMs < nowMs) return;
  if (current?.state === 'active' && current.resumedAtMs <= nowMs) {
    const hadBegun = plan === target ? current.beginMs < 0 : current.beginMs < nowMs || isWithin(target, plan);
    if (hadBegun && current.isPaused) current.pausedAtMs = Math.min(current.pausedAtMs, nowMs);
    if (hadBegun && rewind(current, target)) return;
  }

  const past = node.past ?? [];
  const kept = past.filter(({ beginMs, endMs }) => endMs <= nowMs && beginMs < nowMs);
  const begun = current && current.state !== 'waiting' ? [current] : [];
  // An interval that would be frozen now is played again too, to the same end.
  const next = past[kept.length] ?? begun[0];
  const isDisplaced = next && next.beginMs > nowMs && plan.fill !== 'remove' && !isExclusive(parent.plan);
  node.endEventMs = (isDisplaced ? kept.pop()?.endMs : undefined) ?? node.endEventMs;
  const undone = [...past.slice(kept.length), ...begun];
  const beginsMs = undone.map(({ beginMs, scheduledMs }) => (beginMs <= nowMs ? beginMs : scheduledMs));
  keepBegins(node, beginsMs, isWithin(target, plan));
  const fromMs = Math.min(nowMs, ...beginsMs);
  if (fromMs < node.bound.ms || undone.length > 0) node.bound = { ...NO_BOUND, ms: fromMs };
  if (undone.length === 0) return;

  takeBack(node);
  node.past = past.length === MAX_PAST_INTERVALS && kept.length === 1 ? replayForgotten(node, kept) : kept;
  node.hasPlayed = node.past.length > 0;
  parent.childRewound(node);
}

/**
 * SMIL: "Once resolved, begin times are not cleared by hyperlinking". In an `excl` that would have the pages that a
 * visitor once opened open again by themselves, so there only the begins up to now are kept.
 */
function keepBegins(node: TimedNode, beginsMs: readonly number[], leadsToTarget: boolean): void {
  const { nowMs } = node.parent;
  let keptMs = [...new Set([...beginsMs, ...(node.keptBeginsMs ?? []).filter((ms) => ms > nowMs)])];
  if (isExclusive(node.parent.plan)) {
    keptMs = leadsToTarget ? beginsMs.slice(0, 1) : keptMs.filter((ms) => ms < nowMs);
    node.beginEventMs = Infinity;
  }
  node.keptBeginsMs = keptMs.slice(0, 2 * MAX_PAST_INTERVALS);
}

export function isExclusive({ element }: Plan): boolean {
  return element.type === 'excl';
}

/** Only the first interval and the latest are on record. A chain of syncbases has to be followed from its start. */
function replayForgotten(node: TimedNode, kept: PastInterval[]): PastInterval[] {
  const isChained = node.plan.arcs !== undefined || node.plan.begin.arcs.length > 0;
  node.bound = isChained ? NO_BOUND : { ...NO_BOUND, ms: kept[0]?.endMs ?? 0 };
  return isChained ? [] : kept;
}
