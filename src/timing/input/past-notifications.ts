// Joins what a notification began before the timeline heard of it, as a window that is already open is joined.

import type { TimeGraph } from '../graph.ts';
import type { TimedNode } from '../node.ts';
import type { Plan, TimingListener } from '../plan.ts';

/** A begin that a notification has caused. */
export interface NotifiedBegin {
  readonly name: string;
  readonly ms: number;
}

/** What past notifications mean for one element. */
export interface PastTimes {
  readonly begin?: NotifiedBegin | undefined;
  readonly endsMs: readonly number[];
  /** A notification begins it, directly or through other elements. */
  readonly joins: boolean;
}

/** A node's past times, in its parent's simple time, and when it was given them. */
export interface RecalledTimes extends PastTimes {
  readonly atMs: number;
}

/** Keeps each element's past times, in document time, until its parent first plays. */
export class PastNotifications {
  private readonly waiting = new Map<Plan, PastTimes>();

  /** Whether a notification will begin this element as soon as its parent plays. */
  willBegin(plan: Plan): boolean {
    return this.waiting.get(plan)?.begin !== undefined;
  }

  add(plan: Plan, { begin, endsMs = [], joins = false }: Partial<PastTimes>): void {
    const known = this.waiting.get(plan);
    this.waiting.set(plan, {
      begin: begin ?? known?.begin,
      endsMs: [...(known?.endsMs ?? []), ...endsMs],
      joins: joins || (known?.joins ?? false),
    });
  }

  clear(): void {
    this.waiting.clear();
  }

  withdrawBegins(name: string): void {
    for (const [plan, times] of this.waiting) if (times.begin?.name === name) this.waiting.delete(plan);
  }

  /** Call this for nodes whose parent is running. Returns whether any had past times. */
  handTo(nodes: Iterable<TimedNode>): boolean {
    const { size } = this.waiting;
    if (size === 0) return false;
    for (const node of nodes) {
      const times = this.waiting.get(node.plan);
      this.waiting.delete(node.plan);
      if (times) giveTimes(node, times);
    }
    return this.waiting.size < size;
  }
}

function giveTimes(node: TimedNode, { begin, endsMs, joins }: PastTimes): void {
  const { parent, current } = node;
  // What has begun already has its own times.
  if ((current && current.state !== 'waiting') || (node.frozen && node.notified?.name === begin?.name)) return;
  node.recalled = { endsMs: endsMs.map((ms) => parent.fromDocument(ms)), joins, atMs: parent.nowMs };
  if (begin && !endsMs.some((ms) => ms > begin.ms && parent.fromDocument(ms) <= node.bound.ms)) {
    // The document may have been paused meanwhile, and no interval can begin before the last one's end.
    node.beginEventMs = Math.max(parent.fromDocument(begin.ms), node.bound.ms);
    node.notified = { name: begin.name, ms: node.beginEventMs };
  }
  parent.markAtypical();
  parent.graph.invalidate(node);
}

/** Whether a node's begin at this time is one that it has learnt of afterwards. */
export function isRecalledBegin({ recalled }: TimedNode, beginMs: number): boolean {
  return recalled?.joins === true && beginMs < recalled.atMs;
}

/** Raises a begin or an end that lies in the past, for the elements that follow from the same notification. */
export function raiseInPast({ plan, parent }: TimedNode, event: 'beginEvent' | 'endEvent', atMs: number): void {
  const agoMs = parent.graph.nowMs - parent.toDocument(atMs);
  for (const listener of plan.listeners?.get(event) ?? []) {
    const node = parent.graph.listeningNode(listener);
    if (!node?.recalled?.joins || listener.beginOffsetMs === undefined) continue;
    node.receiveEvent({ plan: listener.plan, beginOffsetMs: listener.beginOffsetMs - agoMs });
  }
}

/** Leaves out the listeners that `raiseInPast` serves. */
export function unlessJoining(graph: TimeGraph, listener: TimingListener): TimingListener | undefined {
  return graph.listeningNode(listener)?.recalled?.joins && listener.beginOffsetMs !== undefined ? undefined : listener;
}
