import type { PriorityClass } from '../../smil/document.ts';
import type { Interval } from '../interval.ts';
import { type Ending, endInterval, pause, release, requeue, resume } from '../life-cycle.ts';
import type { TimedNode } from '../node.ts';
import { ParPass } from './par.ts';

/** A pass of an `excl`: SMIL 2.1 Timing, "The priorityClass element" and "Pause queue semantics". */
export class ExclPass extends ParPass {
  /** The child that plays. It stays so through its own restart, so that a restart does not advance the queue. */
  private playing: TimedNode | undefined;
  /** Paused and deferred children, the next to play first. */
  private queue: TimedNode[] = [];
  private pauseCount = 0;

  override admit(node: TimedNode): 'play' | 'defer' | 'never' {
    const playingInterval = this.playing === node ? undefined : this.playing?.active;
    if (!playingInterval) return 'play';

    const own = classOf(node);
    const other = classOf(playingInterval.node);
    const rule =
      own.rank < other.rank
        ? other.higher
        : own.rank > other.rank
          ? other.lower
          : this.peersRule(node, playingInterval);
    if (rule === 'never' && !own.persists) return 'never';
    if (rule === 'never' || rule === 'defer') {
      this.enqueue(node, 'last');
      return 'defer';
    }

    if (rule === 'pause') {
      playingInterval.pauseIndex = this.pauseCount++;
      pause(playingInterval);
    } else if (other.persists) requeue(playingInterval);
    else endInterval(playingInterval, this.nowMs, 'stopped');
    if (playingInterval.node.current) this.enqueue(playingInterval.node, 'first');
    return 'play';
  }

  override levelOf({ node, pauseIndex }: Interval): number | undefined {
    return pauseIndex ?? (node === this.playing && this.pauseCount > 0 ? Infinity : undefined);
  }

  override childBegan(node: TimedNode): void {
    this.playing = node;
    this.releaseFrozenChildren();
  }

  override childWithdrew(node: TimedNode): void {
    this.vacate(node);
  }

  override childEnded(node: TimedNode, interval: Interval, ending: Ending): void {
    if (ending !== 'restart' || node !== this.playing) this.vacate(node);
    super.childEnded(node, interval, ending);
  }

  override childChanged(node: TimedNode): void {
    this.forecast();
    super.childChanged(node);
  }

  override afterStep(): void {
    const isRestarting = (this.playing?.current?.beginMs ?? Infinity) <= this.nowMs;
    if (!this.playing?.active && !isRestarting) this.playing = undefined;
    while (!this.playing && this.isRunning) {
      const next = this.queue.shift()?.current;
      if (!next) return;
      if (next.state === 'deferred') release(next);
      else {
        next.pauseIndex = undefined;
        resume(next);
        this.childBegan(next.node);
      }
      this.graph.flush();
    }
  }

  /** A window that is open at the start wins over what begins at 0, as it would have on a screen left running. */
  private peersRule(arriving: TimedNode, playingInterval: Interval): PriorityClass['peers'] {
    const { peers } = classOf(playingInterval.node);
    // A loop that an update has replaced begins anew, and must not end the alarm or the page that had interrupted it.
    const { offsetsMs, wallclocks } = arriving.plan.begin;
    if (this.graph.isUpdating && offsetsMs.length > 0 && wallclocks.length === 0) return 'defer';
    const isOpenWindow = playingInterval.beginMs < 0 && playingInterval.node.plan.begin.wallclocks.length > 0;
    const comesFirst = isOpenWindow && this.nowMs === 0 && arriving.plan.begin.offsetsMs.includes(0);
    if (!comesFirst) return peers;
    return peers === 'stop' ? 'never' : peers === 'pause' ? 'defer' : peers;
  }

  private vacate(node: TimedNode): void {
    if (this.playing === node) this.playing = undefined;
    if (this.queue.includes(node)) this.queue = this.queue.filter((waiting) => waiting !== node);
  }

  /** `place` is its position among the queued children of the same priority. */
  private enqueue(node: TimedNode, place: 'first' | 'last'): void {
    const { rank } = classOf(node);
    const follows = (other: TimedNode) =>
      classOf(other).rank > rank || (place === 'first' && classOf(other).rank === rank);
    const index = this.queue.findIndex(follows);
    this.queue.splice(index < 0 ? this.queue.length : index, 0, node);
  }

  /** Forecasts when each queued child will play, for its syncbase dependents. */
  private forecast(): void {
    let freeMs = this.playing?.current?.expectedEndMs ?? Infinity;
    for (const node of this.queue) {
      const interval = node.current;
      if (!interval) continue;
      const time = interval.state === 'deferred' ? 'beginMs' : 'expectedResumeMs';
      const plays = interval.endInstanceMs > freeMs;
      const expectedMs = plays ? freeMs : Infinity;
      if (node.plan.arcs && interval[time] !== expectedMs) this.graph.invalidate(node);
      interval[time] = expectedMs;
      interval.computeEnd();
      if (plays) freeMs = interval.expectedEndMs;
    }
  }
}

function classOf({ plan }: TimedNode): PriorityClass {
  const { priorityClass } = plan.element;
  if (!priorityClass) throw new Error('A child of excl has no priority class.');
  return priorityClass;
}
