import { hasEndlessPass } from '../../smil/elements.ts';
import type { Pass } from '../containers/pass.ts';
import { isWithin, type Plan, type TimingListener } from '../plan.ts';
import { Phase, snap } from '../time.ts';
import { activeWithin, eventsBetween } from './changes.ts';
import { ContainerPlayback } from './container.ts';
import { ParentPlayback } from './parent.ts';
import { activeAt, easedMs, type Position, positionAt, uneasedMs, type Warp } from './warp.ts';

const MAX_EVENTS_KEPT = 256;

/**
 * Plays a container whose time eases or runs backwards, one leg at a time: see `warp.ts`.
 *
 * Children only ever step forwards. To go back, the pass is replayed up to just before its last milestone, and the
 * rest of the document gets the events of the difference.
 */
export class WarpedPlayback extends ParentPlayback {
  private leg = 0;
  private isBackwards = false;
  /** In simple time: the last milestone that the pass has handled. */
  private reachedMs = 0;
  /** In simple time: where the next step goes to. Undefined if that is into the next leg. */
  private targetMs: number | undefined;
  /** While this is true, the simple time is `reachedMs`. */
  private isReplaying = true;
  /** The first replay of a backward leg gives outside dependents all their times. Later replays must not change them. */
  private hasPublished = false;
  /** The `beginEvent`s that the last replay owes. They wait for containers that begin at this instant to listen. */
  private pendingBegins: { readonly plans: readonly Plan[]; readonly atMs: number } | undefined;
  /** What came from outside during the last forward leg, so that the way back mirrors it. */
  private outsideEvents: { readonly listener: TimingListener; readonly simpleMs: number }[] = [];

  /** Easing is ignored where the simple duration is unresolved at the begin. */
  private timing = this.plan.element.timing;
  /** Each repeat of this `autoReverse` container plays forwards until its children finish, and so learns its length. */
  private measuresLength = false;
  /** The active time that legs count from: 0, or the begin of this repeat where lengths are measured. */
  private originMs = 0;
  /** In simple time: when the children finished, in a leg that is being measured. */
  private childrenEndMs: number | undefined;

  override get position(): Position {
    return positionAt(this.warp, this.nowMs - this.originMs, this.isStopped);
  }

  override get isOutOfStep(): boolean {
    return this.isBackwards || this.isReplaying || super.isOutOfStep;
  }

  override get simpleNowMs(): number {
    return this.isReplaying ? this.reachedMs : snap(this.position.simpleMs);
  }

  override repeatingMs(isForecast = false): number {
    if (!this.measuresLength) return super.repeatingMs(isForecast);
    const isPartial = this.count - this.iteration < 1;
    const legMs = isForecast || isPartial ? this.expectedSimpleMs() : this.simpleMs;
    const endMs = this.repeatsFrom(this.iteration, this.originMs, 2 * legMs);
    // A length that is learnt late cannot end the element in the past.
    return isPartial && this.simpleMs < Infinity ? Math.max(endMs, this.originMs + this.simpleMs) : endMs;
  }

  /** Conversions must keep times in order, so a backward leg converts as if it ran evenly forwards. */
  override simpleAt(activeMs: number): number {
    const evenMs = super.simpleAt(activeMs);
    return this.isBackwards ? evenMs : snap(easedMs(this.timing, this.simpleMs, evenMs));
  }

  override activeAt(simpleMs: number): number {
    return super.activeAt(this.isBackwards ? simpleMs : snap(uneasedMs(this.timing, this.simpleMs, simpleMs)));
  }

  override syncbaseAt(simpleMs: number): number | undefined {
    if (!this.isBackwards) return this.activeAt(simpleMs);
    if (this.hasPublished) return undefined;
    return simpleMs > this.simpleMs ? Infinity : this.reachesAtMs(Math.max(0, simpleMs));
  }

  override noteEvent(listener: TimingListener, source: Plan | undefined): void {
    if (!this.timing.autoReverse || this.isBackwards || this.isReplaying || isWithin(source?.parent, this.plan)) return;
    if (this.outsideEvents.length < MAX_EVENTS_KEPT) this.outsideEvents.push({ listener, simpleMs: this.simpleNowMs });
  }

  override start(): void {
    const { interval, plan, timing } = this;
    const expectedMs = this.expectedSimpleMs();
    const turnsRound = timing.autoReverse && timing.speed > 0 && !hasEndlessPass(plan.element);
    if (expectedMs === 0 || (expectedMs === Infinity && !turnsRound)) {
      // Without a simple duration there is nothing to ease or to mirror.
      this.closePass();
      interval.playback = new ContainerPlayback(interval);
      interval.playback.start();
      return;
    }

    // Easing needs the length beforehand, and a begin in the past needs it to skip whole legs.
    const needsForecast = expectedMs < Infinity && (timing.accelerate + timing.decelerate > 0 || this.nowMs > 0);
    this.measuresLength = turnsRound && this.isImplicit && !needsForecast;
    this.closePass();
    this.simpleMs = this.measuresLength ? Infinity : expectedMs;
    if (this.simpleMs === Infinity) this.timing = { ...timing, accelerate: 0, decelerate: 0 };
    interval.computeEnd();

    const { leg, isBackwards, simpleMs } = this.position;
    this.beginLeg(leg, isBackwards);
    this.replayTo(simpleMs);
    this.raiseChanges(new Map());
  }

  override join(): void {}

  override rewind(): boolean {
    return false;
  }

  override findMilestone(): void {
    const { isBackwards, pass, pendingBegins, reachedMs } = this;
    const nextMs = isBackwards ? reachedMs : (pass?.dueMs ?? Infinity);
    const legEndMs = isBackwards ? 0 : this.legLengthMs();
    const isInLeg = isBackwards ? nextMs > legEndMs : nextMs < legEndMs;
    this.targetMs = isInLeg ? nextMs : undefined;
    this.phase = pendingBegins ? Phase.beginLeaf : isInLeg && !isBackwards && pass ? pass.phase : Phase.repeat;
    const dueMs = pendingBegins?.atMs ?? this.reachesAtMs(this.targetMs ?? legEndMs);
    this.dueMs = dueMs < this.repeatingMs() ? dueMs : Infinity;
  }

  protected override step(): void {
    const { pass, pendingBegins, targetMs } = this;
    if (pendingBegins) {
      this.pendingBegins = undefined;
      for (const plan of pendingBegins.plans) this.raiseOutside(plan, 'beginEvent');
    } else if (targetMs !== undefined && !this.isBackwards) {
      const isOverdue = this.nowMs > this.dueMs && !this.measuresLength;
      if (pass) this.stepPass(pass, isOverdue ? this.simpleNowMs : targetMs);
    } else {
      const before = activeWithin(pass);
      if (targetMs === undefined) this.nextLeg();
      else this.replayTo(targetMs);
      this.raiseChanges(before);
    }
  }

  protected override iterationMs(): number {
    return (this.timing.autoReverse ? 2 : 1) * this.expectedSimpleMs();
  }

  protected override get warp(): Warp {
    return { ...super.warp, timing: this.timing };
  }

  /** The simple duration, or a forecast while that is not known. */
  private expectedSimpleMs(): number {
    if (!this.isImplicit || this.simpleMs < Infinity || !this.pass) return this.simpleMs;
    return this.implicitEndMs(this.childrenEndMs ?? this.pass.expectedEndMs);
  }

  private legLengthMs(): number {
    if (!this.measuresLength || this.simpleMs < Infinity) return this.simpleMs;
    return this.implicitEndMs(this.pass?.isFinished ? (this.childrenEndMs ?? this.simpleNowMs) : Infinity);
  }

  /** The active time at which this leg reaches a simple time. */
  private reachesAtMs(simpleMs: number): number {
    return this.originMs + (this.simpleMs === Infinity ? simpleMs : snap(activeAt(this.warp, this.leg, simpleMs)));
  }

  private nextLeg(): void {
    const { autoReverse, speed } = this.timing;
    this.graph.invalidate(this.interval.node);
    this.simpleMs = this.legLengthMs();
    if (this.simpleMs === 0) return;
    this.reachedMs = this.isBackwards ? 0 : this.simpleMs;
    this.replaying(() => this.closePass());

    let leg = this.leg + Math.sign(speed);
    if (!autoReverse || Math.floor(leg / 2) !== Math.floor(this.leg / 2)) this.countRepeat();
    if (this.measuresLength && this.isBackwards) {
      this.originMs += 2 * this.simpleMs;
      this.simpleMs = Infinity;
      leg = 0;
    }
    this.beginLeg(leg, autoReverse !== this.isBackwards);
    this.replayTo(this.isBackwards ? this.simpleMs : 0);
    this.graph.invalidate(this.interval.node);
  }

  private beginLeg(leg: number, isBackwards: boolean): void {
    this.leg = leg;
    this.isBackwards = isBackwards;
    this.iterationBeginMs = Math.max(0, this.reachesAtMs(isBackwards ? this.simpleMs : 0));
    this.hasPublished = false;
    this.childrenEndMs = undefined;
    if (!isBackwards) this.outsideEvents = [];
  }

  /** Plays a new pass up to just before a simple time. */
  private replayTo(untilMs: number): void {
    const { graph } = this;
    this.replaying(() => {
      this.closePass();
      this.reachedMs = 0;
      const pass = this.openPass();
      graph.flush();
      pass.start();
      const stepWhile = (isDue: () => boolean) => {
        while (isDue() && this.childrenEndMs === undefined) {
          this.reachedMs = Math.max(this.reachedMs, pass.dueMs);
          this.stepPass(pass, this.reachedMs);
        }
      };
      for (const { listener, simpleMs } of this.outsideEvents) {
        if (simpleMs >= untilMs) break;
        stepWhile(() => pass.dueMs <= simpleMs);
        this.reachedMs = simpleMs;
        graph.listeningNode(listener)?.receiveEvent(listener, this.plan.children[0]);
        graph.flush();
      }
      stepWhile(() => pass.dueMs < untilMs);
    });
    this.hasPublished = true;
  }

  private stepPass(pass: Pass, simpleMs: number): void {
    pass.step(simpleMs);
    if (this.measuresLength && this.simpleMs === Infinity) {
      this.childrenEndMs = pass.isFinished ? (this.childrenEndMs ?? simpleMs) : undefined;
    }
  }

  /** Keeps the events of some work within this container. */
  private replaying(work: () => void): void {
    const { graph } = this;
    const { replay, horizonMs } = graph;
    graph.replay = { scope: this.plan, isJoin: false, raisesEvents: true };
    graph.horizonMs = -Infinity;
    this.isReplaying = true;
    work();
    this.isReplaying = false;
    Object.assign(graph, { replay, horizonMs });
  }

  private raiseChanges(before: ReturnType<typeof activeWithin>): void {
    const begun: Plan[] = [];
    for (const [plan, event] of eventsBetween(before, activeWithin(this.pass))) {
      if (event === 'beginEvent') begun.push(plan);
      else this.raiseOutside(plan, event);
    }
    if (begun.length > 0) this.pendingBegins = { plans: begun, atMs: this.nowMs };
  }

  /** Listeners inside have had the event during the replay. */
  private raiseOutside(source: Plan, event: string): void {
    this.graph.raise(source, event, (listener) => (isWithin(listener.plan.parent, this.plan) ? undefined : listener));
  }
}
