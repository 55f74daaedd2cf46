import type { Link } from '../smil/links.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import { ExclPass } from './containers/excl.ts';
import { ParPass } from './containers/par.ts';
import type { Pass } from './containers/pass.ts';
import { SeqPass } from './containers/seq.ts';
import { KeySequenceMatcher } from './input/key-sequences.ts';
import { carryNotificationsOver } from './input/notifications.ts';
import { PastNotifications } from './input/past-notifications.ts';
import type { Interval } from './interval.ts';
import { readMediaAgain } from './media-change.ts';
import type { TimedNode } from './node.ts';
import { Outbox } from './outbox.ts';
import { type DocumentPlan, isWarped, isWithin, type Plan, type TimingListener } from './plan.ts';
import { ContainerPlayback } from './playback/container.ts';
import { Playback } from './playback/playback.ts';
import { WarpedPlayback } from './playback/warped.ts';
import { Propagation } from './propagation.ts';
import { RegionHandover } from './region-handover.ts';
import { RegionSlots } from './region-slots.ts';
import { seekToElement } from './seek/hyperlink.ts';
import { Phase } from './time.ts';
import { TopLayoutEvents } from './top-layout-events.ts';
import type { MediaFactsSource } from './types.ts';
import type { WallClock } from './wall/wall-clock.ts';

/** About ten seconds of work. Only a playlist whose loops cannot be skipped comes near this. */
const MAX_STEPS = 10_000_000;
const STEPS_PER_EXPR = 20;

export class TooManyChangesError extends Error {
  constructor() {
    super('The playlist changes too often to compute that far ahead. Ask for an earlier time, or use a later start.');
  }
}

/** What a graph shares with its clones. */
export interface TimingContext {
  readonly plan: DocumentPlan;
  readonly wall: WallClock;
  readonly mediaFacts: MediaFactsSource;
  readonly seed: number;
}

/** Describes a container that is replaying its past, which the rest of the document must not notice. */
export interface Replay {
  readonly scope: Plan;
  /** True if the container began in the past, and false if a jump skipped over it. */
  readonly isJoin: boolean;
  readonly raisesEvents: boolean;
}

/** The running time graph, and what its nodes share. Its times are document times. */
export class TimeGraph {
  readonly context: TimingContext;
  readonly regionHandover = new RegionHandover();
  readonly slots = new RegionSlots();
  readonly outbox: Outbox;
  readonly keySequences = new KeySequenceMatcher();
  readonly pastNotifications = new PastNotifications();
  /** Holds the document's loop. Its simple time is document time. */
  readonly top: Pass;
  /** The target of the present advance. A pass that ends before it is never seen, and may be skipped. */
  horizonMs = 0;
  replay: Replay | undefined;
  /** True while a link is being followed. No events are raised meanwhile. */
  isSeeking = false;
  /** True while it is being carried over to a new version of its document. */
  isUpdating = false;
  /** How much work one advance or one input may take. */
  maxSteps = MAX_STEPS;
  /** The loops whose passes the present jump is skipping. */
  skippedLoops = new Set<ContainerPlayback>();
  /** The running loops that restart at the start of each day. */
  readonly dailyLoops = new Set<ContainerPlayback>();
  /** How many children each `seq` that picks them in a kept order has picked so far. */
  readonly pickedCounts = new Map<Plan, number>();
  /** When the document last began. */
  documentBeginMs = 0;
  /** When the first download of all files finished, or `Infinity` until then. */
  storedAtMs: number;

  private readonly dependents = new Map<Plan, TimedNode>();
  private readonly propagation = new Propagation();
  private readonly windows = new TopLayoutEvents();
  /** Links with `actuate="onLoad"` whose time has come, and when each last came. */
  private readonly dueLinks: Link[] = [];
  private readonly actuatedAtMs = new Map<Link, number>();
  private steps = 0;
  private workLimit = Infinity;

  constructor(context: TimingContext, recordsEvents: boolean) {
    this.context = context;
    this.outbox = new Outbox(recordsEvents);
    this.storedAtMs = context.mediaFacts.isComplete() ? 0 : Infinity;
    const { root } = context.plan;
    this.top = new ParPass(this, { ...root, depth: -1, children: [root] }, undefined);
    this.top.steppingMs = 0;
    this.top.open();
    this.flush();
    this.advanceTo(0);
  }

  get nowMs(): number {
    return this.top.nowMs;
  }

  get nextChangeMs(): number {
    const dueMs = Math.min(this.top.dueMs, this.regionHandover.departures.nextChangeAfter(this.nowMs));
    return this.dailyLoops.size > 0 ? Math.min(dueMs, this.context.wall.dayAround(this.nowMs).endMs) : dueMs;
  }

  /** The work done so far, in the unit of `maxSteps`. */
  get work(): number {
    return this.steps + STEPS_PER_EXPR * this.context.wall.evaluations;
  }

  advanceTo(ms: number): void {
    const { top, context } = this;
    this.horizonMs = ms;
    this.workLimit = this.work + this.maxSteps;
    this.followDueLinks();
    while (context.plan.hasDailyRestarts) {
      const { endMs } = context.wall.dayAround(this.nowMs);
      if (endMs > ms) break;
      while (top.dueMs < endMs) this.step();
      top.steppingMs = endMs;
      this.restartForNewDay();
    }
    while (top.dueMs <= ms) this.step();
    top.steppingMs = ms;
    while (this.skippedLoops.size > 0) {
      this.stopAllSkipping();
      while (top.dueMs <= ms) this.step();
    }
  }

  /** Gives an input to its listeners, for `settle` to act on. Returns whether any was listening. */
  deliver(listeners: readonly TimingListener[] | undefined): boolean {
    let isHeard = false;
    for (const listener of listeners ?? []) {
      const node = this.listeningNode(listener);
      node?.receiveEvent(listener);
      node?.parent.markAtypical();
      isHeard ||= node !== undefined;
    }
    return isHeard;
  }

  /** The node of a listener, if it can receive events: only the children of an active container can. */
  listeningNode({ plan }: TimingListener): TimedNode | undefined {
    const node = this.dependents.get(plan);
    return node?.parent.isRunning ? node : undefined;
  }

  listeningNodes(): TimedNode[] {
    return [...this.dependents.values()].filter(({ parent }) => parent.isRunning);
  }

  follow(link: Link): void {
    const { destination } = link;
    const { elementIndex, screenListeners } = this.context.plan;
    if (destination.type === 'element') {
      const [target] = elementIndex.find(destination.id);
      if (target) seekToElement(this, target, destination.marker);
    } else if (destination.type === 'notification') {
      this.deliver(screenListeners.get(destination.event));
      this.flush();
    } else this.outbox.noteLink({ atMs: this.nowMs, link });
  }

  /** Handles all milestones that are due now. */
  settle(): void {
    this.flush();
    this.advanceTo(this.nowMs);
  }

  /** Handles one milestone, if any is due now. */
  stepNow(): boolean {
    const isDue = this.top.dueMs <= this.nowMs;
    if (isDue) this.step();
    return isDue;
  }

  mediaChanged(): void {
    this.context.wall.clearExprCache();
    if (this.context.mediaFacts.isComplete()) this.storedAtMs = Math.min(this.storedAtMs, this.nowMs);
    readMediaAgain(this.top);
    this.settle();
  }

  rescheduleAll(pass = this.top): void {
    for (const node of pass.showing) {
      const inner = node.active?.playback.pass;
      if (inner) this.rescheduleAll(inner);
      node.reschedule();
    }
  }

  /** Raises one of an element's timing events. `adjustListener` can change a listener's offsets, or leave it out. */
  raise(source: Plan, event: string, adjustListener?: (listener: TimingListener) => TimingListener | undefined): void {
    const { replay, outbox, isSeeking } = this;
    if (isSeeking) return;
    if (!replay && event === 'beginEvent' && source.element.link?.actuate === 'onLoad')
      this.actuate(source, source.element.link);
    if (!replay && outbox.recordsEvents) outbox.noteEvent(source, event, this.nowMs);
    const listeners = source.listeners?.get(event);
    if (!listeners || replay?.raisesEvents === false) return;
    for (const listener of listeners) {
      if (replay && !isWithin(listener.plan.parent, replay.scope)) continue;
      const adjusted = adjustListener ? adjustListener(listener) : listener;
      if (adjusted) this.listeningNode(adjusted)?.receiveEvent(adjusted, source);
    }
  }

  createPlayback(interval: Interval): Playback {
    const { children, element } = interval.node.plan;
    if (children.length === 0) return new Playback(interval);
    return isWarped(element) ? new WarpedPlayback(interval) : new ContainerPlayback(interval);
  }

  createPass(owner: Playback): Pass {
    const { type } = owner.plan.element;
    return new (type === 'seq' ? SeqPass : type === 'excl' ? ExclPass : ParPass)(this, owner.plan, owner);
  }

  register(node: TimedNode): void {
    if (node.plan.isDependent) this.dependents.set(node.plan, node);
    if (node.plan.isDependent && node.parent.isRunning) this.pastNotifications.handTo([node]);
    this.invalidate(node);
  }

  unregister(node: TimedNode): void {
    if (node.plan.isDependent && this.dependents.get(node.plan) === node) this.dependents.delete(node.plan);
  }

  /** Makes a node recompute its interval at the next `flush`. */
  invalidate(node: TimedNode): void {
    this.propagation.add(node);
  }

  invalidateEnd(node: TimedNode): void {
    this.propagation.add(node, true);
  }

  /** Tells a dependent that one of its instance times changed. */
  notify(dependent: Plan): void {
    const node = this.dependents.get(dependent);
    if (node) this.propagation.addDependent(node);
  }

  flush(): void {
    this.propagation.flush();
  }

  countStep(): void {
    this.steps++;
    if (this.work > this.workLimit) throw new TooManyChangesError();
  }

  stopAllSkipping(): void {
    for (const playback of [...this.skippedLoops]) playback.stopSkipping();
    this.skippedLoops.clear();
  }

  /**
   * A pause shifts a loop's time against document time, so a skipped loop catches up first if it reads the clock or
   * leaves items on screen.
   */
  stopSkippingBeforePause(paused: Plan): void {
    // What a loop left on screen over a week ago is not worth a replay at every pause of a long jump.
    const mayStayOnScreen = this.context.plan.root.lingers && this.horizonMs - this.nowMs < WEEK_MS;
    for (const playback of [...this.skippedLoops]) {
      const { plan } = playback;
      if ((plan.readsClock || mayStayOnScreen) && !plan.restartsDaily && isWithin(plan, paused))
        playback.stopSkipping();
    }
  }

  private step(): void {
    const nowMs = Math.max(this.nowMs, this.top.dueMs);
    this.top.step(nowMs);
    this.top.steppingMs = nowMs;
    if (this.dueLinks.length > 0) this.followDueLinks();
    if (this.context.plan.watchedWindows.length > 0 && this.top.dueMs > nowMs) this.windows.update(this);
  }

  /** Queues a link at most once per instant, so that a link that leads back to itself cannot loop for ever. */
  private actuate(source: Plan, link: Link): void {
    // The link must find each skipped loop as far into this instant as stepping would have taken it.
    for (const loop of link.destination.type === 'element' ? [...this.skippedLoops] : []) {
      loop.stopSkipping(loop.plan.serial < source.serial ? Phase.beginLeaf : Phase.beginContainer);
    }
    if (this.actuatedAtMs.get(link) !== this.nowMs) this.dueLinks.push(link);
    this.actuatedAtMs.set(link, this.nowMs);
  }

  private followDueLinks(): void {
    if (this.isSeeking) return;
    for (let link = this.dueLinks.shift(); link; link = this.dueLinks.shift()) this.follow(link);
  }

  private restartForNewDay(): void {
    // Outer loops come first, and closing their passes removes the inner loops from the set.
    for (const playback of this.dailyLoops) {
      carryNotificationsOver(this, playback.plan);
      playback.abandonPass();
    }
    for (const plan of this.pickedCounts.keys()) {
      let loop: Plan | undefined = plan;
      while (loop && !loop.restartsDaily) loop = loop.parent;
      if (loop) this.pickedCounts.delete(plan);
    }
    for (const playback of [...this.dailyLoops]) playback.restartForNewDay();
    this.flush();
  }
}
