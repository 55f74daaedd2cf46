import type { Region } from '../../smil/document.ts';
import { repeats } from '../../smil/elements.ts';
import type { Pass } from '../containers/pass.ts';
import type { Removal } from '../departures.ts';
import type { TimeGraph } from '../graph.ts';
import type { Interval } from '../interval.ts';
import type { Plan, TimingListener } from '../plan.ts';
import { Phase, snap } from '../time.ts';
import { MediaTiming } from './media.ts';
import { type Position, positionAt, type Warp } from './warp.ts';

const MAX_REPEATS_REPORTED = 16;

/**
 * What happens inside one interval: the simple duration and its repeats. Times are in the element's active time.
 * By itself this plays an element without children, whose repeats are plain arithmetic.
 */
export class Playback {
  readonly interval: Interval;
  readonly plan: Plan;
  readonly graph: TimeGraph;
  media!: MediaTiming;
  /** `Infinity` if it is indefinite, or not known until the children finish. */
  simpleMs = Infinity;
  minMs = 0;
  maxMs = Infinity;
  pass: Pass | undefined;
  iteration = 0;
  iterationBeginMs = 0;
  /** Its next milestone, as `findMilestone` left it. */
  dueMs = Infinity;
  phase: Phase = Phase.repeat;
  /** It has stopped, and nothing of it is frozen. */
  isHidden = false;
  /** The last removal inside it, for each region. */
  removals: Map<Region | undefined, Removal> | undefined;

  /** Overrides the parent's time during a step or a replay. */
  protected steppingMs: number | undefined;
  private stoppedAtMs: number | undefined;

  constructor(interval: Interval) {
    this.interval = interval;
    this.plan = interval.node.plan;
    this.graph = interval.node.parent.graph;
    this.readMedia();
  }

  get isStopped(): boolean {
    return this.stoppedAtMs !== undefined;
  }

  /** Its simple time does not convert to its parent's present, as while it is paused or frozen. */
  get isOutOfStep(): boolean {
    return this.interval.isPaused || this.isStopped;
  }

  get nowMs(): number {
    const { interval } = this;
    const nowMs = this.steppingMs ?? this.stoppedAtMs;
    if (nowMs !== undefined) return nowMs;
    return interval.state === 'active' ? Math.max(0, interval.activeAt(interval.node.parent.nowMs)) : 0;
  }

  get simpleNowMs(): number {
    return this.position.simpleMs;
  }

  get position(): Position {
    return positionAt(this.warp, this.nowMs, this.isStopped);
  }

  /** SMIL 2.1 Timing, "Defining the simple duration". */
  readMedia(): void {
    const { element } = this.plan;
    const { dur, end, min, max } = element.timing;
    const isFirstRead = this.media === undefined;
    const wasUnresolved = this.media?.lengthMs === Infinity;
    this.media = new MediaTiming(element, this.graph.context);
    const { lengthMs } = this.media;

    if (typeof dur === 'number') this.simpleMs = snap(dur);
    else if (dur === undefined && end.length > 0 && !repeats(element.timing)) this.simpleMs = Infinity;
    // A length that is learned late cannot end the element in the past.
    else if (wasUnresolved) this.simpleMs = Math.max(lengthMs, this.nowMs - this.iterationBeginMs);
    else if (isFirstRead || this.interval.state !== 'active') this.simpleMs = lengthMs;

    const minMs = min === 'media' ? lengthMs : snap(min);
    const maxMs = max === 'media' ? lengthMs : snap(max);
    [this.minMs, this.maxMs] = minMs <= maxMs ? [minMs, maxMs] : [0, Infinity];
  }

  /** The specification's "intermediate active duration". `isForecast` accepts a guess at the children's end. */
  repeatingMs(isForecast = false): number {
    return this.repeatsFrom(0, 0, this.iterationMs(isForecast));
  }

  /** Converts active time to simple time, without clamping. `activeAt` is the inverse. */
  simpleAt(activeMs: number): number {
    return activeMs - this.iterationBeginMs;
  }

  activeAt(simpleMs: number): number {
    return simpleMs + this.iterationBeginMs;
  }

  /** As `activeAt`, for a syncbase that a dependent outside waits for. Undefined leaves the dependent's time as it is. */
  syncbaseAt(simpleMs: number): number | undefined {
    return this.activeAt(simpleMs);
  }

  /** Called when an element inside receives an event. An input has no `source`. */
  noteEvent(_listener: TimingListener, _source: Plan | undefined): void {}

  /** Called whenever the begin of a waiting interval is set. */
  prepare(): void {}

  start(): void {}

  /** Catches up after a begin in the past. */
  join(): void {
    if (this.simpleMs > 0) this.iteration = Math.max(0, Math.ceil(this.nowMs / this.iterationMs(false)) - 1);
  }

  /** Plays, without events, from an active time up to the one that a link has set it forward to. */
  catchUp(_fromMs: number): void {
    this.join();
  }

  /** Adopts the earlier time that a link has set. Returns false if it must be replayed to get there. */
  rewind(): boolean {
    this.join();
    return !this.isStopped;
  }

  /** Its children decide how long it lasts, and it does not repeat for ever. */
  get endsWithChildren(): boolean {
    return false;
  }

  /** Raises the `beginEvent` of what `join` left playing. */
  announceJoin(): void {}

  findMilestone(): void {
    const isHeard = this.iteration < this.plan.lastAwaitedRepeat;
    if (!isHeard && this.graph.outbox.recordsEvents) this.skipUnseenRepeats();
    const isDue = (isHeard || this.graph.outbox.recordsEvents) && this.iteration + 1 < this.count;
    const dueMs = isDue ? (this.iteration + 1) * this.iterationMs(false) : Infinity;
    this.dueMs = dueMs < this.repeatingMs() ? dueMs : Infinity;
  }

  dueInParentMs(): number {
    return this.interval.parentAt(this.dueMs);
  }

  /** Handles the milestone that `findMilestone` found. */
  stepAt(parentMs: number): void {
    const { interval } = this;
    const isOverdue = interval.parentAt(this.dueMs) < Math.min(parentMs, interval.pausedAtMs);
    this.steppingMs = isOverdue ? Math.max(this.dueMs, interval.activeAt(parentMs)) : this.dueMs;
    this.step();
    this.steppingMs = undefined;
  }

  /** Stops its time. Unless it `freezes`, everything inside is removed too. */
  stop(freezes: boolean): void {
    const { interval } = this;
    this.stoppedAtMs ??= Math.min(this.nowMs, this.repeatingMs(), Math.max(0, interval.activeAt(interval.endMs)));
    this.isHidden ||= !freezes;
    this.pass?.close(!this.isHidden);
  }

  /** Where the repeats run out, if those from `iteration` on, which begins at `beginMs`, each last `iterationMs`. */
  protected repeatsFrom(iteration: number, beginMs: number, iterationMs: number): number {
    const { repeatDurMs = Infinity, speed } = this.plan.element.timing;
    if (iterationMs === 0) return beginMs;
    const totalMs = Math.min(beginMs + snap((this.count - iteration) * iterationMs), snap(repeatDurMs));
    // Nothing can play backwards from an end that is not known.
    const isEndless =
      iterationMs === Infinity || Math.min(totalMs, this.maxMs, this.interval.endInstanceMs) === Infinity;
    return speed < 0 && isEndless ? 0 : totalMs;
  }

  protected step(): void {
    this.countRepeat();
  }

  protected countRepeat(): void {
    this.iteration++;
    if (this.plan.lastAwaitedRepeat === 0 && !this.graph.outbox.recordsEvents) return;
    this.graph.raise(this.plan, 'repeatEvent');
    this.graph.raise(this.plan, `repeat(${this.iteration})`);
  }

  protected get count(): number {
    const { repeatCount, repeatDurMs } = this.plan.element.timing;
    return repeatCount ?? (repeatDurMs === undefined ? 1 : Infinity);
  }

  protected iterationMs(_isForecast: boolean): number {
    return this.plan.element.timing.autoReverse ? 2 * this.simpleMs : this.simpleMs;
  }

  protected get warp(): Warp {
    const { interval, simpleMs } = this;
    const { timing } = this.plan.element;
    const totalMs = timing.speed < 0 ? Math.min(this.repeatingMs(), interval.activeAt(interval.endMs)) : Infinity;
    return { timing, simpleMs, totalMs };
  }

  /** Only the last few of the repeats that a jump passes over are recorded as events. */
  private skipUnseenRepeats(): void {
    const { interval, graph } = this;
    const iterationMs = this.iterationMs(false);
    if (this.count <= 1 || iterationMs === 0 || iterationMs === Infinity) return;
    const horizonMs = Math.min(
      interval.activeAt(interval.node.parent.fromDocument(graph.horizonMs)),
      this.repeatingMs(),
    );
    const behind = Math.ceil(this.nowMs / iterationMs) - 1;
    const skipped = horizonMs < Infinity ? Math.floor(horizonMs / iterationMs) - MAX_REPEATS_REPORTED : 0;
    this.iteration = Math.max(this.iteration, behind, skipped);
  }
}
