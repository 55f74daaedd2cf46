import type { TimedNode } from './node.ts';
import type { Playback } from './playback/playback.ts';
import { mix } from './random.ts';
import { snap } from './time.ts';

/** One interval of an element, in its parent's simple time, with the clock that runs while it is active. */
export class Interval {
  readonly node: TimedNode;
  playback: Playback;
  state: 'waiting' | 'deferred' | 'active' | 'ended' = 'waiting';
  beginMs = 0;
  /** The instance time of its begin. It differs from `beginMs` once an `excl` has deferred it. */
  scheduledMs = 0;
  /** `scheduledMs` in document time. It is fixed at the begin, since a later pause of an ancestor must not move it. */
  scheduledInDocumentMs = 0;
  /** The instance time from `end` that applies. */
  endInstanceMs = Infinity;
  /** When its window closes, in document time. */
  closesInDocumentMs = Infinity;
  /** The active end, unless an event changes it. `Infinity` while it waits for its children to finish. */
  endMs = Infinity;
  /** The end that dependents are given, which may be a forecast. */
  expectedEndMs = Infinity;

  pausedAtMs = Infinity;
  expectedResumeMs = Infinity;
  resumedAtMs = -Infinity;
  /** While an `excl` pauses it: how many pauses that `excl` had made before this one. */
  pauseIndex: number | undefined;
  /** A count, since an `excl` and a region's slots can both pause it. */
  private pauses = 0;
  /** How far pauses and seeks have put its active time behind the time since its begin. */
  private lagMs = 0;
  /** When the count towards its `max` last started, in active time. */
  prolongedAtMs = 0;

  /** Until when it is frozen after its end. */
  frozenUntilMs = -Infinity;
  /** It was stopped from outside rather than played to its end. */
  wasCutOff = false;
  /** The interval that its `transIn` covers, once that has left its own parent. */
  outgoing: Interval | undefined;
  key: number | undefined;
  /** Distinguishes it from an interval with the same begin that a link has undone. */
  readonly rewinds: number;

  constructor(node: TimedNode) {
    this.node = node;
    this.rewinds = node.parent.rewinds;
    this.playback = node.parent.graph.createPlayback(this);
  }

  get isPaused(): boolean {
    return this.pausedAtMs < Infinity;
  }

  /** It, or a container around it, was cut off or is paused. */
  get wasInterrupted(): boolean {
    return this.wasCutOff || this.isPaused || (this.node.parent.owner?.interval.wasInterrupted ?? false);
  }

  /** Active time, which `speed` scales and a pause holds. */
  activeAt(parentMs: number): number {
    return snap((Math.min(parentMs, this.pausedAtMs) - this.beginMs - this.lagMs) * this.pace);
  }

  /** The reverse of `activeAt`. What lies beyond a pause has no time yet, unless `resumeMs` gives it one. */
  parentAt(activeMs: number, resumeMs = Infinity): number {
    const parentMs = this.beginMs + this.lagMs + snap(activeMs / this.pace);
    return parentMs > this.pausedAtMs ? parentMs + (resumeMs - this.pausedAtMs) : parentMs;
  }

  pause(nowMs: number): void {
    if (this.pauses++ === 0) this.pausedAtMs = nowMs;
  }

  resume(nowMs: number): void {
    if (--this.pauses > 0) return;
    this.lagMs += nowMs - this.pausedAtMs;
    if (nowMs > this.pausedAtMs) this.resumedAtMs = nowMs;
    this.pausedAtMs = this.expectedResumeMs = Infinity;
  }

  /** Sets its present active time, as a link does. */
  setActiveTime(activeMs: number): void {
    this.lagMs = Math.min(this.node.parent.nowMs, this.pausedAtMs) - this.beginMs - snap(activeMs / this.pace);
  }

  /** Moves it in its parent's time, and changes nothing else. */
  moveBy(ms: number): void {
    this.key = this.node.parent.keyOf(this);
    this.beginMs += ms;
    this.scheduledMs += ms;
    this.pausedAtMs += ms;
    this.resumedAtMs += ms;
  }

  /** Gives it a new key, for when a link plays it again from its begin. */
  renewKey(): void {
    this.key = mix(this.node.parent.keyOf(this), this.node.parent.graph.nowMs);
  }

  /** SMIL 2.1 Timing, "Computing the active duration". */
  computeEnd(): void {
    const { playback } = this;
    this.endMs = this.activeEnd(playback.repeatingMs(), Infinity);
    const isForecast = this.node.plan.isPredicted;
    this.expectedEndMs = isForecast ? this.activeEnd(playback.repeatingMs(true), this.expectedResumeMs) : this.endMs;
  }

  private activeEnd(repeatingMs: number, resumeMs: number): number {
    const { minMs, maxMs } = this.playback;
    const preliminaryMs = Math.min(this.parentAt(repeatingMs, resumeMs), this.endInstanceMs);
    const extendedMs = minMs > 0 ? Math.max(this.parentAt(minMs, resumeMs), preliminaryMs) : preliminaryMs;
    return Math.min(this.parentAt(this.prolongedAtMs + maxMs, resumeMs), extendedMs);
  }

  private get pace(): number {
    return Math.abs(this.node.plan.element.timing.speed);
  }
}
