import type { Pass } from './containers/pass.ts';
import { isRecalledBegin, type NotifiedBegin, type RecalledTimes } from './input/past-notifications.ts';
import { type Bound, boundAtBegin, boundAtEnd, endFor, firstBegin, isScheduled, NO_BOUND } from './instance-times.ts';
import { Interval } from './interval.ts';
import { beginInterval, type Ending, endInterval, prune, skipTurn, unfreeze, withdrawBegin } from './life-cycle.ts';
import type { Plan, TimingListener } from './plan.ts';
import { publish } from './syncbases.ts';
import { Phase } from './time.ts';

type Milestone = 'begin' | 'skip' | 'play' | 'exhaust' | 'end' | 'restart' | 'drop' | 'withdraw' | 'unfreeze';

export type PastInterval = Readonly<Pick<Interval, 'scheduledMs' | 'beginMs' | 'endMs'>>;

export const MAX_PAST_INTERVALS = 8;

/**
 * One element during one pass of its parent: SMIL 2.1 Timing, "Element life-cycle". A parent that repeats makes new
 * nodes, which is all that "resetting element state" takes. Times are in the parent's simple time.
 */
export class TimedNode {
  readonly plan: Plan;
  readonly parent: Pass;
  position: number;
  /** The interval that is waiting, deferred or active. */
  current: Interval | undefined;
  /** The last interval, while its `fill` keeps it on screen. */
  frozen: Interval | undefined;
  /** Where the search for its next interval starts. */
  bound: Bound = NO_BOUND;
  hasPlayed = false;
  /** How its last interval ended. Used only to explain the timeline to people. */
  outcome: Ending | 'refused' | 'skipped' | undefined;
  /** True once its parent's pass has closed or dropped it. */
  isRetired = false;
  /** A link leads to it, so in an `excl` it begins after any sibling that is due at the same instant. */
  isLinkTarget = false;

  /** What offsets count from: 0, or in a `seq` the end of the child before. */
  syncbaseMs = 0;
  /** In a `seq`, only the child whose turn it is may begin, and it must either begin or be skipped. */
  turn: 'any' | 'later' | 'now' = 'any';
  /** The instance times from events. Every begin clears them, so only the earliest of each list can matter. */
  beginEventMs = Infinity;
  endEventMs = Infinity;
  /** The last begin that a notification gave it. */
  notified: NotifiedBegin | undefined;
  recalled: RecalledTimes | undefined;
  /** Its first interval and the latest ones, for a link to go back to. */
  past: PastInterval[] | undefined;
  /** The begins of the intervals that a link has undone. */
  keptBeginsMs: number[] | undefined;
  /** The medium that could not be played in its last interval: this element, or one inside it. */
  missingMedium: Plan | undefined;

  dueMs = Infinity;
  phase: Phase = Phase.end;
  heapIndex = -1;
  private milestone: Milestone = 'begin';
  private restartMs = Infinity;

  constructor(plan: Plan, parent: Pass, position: number) {
    this.plan = plan;
    this.parent = parent;
    this.position = position;
  }

  get active(): Interval | undefined {
    return this.current?.state === 'active' ? this.current : undefined;
  }

  /** Brings the current interval up to date with the instance times. `keepsBegin` breaks a cycle. */
  evaluate(keepsBegin = false): void {
    const { current } = this;
    if (current && (current.state !== 'waiting' || keepsBegin)) this.updateEnd(current);
    else this.chooseInterval();
    if (this.current) publish(this.current);
    this.parent.childChanged(this);
    this.reschedule();
  }

  /** SMIL 2.1 Timing, "Event sensitivity": one event resolves a begin or an end, never both. */
  receiveEvent(listener: TimingListener, source?: Plan): void {
    for (let pass: Pass | undefined = this.parent; pass; pass = pass.outer) pass.owner?.noteEvent(listener, source);
    const { beginOffsetMs, endOffsetMs } = listener;
    const { nowMs } = this.parent;
    const { active } = this;
    const isActive = active !== undefined && active.endMs > nowMs;
    const { restart } = this.plan.element.timing;
    if (beginOffsetMs !== undefined && (!isActive || restart === 'always')) {
      const pendingMs = this.beginEventMs > nowMs ? this.beginEventMs : Infinity;
      this.beginEventMs = Math.min(pendingMs, nowMs + beginOffsetMs);
    } else if (endOffsetMs !== undefined && isActive) {
      this.endEventMs = Math.min(this.endEventMs, Math.max(active.beginMs, nowMs + endOffsetMs));
    } else if (isActive && restart === 'prolongs') {
      active.prolongedAtMs = active.activeAt(nowMs);
    } else return;
    this.parent.graph.invalidate(this);
  }

  remember({ scheduledMs, beginMs, endMs }: Interval): void {
    this.past ??= [];
    if (this.past.push({ scheduledMs, beginMs, endMs }) > MAX_PAST_INTERVALS) this.past.splice(1, 1);
  }

  /** Keeps the node in place in document time, when its parent's time is about to be shifted. */
  moveBy(ms: number): void {
    const { bound, current, parent } = this;
    this.beginEventMs += ms;
    this.endEventMs += ms;
    this.notified &&= { ...this.notified, ms: this.notified.ms + ms };
    const hasCome = current !== undefined && current.state !== 'waiting';
    if (hasCome) current.moveBy(ms);
    // What lay before the parent's begin must not come to lie after it.
    const documentMs = hasCome ? bound.documentMs : Math.max(bound.documentMs, Math.floor(parent.graph.nowMs));
    this.bound = { ...bound, ms: Math.min(bound.ms, hasCome ? current.scheduledMs : parent.nowMs + ms), documentMs };
    parent.graph.invalidate(this);
  }

  /** Handles the milestone that is due. */
  step(): void {
    const { current, dueMs, milestone } = this;
    if (milestone === 'unfreeze') unfreeze(this);
    else if (milestone === 'withdraw') withdrawBegin(this);
    else if (!current || milestone === 'skip' || milestone === 'drop') skipTurn(this);
    else if (milestone === 'begin') beginInterval(current);
    else if (milestone === 'play') current.playback.stepAt(this.parent.nowMs);
    else if (milestone === 'exhaust') current.playback.stop(this.plan.fill !== 'remove');
    else endInterval(current, dueMs, milestone === 'restart' ? 'restart' : 'end');
    this.reschedule();
  }

  /** Finds the next milestone, and updates the queues of the containers around it. */
  reschedule(): void {
    const { current, frozen, parent } = this;
    const [dueMs, phase] = [this.dueMs, this.phase];
    this.dueMs = Infinity;
    if (!this.isRetired) {
      if (frozen) this.offer('unfreeze', frozen.frozenUntilMs, Phase.unfreeze);
      if (current?.state === 'active') this.offerActive(current);
      else if (current?.state === 'deferred') this.offerDeferred(current);
      else if (current && this.turn !== 'later') this.offer('begin', current.beginMs, this.beginPhase);
      else if (this.turn === 'now') this.offer('skip', parent.nowMs, Phase.beginLeaf);
    }
    if (this.dueMs !== dueMs || this.phase !== phase) parent.milestones.update(this);
    parent.rescheduleOwner();
  }

  private offerActive(interval: Interval): void {
    const { playback } = interval;
    if (!playback.isStopped) {
      playback.findMilestone();
      const playMs = playback.dueInParentMs();
      // Children that end with their parent end first, so that their own `fill` decides what is frozen.
      this.offer('play', playMs, playback.phase);
      const exhaustedMs = interval.parentAt(playback.repeatingMs());
      if (exhaustedMs < interval.endMs) this.offer('exhaust', exhaustedMs, Phase.end);
    }
    this.offer('end', interval.endMs, Phase.end);
    this.offer('restart', this.restartMs, Phase.end);
  }

  /** A deferred interval is dropped at its end, and replaced by a new begin. */
  private offerDeferred(interval: Interval): void {
    this.offer('drop', interval.endInstanceMs, Phase.end);
    this.offer('withdraw', this.restartMs, Phase.beginInExcl);
  }

  private offer(milestone: Milestone, dueMs: number, phase: Phase): void {
    if (dueMs > this.dueMs || (dueMs === this.dueMs && phase >= this.phase)) return;
    this.milestone = milestone;
    this.dueMs = dueMs;
    this.phase = phase;
  }

  private get beginPhase(): Phase {
    if (this.plan.element.priorityClass) return this.isLinkTarget ? Phase.beginContainer : Phase.beginInExcl;
    return this.plan.children.length > 0 ? Phase.beginContainer : Phase.beginLeaf;
  }

  /** The next begin after that of an interval, whether or not it will be used. */
  beginAfter(interval: Interval): number {
    return firstBegin(this, boundAtBegin(interval));
  }

  private updateEnd(interval: Interval): void {
    interval.endInstanceMs = endFor(interval, this.bound) ?? Infinity;
    interval.computeEnd();
    const isRunning = interval.state === 'active' && this.turn === 'any' && interval.endMs > this.parent.nowMs;
    const mayRestart = isRunning && this.plan.element.timing.restart === 'always';
    this.restartMs = mayRestart || interval.state === 'deferred' ? this.beginAfter(interval) : Infinity;
  }

  private chooseInterval(): void {
    const known = this.current;
    const knownBeginMs = known?.beginMs;
    const interval = this.findInterval(known);
    this.current = interval;
    if (interval && interval.beginMs !== knownBeginMs) interval.playback.prepare();
    if (interval) return;

    if (known) prune(known);
    if (!this.hasPlayed && (isScheduled(this.plan.begin) || isScheduled(this.plan.end))) {
      const { graph, nowMs } = this.parent;
      this.parent.retryAt(graph.context.wall.midnightAfter(this.parent.toDocument(nowMs)));
    }
  }

  /** The specification's `getFirstInterval` and `getNextInterval`. */
  private findInterval(known: Interval | undefined): Interval | undefined {
    const playsOnce = this.plan.element.timing.restart === 'never';
    if (this.hasPlayed && playsOnce) return undefined;
    let interval = known;
    for (let bound = this.bound; ; bound = boundAtEnd(interval, interval.endMs, bound)) {
      const beginMs = firstBegin(this, bound);
      if (beginMs === Infinity) return undefined;
      interval ??= new Interval(this);
      interval.beginMs = interval.scheduledMs = beginMs;
      const endMs = endFor(interval, bound);
      if (endMs === undefined) return undefined;
      interval.endInstanceMs = endMs;
      interval.computeEnd();
      // A forecast must not decide this: it depends on the children, whose times depend on this begin.
      const isForecast =
        this.plan.isPredicted && this.plan.children.length > 0 && this.plan.element.timing.dur === undefined;
      if (this.hasPlayed || beginMs >= 0 || (isForecast ? endMs : interval.endMs) > 0) return interval;
      // Other elements may begin at its end, even if that is long past.
      if (isRecalledBegin(this, beginMs)) return interval;
      // As in browsers, an interval that ended before the parent began uses up `restart="never"`, unless it is
      // scheduled.
      if (playsOnce && !isScheduled(this.plan.begin)) return undefined;
    }
  }
}
