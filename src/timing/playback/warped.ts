import { Phase, snap } from '../time.ts';
import { ContainerPlayback } from './container.ts';
import { ParentPlayback } from './parent.ts';
import { activeAt, type Position } from './warp.ts';

/**
 * Plays a container whose time eases or runs backwards. Children only ever step forwards: to go back, the pass is
 * played again, silently, up to just before the last thing that happened. Times that cross its boundary are
 * converted as if each leg ran evenly forwards, since a time could otherwise map to several, or to none.
 */
export class WarpedPlayback extends ParentPlayback {
  private leg = 0;
  private isBackwards = false;
  /** In simple time: the last milestone that the pass has dealt with. */
  private reachedMs = 0;
  /** In simple time: where the next step goes to. Undefined if that is into the next leg. */
  private targetMs: number | undefined;
  /** While this holds, its time is where the pass has got to. */
  private isEntering = true;

  override get simpleNowMs(): number {
    return this.isEntering ? this.reachedMs : snap(this.position.simpleMs);
  }

  override start(): void {
    const { interval } = this;
    this.simpleMs = this.knownSimpleMs();
    if (this.simpleMs > 0 && this.simpleMs < Infinity) {
      interval.computeEnd();
      const { position } = this;
      this.iterationBeginMs = Math.max(
        0,
        snap(activeAt(this.warp, position.leg, position.isBackwards ? this.simpleMs : 0)),
      );
      this.enter(position);
    } else {
      // Without a simple duration there is nothing to ease or to mirror.
      this.closePass();
      interval.playback = new ContainerPlayback(interval);
      interval.playback.start();
    }
  }

  override join(): void {}

  override rewind(): boolean {
    return false;
  }

  override findMilestone(): void {
    const { isBackwards, pass, reachedMs, simpleMs } = this;
    const nextMs = isBackwards ? reachedMs : (pass?.dueMs ?? Infinity);
    const isInLeg = isBackwards ? nextMs > 0 : nextMs < simpleMs;
    this.targetMs = isInLeg ? nextMs : undefined;
    this.phase = isInLeg && !isBackwards && pass ? pass.phase : Phase.repeat;
    const dueMs = snap(activeAt(this.warp, this.leg, this.targetMs ?? (isBackwards ? 0 : simpleMs)));
    this.dueMs = dueMs < this.repeatingMs() ? dueMs : Infinity;
  }

  protected override step(): void {
    const { leg, pass, targetMs } = this;
    if (targetMs === undefined) {
      const { autoReverse, speed } = this.plan.element.timing;
      const next = leg + Math.sign(speed);
      if (!autoReverse || Math.floor(next / 2) !== Math.floor(leg / 2)) this.countRepeat();
      this.iterationBeginMs = this.nowMs;
      const isBackwards = autoReverse ? !this.isBackwards : this.isBackwards;
      this.enter({ leg: next, isBackwards, simpleMs: isBackwards ? this.simpleMs : 0 });
    } else if (this.isBackwards) this.enter({ leg, isBackwards: true, simpleMs: targetMs });
    else pass?.step(this.nowMs > this.dueMs ? this.simpleNowMs : targetMs);
  }

  protected override iterationMs(): number {
    return (this.plan.element.timing.autoReverse ? 2 : 1) * this.knownSimpleMs();
  }

  /** The manipulations need the simple duration beforehand, so the forecast has to serve. */
  private knownSimpleMs(): number {
    if (!this.isImplicit || this.simpleMs < Infinity || !this.pass) return this.simpleMs;
    return this.implicitEndMs(this.pass.expectedEndMs);
  }

  /** Plays a new pass up to just before a simple time. */
  private enter({ leg, isBackwards, simpleMs }: Omit<Position, 'rate'>): void {
    const { graph } = this;
    const { replay, horizonMs } = graph;
    graph.replay = { scope: this.plan, isJoin: false, raisesEvents: true };
    graph.horizonMs = -Infinity;
    this.closePass();
    Object.assign(this, { leg, isBackwards, reachedMs: 0, isEntering: true });
    const pass = this.openPass();
    graph.flush();
    pass.start();
    while (pass.dueMs < simpleMs) {
      this.reachedMs = Math.max(this.reachedMs, pass.dueMs);
      pass.step(this.reachedMs);
    }
    this.isEntering = false;
    Object.assign(graph, { replay, horizonMs });
  }
}
