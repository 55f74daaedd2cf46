import type { TimedNode } from './node.ts';
import type { Plan } from './plan.ts';

/** How often a change may go round a cycle. It needs more than one round to settle an end. */
const MAX_ROUNDS = 3;

interface QueuedUpdate {
  readonly node: TimedNode;
  readonly cause: QueuedUpdate | undefined;
  /** Only the end may move, because the update comes from a child or has come round a cycle. */
  keepsBegin: boolean;
  /** Whether the node had an interval after this update. */
  leftInterval: boolean;
}

/**
 * Spreads changed times through the graph: SMIL 2.1 Timing, "Propagating changes to times" and "Detecting cycles".
 * A queue takes the place of the specification's recursion, so that no chain is too long.
 */
export class Propagation {
  private readonly updates: QueuedUpdate[] = [];
  private readonly pending = new Map<TimedNode, QueuedUpdate>();
  /** How often this flush has updated each element that could be in a cycle. */
  private readonly visits = new Map<Plan, number>();
  /** The elements that have passed a change on. A change can come back only to one of these. */
  private readonly causes = new Set<Plan>();
  private current: QueuedUpdate | undefined;

  add(node: TimedNode, keepsBegin = false): void {
    const known = this.pending.get(node);
    if (known) known.keepsBegin &&= keepsBegin;
    if (known || node.isRetired) return;
    if (this.current?.node.plan.isDependent) this.causes.add(this.current.node.plan);
    const update = { node, cause: this.current, keepsBegin, leftInterval: false };
    this.pending.set(node, update);
    this.updates.push(update);
  }

  /** For a change that comes along a syncbase arc, and so may have come round a cycle. */
  addDependent(node: TimedNode): void {
    const rounds: QueuedUpdate[] = [];
    const visits = this.visits.get(node.plan) ?? 0;
    // Updates of one node merge and keep one cause, which can hide a cycle. No path without a cycle is this long.
    if (visits > this.visits.size + MAX_ROUNDS) return;
    if (this.causes.has(node.plan)) {
      for (let step = this.current; step; step = step.cause) if (step.node.plan === node.plan) rounds.push(step);
    }
    const keepsBegin = rounds.some(({ leftInterval }) => leftInterval);
    if (rounds.length < MAX_ROUNDS) this.add(node, keepsBegin);
  }

  flush(): void {
    if (this.updates.length === 0) return;
    for (const update of this.updates) {
      const { node } = update;
      this.pending.delete(node);
      if (node.isRetired) continue;
      const { plan } = node;
      if (plan.hasOutsideTimes || plan.isPredicted || plan.isDependent)
        this.visits.set(plan, (this.visits.get(plan) ?? 0) + 1);
      this.current = update;
      node.evaluate(update.keepsBegin);
      update.leftInterval = node.current !== undefined;
    }
    this.current = undefined;
    this.updates.length = 0;
    if (this.visits.size === 0) return;
    this.visits.clear();
    this.causes.clear();
  }
}
