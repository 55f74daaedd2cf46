// SMIL 2.1 Timing, "The instance times lists". No list is ever built: each kind of value is asked for its first
// instance from a given time, which is what lets a wallclock series be endless.

import type { Interval } from './interval.ts';
import type { TimedNode } from './node.ts';
import type { Conditions } from './plan.ts';

/** Where the search for the next interval starts. Wallclock times are compared in document time. */
export interface Bound {
  readonly ms: number;
  readonly documentMs: number;
  /** No interval may begin at exactly this time. */
  readonly isExclusive: boolean;
}

export const NO_BOUND: Bound = { ms: -Infinity, documentMs: -Infinity, isExclusive: false };

/** The bound for the begins after an interval's own. */
export function boundAtBegin({ node, beginMs, scheduledMs, scheduledInDocumentMs, state }: Interval): Bound {
  const ms = state === 'deferred' ? scheduledMs : beginMs;
  const isFixed = state !== 'waiting' && ms === scheduledMs;
  return { ms, documentMs: isFixed ? scheduledInDocumentMs : inDocument(node, ms), isExclusive: true };
}

/** The bound for the interval after one that ends at `endMs`. `bound` is the one that it was found from. */
export function boundAtEnd(interval: Interval, endMs: number, bound: Bound): Bound {
  const { node, beginMs, endInstanceMs } = interval;
  // An end time that falls on a begin makes an interval of no length, and that begin may then try the next end.
  const triesAgain = endInstanceMs === beginMs && bound.ms < beginMs && node.endEventMs === Infinity;
  const isExclusive = endMs === beginMs && !triesAgain;
  return { ms: Math.max(beginMs, endMs), documentMs: inDocument(node, endMs), isExclusive };
}

function inDocument({ parent, plan }: TimedNode, ms: number): number {
  return isScheduled(plan.begin) ? Math.round(parent.toDocument(ms)) : 0;
}

/** Whether a list has times that follow the wall clock. */
export function isScheduled({ wallclocks, turns }: Conditions): boolean {
  return wallclocks.length > 0 || turns !== undefined;
}

/** The first begin from a bound on, or `Infinity`. */
export function firstBegin(node: TimedNode, bound: Bound): number {
  const { parent, plan } = node;
  let localMs = firstLocal(node, plan.begin, node.beginEventMs, bound.ms, bound.isExclusive);
  if (node.keptBeginsMs) {
    localMs = Math.min(localMs, ...node.keptBeginsMs.filter((ms) => isFrom(ms, bound.ms, bound.isExclusive)));
  }
  if (!isScheduled(plan.begin)) return localMs;

  const { wallclocks, turns } = plan.begin;
  const { documentBeginMs, horizonMs, context } = parent.graph;
  const fromMs = Math.max(bound.documentMs + (bound.isExclusive ? 1 : 0), firstOpeningFromMs(node));
  const nowMs = Math.round(parent.toDocument(parent.nowMs));
  let firstMs = context.wall.firstFrom(wallclocks, fromMs, documentBeginMs);
  // Only the latest of the past occurrences matters, since each would restart the one before.
  if (firstMs < nowMs) firstMs = context.wall.lastUntil(wallclocks, nowMs, documentBeginMs);
  if (plan.isMemoryless && firstMs < horizonMs) {
    // Start from the last but one, since what it leaves on screen may still show.
    const lastMs = context.wall.lastUntil(wallclocks, Math.floor(horizonMs), documentBeginMs);
    firstMs = Math.max(firstMs, context.wall.lastUntil(wallclocks, lastMs - 1, documentBeginMs));
  }
  if (turns) {
    const turnMs = context.wall.nextExprChange(turns.expr, turns.to, fromMs > -Infinity ? fromMs : nowMs);
    firstMs = Math.min(firstMs, Math.max(turnMs, nowMs));
  }
  return Math.min(localMs, parent.fromDocument(firstMs));
}

/** An element with both an offset and a plain schedule ignores the schedule's openings before this document time. */
function firstOpeningFromMs({ parent, plan, syncbaseMs }: TimedNode): number {
  const { offsetsMs } = plan.begin;
  if (!plan.element.timing.schedule || offsetsMs.length === 0) return -Infinity;
  return Math.round(parent.toDocument(syncbaseMs + Math.min(...offsetsMs))) + 1;
}

/** The end that goes with an interval's begin. Undefined if every end lies before it, which makes it no interval. */
export function endFor(interval: Interval, bound: Bound): number | undefined {
  const { node, scheduledMs } = interval;
  const { parent, plan } = node;
  const closesMs = interval.closesInDocumentMs < Infinity ? parent.fromDocument(interval.closesInDocumentMs) : Infinity;
  const recalledMs = node.recalled ? Math.min(...node.recalled.endsMs.filter((ms) => ms > scheduledMs)) : Infinity;
  if (plan.element.timing.end.length === 0) return Math.min(closesMs, recalledMs, node.endEventMs);

  // The end that closed the last interval cannot close the next one too.
  let endMs = firstLocal(node, plan.end, node.endEventMs, scheduledMs, scheduledMs === bound.ms);
  if (isScheduled(plan.end)) {
    const { wallclocks, turns } = plan.end;
    const { documentBeginMs, context } = parent.graph;
    const hasCome = interval.state !== 'waiting';
    const beginMs = hasCome ? interval.scheduledInDocumentMs : Math.round(parent.toDocument(scheduledMs));
    const turnMs = turns ? context.wall.nextExprChange(turns.expr, turns.to, beginMs + 1) : Infinity;
    const window = { opens: plan.begin.wallclocks, closes: wallclocks };
    const firstMs = Math.min(turnMs, context.wall.closingAfter(window, beginMs, documentBeginMs));
    endMs = Math.min(endMs, parent.fromDocument(firstMs));
  }
  if (endMs === Infinity && !mayStillEnd(node)) return undefined;
  return Math.min(endMs, closesMs, recalledMs);
}

/** The first of a list's times that do not follow the wall clock: offsets, events and syncbases. */
function firstLocal(node: TimedNode, list: Conditions, eventMs: number, fromMs: number, isExclusive: boolean): number {
  const { parent } = node;
  let firstMs = Infinity;
  const consider = (ms: number) => {
    if (ms < firstMs && isFrom(ms, fromMs, isExclusive)) firstMs = ms;
  };
  consider(eventMs);
  for (const offsetMs of list.offsetsMs) consider(node.syncbaseMs + offsetMs);
  if (list.stored) consider(Math.max(0, parent.fromDocument(parent.graph.storedAtMs)));
  for (const arc of list.arcs) {
    const scope = parent.enclosing(arc.scope);
    for (const { ms } of scope.syncbaseTimes.of(arc)) consider(parent.fromPass(scope, ms) + arc.offsetMs);
  }
  return firstMs;
}

function isFrom(ms: number, fromMs: number, isExclusive: boolean): boolean {
  return ms > fromMs || (ms === fromMs && !isExclusive);
}

/** True if the end list is empty, holds an unresolved time, or can get one from an event. */
function mayStillEnd({ parent, plan, syncbaseMs }: TimedNode): boolean {
  const { isOpenEnded, offsetsMs, wallclocks, stored, arcs } = plan.end;
  if (isOpenEnded || syncbaseMs === Infinity || (stored && parent.graph.storedAtMs === Infinity)) return true;
  const instances = arcs.flatMap((arc) => parent.enclosing(arc.scope).syncbaseTimes.of(arc));
  if (instances.some(({ ms }) => ms === Infinity)) return true;
  return instances.length + offsetsMs.length + wallclocks.length === 0 && !stored;
}
