import type { Interval } from '../interval.ts';
import type { Ending } from '../life-cycle.ts';
import type { TimedNode } from '../node.ts';
import { Pass } from './pass.ts';

/** A pass of a `par`, or of a media element with timed children: SMIL 2.1 Timing, "The endsync attribute". */
export class ParPass extends Pass {
  /** Children that have a current interval. */
  private readonly busy = new Set<TimedNode>();
  /** Children that have ended or been skipped at least once. */
  private readonly done = new Set<TimedNode>();
  private hasEndedChild = false;
  private hasEndedNamedChild = false;

  open(): void {
    this.plan.children.forEach((child, position) => {
      this.addNode(child, position);
    });
  }

  get isFinished(): boolean {
    const { endsync } = this.plan.element.timing;
    if (typeof endsync === 'object') return this.hasEndedNamedChild;
    const areAllDone = this.busy.size === 0 && this.done.size === this.nodes.size;
    if (endsync === 'first') return this.hasEndedChild || areAllDone;
    return endsync === 'all' ? areAllDone : this.busy.size === 0;
  }

  get expectedEndMs(): number {
    if (this.isFinished) return this.nowMs;
    const { endsync } = this.plan.element.timing;
    let [firstMs, lastMs] = [Infinity, this.nowMs];
    for (const node of this.nodes) {
      const { current, plan } = node;
      if (!plan.element.timing.holdsParent) continue;
      // A child whose begin lies before that of this pass may be forecast to end before it too.
      const endMs = Math.max(0, current?.expectedEndMs ?? Infinity);
      if (typeof endsync === 'object' && endsync.id === plan.element.id) return endMs;
      firstMs = Math.min(firstMs, endMs);
      if (current) {
        // Only the current interval is known, so a child with more to come leaves the end open.
        const comesAgain = plan.element.timing.restart !== 'never' && node.beginAfter(current) < Infinity;
        lastMs = Math.max(lastMs, comesAgain ? Infinity : endMs);
      } else if (endsync === 'all' && !this.done.has(node)) lastMs = Infinity;
    }
    return endsync === 'first' ? firstMs : lastMs;
  }

  override childChanged(node: TimedNode): void {
    const { current, plan } = node;
    // An expr that will turn true is like an event that has not come: nothing waits for it.
    const isAwaited = current && !(plan.begin.turns && current.state === 'waiting' && current.beginMs > this.nowMs);
    if (isAwaited && plan.element.timing.holdsParent) this.busy.add(node);
    else this.busy.delete(node);
    super.childChanged(node);
  }

  childSkipped(node: TimedNode): void {
    this.markDone(node);
  }

  override childRewound(node: TimedNode): void {
    if (node.hasPlayed) return;
    this.done.delete(node);
    this.hasEndedChild &&= this.done.size > 0;
    this.hasEndedNamedChild &&= !this.isNamed(node);
  }

  childEnded(node: TimedNode, interval: Interval, ending: Ending): void {
    node.remember(interval);
    // One missing file must not end its siblings.
    this.hasEndedChild ||= ending !== 'failed';
    this.markDone(node);
  }

  override removeNode(node: TimedNode): void {
    super.removeNode(node);
    this.busy.delete(node);
    this.done.delete(node);
  }

  private markDone(node: TimedNode): void {
    this.done.add(node);
    this.hasEndedNamedChild ||= this.isNamed(node);
  }

  private isNamed({ plan }: TimedNode): boolean {
    const { endsync } = this.plan.element.timing;
    return typeof endsync === 'object' && endsync.id === plan.element.id;
  }
}
