import type { TimeGraph } from '../graph.ts';
import { isRecalledBegin } from '../input/past-notifications.ts';
import type { Interval } from '../interval.ts';
import { type Ending, retire, takeBack } from '../life-cycle.ts';
import { MilestoneQueue } from '../milestone-queue.ts';
import { TimedNode } from '../node.ts';
import type { Plan } from '../plan.ts';
import type { Playback } from '../playback/playback.ts';
import { mix } from '../random.ts';
import { SyncbaseTimes } from '../syncbases.ts';
import { Phase } from '../time.ts';

/** One simple duration of a time container, with the nodes of its children. Times are in its simple time. */
export abstract class Pass {
  readonly graph: TimeGraph;
  readonly plan: Plan;
  /** Undefined only for the graph's top. */
  readonly owner: Playback | undefined;
  readonly milestones = new MilestoneQueue<TimedNode>();
  readonly nodes = new Set<TimedNode>();
  /** The nodes that are active or frozen. */
  readonly showing = new Set<TimedNode>();
  /** Set while a milestone inside is being handled, so that "now" needs no conversion and no rounding. */
  steppingMs: number | undefined;
  /** False while it is only prepared, and once it is closed. */
  isRunning: boolean;
  /** No input has affected it, so the next pass will have the same length. */
  isTypical = true;
  /** How often a link has rewound it. */
  rewinds = 0;
  /** In document time: when something that was skipped could first play. */
  retryMs: number | undefined;
  /** When it began, in its owner's active time. */
  private readonly beginMs: number;
  private times: SyncbaseTimes | undefined;
  /** The frozen children that go when the next child begins. */
  private replaceable: Set<TimedNode> | undefined;

  constructor(graph: TimeGraph, plan: Plan, owner: Playback | undefined) {
    this.graph = graph;
    this.plan = plan;
    this.owner = owner;
    this.beginMs = owner?.iterationBeginMs ?? 0;
    this.isRunning = owner === undefined;
  }

  /** Makes the nodes of the first children. */
  abstract open(): void;
  /** Whether the implicit duration is over. */
  abstract get isFinished(): boolean;
  /** A forecast of the implicit duration. */
  abstract get expectedEndMs(): number;
  /** `atMs` is when the child would have begun. */
  abstract childSkipped(node: TimedNode, atMs: number): void;
  abstract childEnded(node: TimedNode, interval: Interval, ending: Ending): void;

  /** Whether a child whose time has come may begin. */
  admit(_node: TimedNode): 'play' | 'defer' | 'never' {
    return 'play';
  }

  /** The level of a child that is paused or has paused others; see `ExclLevel`. */
  levelOf(_child: Interval): number | undefined {
    return undefined;
  }

  childBegan(_node: TimedNode): void {}

  childWithdrew(_node: TimedNode): void {}

  childFroze(node: TimedNode): void {
    if (node.plan.fill === 'hold') return;
    this.replaceable ??= new Set();
    this.replaceable.add(node);
  }

  childUnfroze(_node: TimedNode): void {}

  /** Called when a link has undone some of a child's intervals. */
  childRewound(_node: TimedNode): void {}

  childChanged(_node: TimedNode): void {
    if (this.owner && this.plan.isPredicted) this.graph.invalidateEnd(this.owner.interval.node);
  }

  /** Called when a milestone and all its consequences have been handled. */
  afterStep(): void {}

  /** The pass that holds this one's container. */
  get outer(): Pass | undefined {
    return this.owner?.interval.node.parent;
  }

  get nowMs(): number {
    return this.steppingMs ?? this.owner?.simpleNowMs ?? 0;
  }

  /** The present in document time, as a running screen has it. During a jump's replay this lies in the past. */
  get documentNowMs(): number {
    let inStep: Pass = this;
    for (let pass: Pass | undefined = this; pass?.owner; pass = pass.outer) {
      if (pass.owner.isOutOfStep) inStep = pass.owner.interval.node.parent;
    }
    // A link can shift a pass that it is about to undo into the future.
    return Math.min(this.graph.nowMs, inStep.toDocument(inStep.nowMs));
  }

  get dueMs(): number {
    return this.milestones.first?.dueMs ?? Infinity;
  }

  get phase(): Phase {
    return this.milestones.first?.phase ?? Phase.end;
  }

  get syncbaseTimes(): SyncbaseTimes {
    this.times ??= new SyncbaseTimes();
    return this.times;
  }

  /** Identifies this pass. It is the same whether the pass was reached by seeking or by stepping. */
  get key(): number {
    if (!this.owner) return mix(0, this.graph.context.seed);
    return mix(this.keyOf(this.owner.interval), this.beginMs);
  }

  keyOf({ key, node, beginMs, rewinds }: Interval): number {
    if (key !== undefined) return key;
    // A recalled begin moves while the first picture loads, and must not make that picture load again.
    const first = mix(mix(node.parent.key, node.plan.identity), isRecalledBegin(node, beginMs) ? -1 : beginMs);
    return rewinds === 0 ? first : mix(first, rewinds);
  }

  nodeOf(plan: Plan): TimedNode | undefined {
    for (const node of this.nodes) if (node.plan === plan) return node;
    return undefined;
  }

  /** Notes that an input has affected this pass, and so every pass around it. */
  markAtypical(): void {
    this.isTypical = false;
    this.outer?.markAtypical();
  }

  start(): void {
    this.isRunning = true;
    if (this.graph.pastNotifications.handTo(this.nodes)) this.graph.flush();
  }

  /** Handles the first milestone. */
  step(nowMs: number): void {
    this.graph.countStep();
    this.steppingMs = nowMs;
    this.milestones.first?.step();
    this.graph.flush();
    this.afterStep();
    this.steppingMs = undefined;
  }

  close(freezes: boolean): void {
    this.steppingMs = this.nowMs;
    this.isRunning = false;
    for (const node of this.nodes) retire(node, freezes);
  }

  /** Recomputes the times that come from outside, after this pass has shifted against document time. */
  retime(): void {
    if (!this.plan.hasOutsideTimes) return;
    for (const node of this.nodes) {
      if (!node.plan.hasOutsideTimes) continue;
      this.graph.invalidate(node);
      node.current?.playback.pass?.retime();
    }
  }

  /** Notes that something was skipped which could play from `documentMs` on. */
  retryAt(documentMs: number): void {
    this.retryMs = Math.min(this.retryMs ?? Infinity, documentMs);
    this.outer?.retryAt(documentMs);
  }

  rescheduleOwner(): void {
    // During a step the owner is rescheduled once, at its end.
    if (this.isRunning && this.steppingMs === undefined) this.owner?.interval.node.reschedule();
  }

  /** The pass of the given container, which is this pass's own or an ancestor. */
  enclosing(container: Plan): Pass {
    return this.plan === container ? this : (this.outer?.enclosing(container) ?? this);
  }

  /** SMIL 2.1 Timing, "Converting between local and global times". */
  toPass(ancestor: Pass, simpleMs: number): number {
    const { owner } = this;
    if (ancestor === this || !owner || !Number.isFinite(simpleMs)) return simpleMs;
    return owner.interval.node.parent.toPass(ancestor, owner.interval.parentAt(owner.activeAt(simpleMs)));
  }

  /** As `toPass`, for a syncbase, which follows a container that plays backwards too. See `Playback.syncbaseAt`. */
  syncbaseIn(ancestor: Pass, simpleMs: number): number | undefined {
    const { owner } = this;
    if (ancestor === this || !owner) return simpleMs;
    const activeMs = owner.syncbaseAt(simpleMs);
    if (activeMs === undefined) return undefined;
    const parentMs = Number.isFinite(activeMs) ? owner.interval.parentAt(activeMs) : activeMs;
    return owner.interval.node.parent.syncbaseIn(ancestor, parentMs);
  }

  fromPass(ancestor: Pass, ms: number): number {
    const { owner } = this;
    if (ancestor === this || !owner || !Number.isFinite(ms)) return ms;
    const parentMs = owner.interval.node.parent.fromPass(ancestor, ms);
    // A time within a pause is unresolved until the pause ends.
    return parentMs > owner.interval.pausedAtMs ? Infinity : owner.simpleAt(owner.interval.activeAt(parentMs));
  }

  toDocument(simpleMs: number): number {
    return this.toPass(this.graph.top, simpleMs);
  }

  fromDocument(documentMs: number): number {
    return this.fromPass(this.graph.top, documentMs);
  }

  addNode(plan: Plan, position: number): TimedNode {
    const node = new TimedNode(plan, this, position);
    this.nodes.add(node);
    this.graph.register(node);
    return node;
  }

  /** Takes a child out at once, whatever its `fill`, because an update has removed or replaced it. */
  removeNode(node: TimedNode): void {
    // A loop that has stopped lets the next item outside it cover its last picture.
    node.current?.playback.stop(false);
    takeBack(node);
    this.drop(node);
  }

  protected drop(node: TimedNode): void {
    node.isRetired = true;
    node.reschedule();
    this.nodes.delete(node);
    this.graph.unregister(node);
  }

  /** In a `seq` or an `excl`, a frozen child goes when the next one plays. */
  protected releaseFrozenChildren(): void {
    for (const node of this.replaceable ?? []) {
      if (node.frozen?.frozenUntilMs !== Infinity) continue;
      node.frozen.frozenUntilMs = this.nowMs;
      node.reschedule();
    }
    this.replaceable = undefined;
  }
}
