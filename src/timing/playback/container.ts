import { SECOND_MS } from '../../smil/values/clock.ts';
import type { Pass } from '../containers/pass.ts';
import type { Replay } from '../graph.ts';
import { isWithin } from '../plan.ts';
import { Phase } from '../time.ts';
import { ParentPlayback } from './parent.ts';
import type { Position } from './warp.ts';

/**
 * Plays a container pass by pass.
 *
 * During a jump, a loop skips the passes that nobody will see: it drops its children and is a plain length to its
 * parent, which may still pause or end it. When the jump is over, `stopSkipping` finds the present pass by division and
 * replays only that one.
 */
export class ContainerPlayback extends ParentPlayback {
  /** The length of each pass while skipping. `Infinity` for a loop that is skipping to its daily restart. */
  private skippedPassMs: number | undefined;
  private lastPassMs: number | undefined;
  /** When its last pass finished. */
  private finishedAtMs: number | undefined;
  /** In document time: until when an empty pass waits before the next one begins. */
  private idleUntilMs: number | undefined;
  private isPassDue = false;
  private isJoining = false;

  override get isOutOfStep(): boolean {
    return this.isJoining || super.isOutOfStep;
  }

  override get position(): Position {
    return { leg: this.iteration, simpleMs: this.simpleNowMs, rate: 1, isBackwards: false };
  }

  override get simpleNowMs(): number {
    return this.nowMs - this.iterationBeginMs;
  }

  override repeatingMs(isForecast = false): number {
    return this.finishedAtMs ?? this.repeatsFrom(this.iteration, this.iterationBeginMs, this.iterationMs(isForecast));
  }

  override start(): void {
    if (this.restartsDaily) this.graph.dailyLoops.add(this);
    // A begin in the past is followed by `join`, whose time runs from 0.
    this.steppingMs = 0;
    this.beginPass(undefined);
    this.steppingMs = undefined;
  }

  override join(): void {
    const { interval, plan } = this;
    // SMIL raises no events for what is cut off. A schedule, though, must end up where it would have been.
    const raisesEvents = plan.begin.wallclocks.length > 0;
    interval.computeEnd();
    const untilMs = Math.min(this.nowMs, interval.activeAt(interval.endMs));
    this.isJoining = true;
    this.replayUntil(untilMs, { scope: plan, isJoin: true, raisesEvents });
    this.isJoining = false;
  }

  override catchUp(fromMs: number): void {
    this.replayUntil(this.nowMs, { scope: this.plan, isJoin: false, raisesEvents: false }, fromMs);
  }

  override rewind(): boolean {
    const isPlaying = !this.isStopped && this.finishedAtMs === undefined && this.idleUntilMs === undefined;
    return isPlaying && this.nowMs >= this.iterationBeginMs;
  }

  override announceJoin(): void {
    const heardAlready = this.plan.begin.wallclocks.length > 0;
    const announce = (pass: Pass | undefined) => {
      if (!pass) return;
      pass.isTypical = false;
      for (const { active, plan } of pass.showing) {
        if (!active) continue;
        this.graph.raise(plan, 'beginEvent', (listener) =>
          heardAlready && isWithin(listener.plan.parent, this.plan) ? undefined : listener,
        );
        announce(active.playback.pass);
      }
    };
    announce(this.pass);
  }

  override findMilestone(): void {
    const { pass } = this;
    this.dueMs = this.skipEndMs();
    this.phase = Phase.repeat;
    if (!pass || this.finishedAtMs !== undefined) return;

    // An input has given an empty pass something to play after all.
    if (this.idleUntilMs !== undefined && !pass.isFinished) this.idleUntilMs = undefined;
    const endMs = this.passEndMs(pass);
    const isLast = this.iteration + 1 >= this.count;
    const endPhase = isLast ? Phase.end : Phase.repeat;
    const innerMs = this.activeAt(pass.dueMs);
    this.isPassDue = endMs < innerMs || (endMs === innerMs && pass.phase !== Phase.end);
    this.dueMs = this.isPassDue ? endMs : innerMs;
    this.phase = this.isPassDue ? endPhase : pass.phase;
  }

  override stop(freezes: boolean): void {
    const { plan, interval } = this;
    // Its last items displace what lingered before them. Rather than replay a whole day for that, empty its regions.
    const { lingers } = this.graph.context.plan.root;
    const clearsRegions = lingers && this.graph.dailyLoops.has(this) && interval.wasInterrupted && !freezes;
    const isSeenLater = freezes || lingers || (plan.outlastsParent && !interval.wasInterrupted);
    if (isSeenLater && !(clearsRegions && this.skippedPassMs === Infinity)) this.stopSkipping();
    this.skippedPassMs = undefined;
    this.graph.skippedLoops.delete(this);
    this.graph.dailyLoops.delete(this);
    super.stop(freezes);
    if (clearsRegions) this.clearRegions();
  }

  /** Drops the present pass, so that `restartForNewDay` can begin a new one. */
  abandonPass(): void {
    this.closePass();
    this.removals = undefined;
    if (this.graph.context.plan.root.outlastsParent) this.clearRegions();
  }

  restartForNewDay(): void {
    this.iterationBeginMs = this.nowMs;
    this.beginPass(undefined);
    this.graph.invalidate(this.interval.node);
  }

  /** Catches up with the present. Of what is due at this very instant, it handles the phases up to `lastPhase`. */
  stopSkipping(lastPhase: Phase = Phase.end): void {
    const { skippedPassMs, graph, interval, plan } = this;
    if (skippedPassMs === undefined) return;
    const untilMs = Math.min(this.nowMs, this.repeatingMs());
    if (skippedPassMs === Infinity) {
      const { parent } = interval.node;
      const { beginMs } = graph.context.wall.dayAround(parent.toDocument(interval.parentAt(untilMs)));
      const restartMs = Math.min(untilMs, interval.activeAt(parent.fromDocument(beginMs)));
      this.iterationBeginMs = Math.max(this.iterationBeginMs, restartMs);
    } else {
      // What the pass before leaves on screen can show in this one.
      const replayed = plan.outlastsParent || graph.context.plan.root.lingers ? 2 : 1;
      const skipped = Math.max(0, Math.ceil((untilMs - this.iterationBeginMs) / skippedPassMs) - replayed);
      this.iteration += skipped;
      this.iterationBeginMs += skipped * skippedPassMs;
    }

    const { steppingMs } = this;
    this.skippedPassMs = undefined;
    graph.skippedLoops.delete(this);
    this.steppingMs = this.iterationBeginMs;
    this.playPass();
    this.replayUntil(
      untilMs,
      graph.replay ?? { scope: plan, isJoin: false, raisesEvents: true },
      this.iterationBeginMs,
      lastPhase,
    );
    this.steppingMs = steppingMs;
    graph.invalidate(interval.node);
    graph.flush();
  }

  protected override iterationMs(isForecast: boolean): number {
    if (!this.isImplicit) return this.simpleMs;
    if (this.skippedPassMs !== undefined) return this.skippedPassMs;
    // A fractional repeat takes its length from the pass before, or else from the forecast.
    const isPartial = this.count - this.iteration < 1;
    if (isPartial && this.lastPassMs !== undefined) return this.lastPassMs;
    const forecastMs = this.pass && (isForecast || isPartial) ? this.implicitEndMs(this.pass.expectedEndMs) : Infinity;
    // Whether an empty pass ends a loop or makes it wait is known only when it has been played.
    return forecastMs === 0 && (this.count === Infinity || !isForecast) ? Infinity : forecastMs;
  }

  protected override step(): void {
    const { pass } = this;
    if (!pass) return this.stopSkipping();
    if (!this.isPassDue) return pass.step(Math.max(pass.dueMs, this.simpleNowMs));

    this.graph.countStep();
    const lengthMs = this.isImplicit ? this.simpleNowMs : this.simpleMs;
    const endMs = this.iterationBeginMs + lengthMs;
    if (lengthMs === 0 && this.idleUntilMs === undefined && this.idleIfEmpty(pass)) return;
    if (lengthMs === 0 || this.iteration + 1 >= this.count || endMs >= this.repeatingMs()) {
      if (this.idleUntilMs === undefined || lengthMs > 0) {
        this.finishedAtMs = endMs;
        this.graph.invalidate(this.interval.node);
        return;
      }
    }

    this.closePass();
    this.iterationBeginMs = endMs;
    this.lastPassMs = lengthMs;
    this.countRepeat();
    if (this.restartsDaily) this.graph.dailyLoops.add(this);
    this.beginPass(pass.isTypical && lengthMs > 0 ? lengthMs : undefined);
    this.graph.invalidate(this.interval.node);
  }

  /** A document that only waits for a time does not count as a loop until it has finished once. */
  private get restartsDaily(): boolean {
    const { filters, parent, picks, restartsDaily } = this.plan;
    return restartsDaily && (parent !== undefined || filters || picks || this.iteration > 0);
  }

  /** The last whole pass is always played, since what begins at its very end may be left frozen. */
  private skipEndMs(): number {
    const { count, iteration, iterationBeginMs, skippedPassMs = Infinity } = this;
    if (skippedPassMs === Infinity || count === Infinity) return Infinity;
    return iterationBeginMs + (Math.floor(count - iteration) - 1) * skippedPassMs;
  }

  private clearRegions(): void {
    this.graph.regionHandover.departures.clearRegionsOf(this.plan, this.interval.node.parent.documentNowMs);
  }

  private passEndMs(pass: Pass): number {
    const { interval, idleUntilMs } = this;
    if (!this.isImplicit) return this.activeAt(this.simpleMs);
    if (idleUntilMs === undefined) {
      const endMs = this.implicitEndMs(pass.isFinished ? this.simpleNowMs : Infinity);
      return this.activeAt(endMs);
    }
    return interval.isPaused ? Infinity : Math.max(this.nowMs, this.activeAt(pass.fromDocument(idleUntilMs)));
  }

  /** Makes an endless loop, or the document, wait while its pass is empty. Returns false if that can never change. */
  private idleIfEmpty(pass: Pass): boolean {
    const mayChange = pass.retryMs !== undefined || this.plan.restartsDaily || this.plan.parent === undefined;
    if (this.count < Infinity || !this.isImplicit || !mayChange) return false;
    const nowMs = pass.toDocument(0);
    // Another pick could have something to play.
    const retryMs = this.plan.picks ? undefined : pass.retryMs;
    this.idleUntilMs = retryMs !== undefined && retryMs > nowMs ? retryMs : nowMs + SECOND_MS;
    return true;
  }

  /** `typicalMs` is the length of the pass before, if this one should be as long. */
  private beginPass(typicalMs: number | undefined): void {
    const { graph } = this;
    this.idleUntilMs = undefined;
    this.skippedPassMs = this.pass ? undefined : this.skippablePassMs(typicalMs);
    if (this.skippedPassMs !== undefined) graph.skippedLoops.add(this);
    else {
      graph.skippedLoops.delete(this);
      this.playPass();
    }
  }

  private playPass(): void {
    const pass = this.pass ?? this.openPass();
    if (!this.plan.parent) this.graph.documentBeginMs = pass.toDocument(0);
    // The children must have their intervals before anyone asks whether they have finished.
    this.graph.flush();
    pass.start();
  }

  private skippablePassMs(typicalMs: number | undefined): number | undefined {
    const { graph, interval, plan } = this;
    if (
      this.count <= 1 ||
      ((plan.hasCrossDependency || plan.lastAwaitedRepeat > this.iteration) && !graph.replay?.isJoin)
    ) {
      return undefined;
    }
    const inDocument = (activeMs: number) => interval.node.parent.toDocument(interval.parentAt(activeMs));
    if (this.restartsDaily) {
      const beginMs = inDocument(this.iterationBeginMs);
      return graph.context.wall.dayAround(beginMs).endMs <= graph.horizonMs ? Infinity : undefined;
    }
    // The clock may change what passes of a fixed length show, so long as that stays within each pass.
    const variesByClock = plan.readsClock && (this.isImplicit || plan.lingers);
    const varies = variesByClock || plan.picks || plan.dependsOnShuffle || plan.holdsDailyRestart;
    if (typicalMs === undefined || varies || (plan.pausesForSlots && graph.slots.isAnyTaken)) return undefined;
    // Up to two passes are replayed afterwards, so fewer than three are not worth skipping.
    const isWorthwhile = this.count - this.iteration >= 3;
    return isWorthwhile && inDocument(this.iterationBeginMs + 3 * typicalMs) <= graph.horizonMs ? typicalMs : undefined;
  }

  /** Handles every milestone before an active time, and those that fall on it up to `lastPhase`. */
  private replayUntil(
    untilMs: number,
    replay: Replay,
    fromMs = this.iterationBeginMs,
    lastPhase: Phase = Phase.end,
  ): void {
    const { graph, interval } = this;
    const outer = { replay: graph.replay, horizonMs: graph.horizonMs, skippedLoops: graph.skippedLoops };
    graph.replay = outer.replay?.raisesEvents === false ? { ...replay, raisesEvents: false } : replay;
    graph.horizonMs = interval.node.parent.toDocument(interval.parentAt(untilMs));
    graph.skippedLoops = new Set(outer.skippedLoops.delete(this) ? [this] : []);

    this.steppingMs = fromMs;
    for (;;) {
      graph.flush();
      this.findMilestone();
      const limitMs = Math.min(untilMs, this.repeatingMs());
      if (this.dueMs < limitMs || (this.dueMs === limitMs && this.phase <= lastPhase)) {
        this.steppingMs = Math.max(this.steppingMs, this.dueMs);
        this.step();
        continue;
      }
      this.steppingMs = limitMs;
      if (graph.skippedLoops.size === 0) break;
      graph.stopAllSkipping();
    }
    this.steppingMs = undefined;
    Object.assign(graph, outer);
  }
}
