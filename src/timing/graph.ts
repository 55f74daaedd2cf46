import type { Link } from '../smil/links.ts';
import { ExclPass } from './containers/excl.ts';
import { ParPass } from './containers/par.ts';
import type { Pass } from './containers/pass.ts';
import { SeqPass } from './containers/seq.ts';
import { Typing } from './input/typing.ts';
import type { Interval } from './interval.ts';
import { Journal } from './journal.ts';
import { readMediaAgain } from './media-change.ts';
import type { TimedNode } from './node.ts';
import { type DocumentPlan, isWarped, isWithin, type Listener, type Plan } from './plan.ts';
import { ContainerPlayback } from './playback/container.ts';
import { Playback } from './playback/playback.ts';
import { WarpedPlayback } from './playback/warped.ts';
import { Propagation } from './propagation.ts';
import { RegionHandover } from './region-handover.ts';
import { traverse } from './seek/hyperlink.ts';
import { Slots } from './slots.ts';
import type { MediaFactsSource } from './types.ts';
import type { WallClock } from './wall/wall-clock.ts';
import { Windows } from './windows.ts';

/** Some ten seconds of work. Only what cannot be skipped by arithmetic comes near it. */
const MAX_STEPS = 10_000_000;
const STEPS_PER_EXPR = 20;

export class TooManyChangesError extends Error {
  constructor() {
    super('The playlist changes too often to be followed that far in one go.');
  }
}

/** What a graph shares with its forks. */
export interface Setting {
  readonly plan: DocumentPlan;
  readonly wall: WallClock;
  readonly library: MediaFactsSource;
  readonly seed: number;
}

/** A container that is catching up with the present, through times that nothing outside it lived through. */
export interface Replay {
  readonly scope: Plan;
  /** It began in the past, rather than being skipped over in a jump. */
  readonly isJoin: boolean;
  readonly raisesEvents: boolean;
}

/** The running time graph, and what its nodes share. Its times are document times. */
export class TimeGraph {
  readonly setting: Setting;
  readonly stage = new RegionHandover();
  readonly slots = new Slots();
  readonly journal: Journal;
  readonly typing = new Typing();
  /** Holds the document's loop. Its simple time is document time. */
  readonly top: Pass;
  /** Where the present advance will stop. Passes that end before it are never seen. */
  horizonMs = 0;
  replay: Replay | undefined;
  /** A link is being followed, which raises no events on its way. */
  isSeeking = false;
  /** How much work one advance or one input may take. */
  maxSteps = MAX_STEPS;
  /** Loops that are being skipped over. */
  coasting = new Set<ContainerPlayback>();
  readonly freshLoops = new Set<ContainerPlayback>();
  /** How often each `seq` that picks its children in a kept order has been visited. */
  readonly visits = new Map<Plan, number>();
  /** When the document last began. */
  documentBeginMs = 0;
  storedAtMs: number;

  private readonly dependents = new Map<Plan, TimedNode>();
  private readonly propagation = new Propagation();
  private readonly windows = new Windows();
  /** Links with `actuate="onLoad"` whose time has come, and when each last came. */
  private readonly dueLinks: Link[] = [];
  private readonly actuatedAtMs = new Map<Link, number>();
  private steps = 0;
  private workLimit = Infinity;

  constructor(setting: Setting, isWatched: boolean) {
    this.setting = setting;
    this.journal = new Journal(isWatched);
    this.storedAtMs = setting.library.isComplete() ? 0 : Infinity;
    const { root } = setting.plan;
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
    const dueMs = Math.min(this.top.dueMs, this.stage.nextChangeAfter(this.nowMs));
    return this.freshLoops.size > 0 ? Math.min(dueMs, this.setting.wall.dayAround(this.nowMs).endMs) : dueMs;
  }

  /** Done so far, in the unit of `maxSteps`. */
  get work(): number {
    return this.steps + STEPS_PER_EXPR * this.setting.wall.evaluations;
  }

  advanceTo(ms: number): void {
    const { top, setting } = this;
    this.horizonMs = ms;
    this.workLimit = this.work + this.maxSteps;
    this.followDueLinks();
    while (setting.plan.hasFreshLoops) {
      const { endMs } = setting.wall.dayAround(this.nowMs);
      if (endMs > ms) break;
      while (top.dueMs < endMs) this.step();
      top.steppingMs = endMs;
      this.startAfresh();
    }
    while (top.dueMs <= ms) this.step();
    top.steppingMs = ms;
    while (this.coasting.size > 0) {
      this.wakeAll();
      while (top.dueMs <= ms) this.step();
    }
  }

  /** Delivers something from outside to its listeners, for `settle` to act on. Returns whether any was there. */
  deliver(listeners: readonly Listener[] | undefined): boolean {
    let isHeard = false;
    for (const listener of listeners ?? []) {
      const node = this.listeningNode(listener);
      node?.hear(listener);
      node?.parent.disturb();
      isHeard ||= node !== undefined;
    }
    return isHeard;
  }

  /** Only the children of an active container hear events. */
  listeningNode({ plan }: Listener): TimedNode | undefined {
    const node = this.dependents.get(plan);
    return node?.parent.isRunning ? node : undefined;
  }

  follow(link: Link): void {
    const { destination } = link;
    const { directory, screenListeners } = this.setting.plan;
    if (destination.type === 'element') {
      const [target] = directory.find(destination.id);
      if (target) traverse(this, target, destination.marker);
    } else if (destination.type === 'notification') {
      this.deliver(screenListeners.get(destination.event));
      this.flush();
    } else this.journal.noteLink({ atMs: this.nowMs, link });
  }

  /** Deals with all that is due now. */
  settle(): void {
    this.flush();
    this.advanceTo(this.nowMs);
  }

  /** Deals with one milestone, if any is due now. */
  stepNow(): boolean {
    const isDue = this.top.dueMs <= this.nowMs;
    if (isDue) this.step();
    return isDue;
  }

  mediaChanged(): void {
    this.setting.wall.forgetVerdicts();
    if (this.setting.library.isComplete()) this.storedAtMs = Math.min(this.storedAtMs, this.nowMs);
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

  /** Raises one of an element's timing events. `rephrase` can change or withhold what a listener hears. */
  raise(source: Plan, event: string, rephrase?: (listener: Listener) => Listener | undefined): void {
    const { replay, journal, isSeeking } = this;
    if (isSeeking) return;
    if (!replay && event === 'beginEvent' && source.element.link?.actuate === 'onLoad')
      this.actuate(source.element.link);
    if (!replay && journal.isWatched) journal.noteEvent(source, event, this.nowMs);
    const listeners = source.listeners?.get(event);
    if (!listeners || replay?.raisesEvents === false) return;
    for (const listener of listeners) {
      if (replay && !isWithin(listener.plan.parent, replay.scope)) continue;
      const heard = rephrase ? rephrase(listener) : listener;
      if (heard) this.listeningNode(heard)?.hear(heard);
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

  enrol(node: TimedNode): void {
    if (node.plan.isDependent) this.dependents.set(node.plan, node);
    this.invalidate(node);
  }

  forget(node: TimedNode): void {
    if (node.plan.isDependent && this.dependents.get(node.plan) === node) this.dependents.delete(node.plan);
  }

  /** Has a node look at its times again, at the next `flush`. */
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

  wakeAll(): void {
    for (const playback of [...this.coasting]) playback.wake();
    this.coasting.clear();
  }

  /** A pause breaks the link between a loop's own time and the clock, so what reads the clock catches up first. */
  wakeClockReaders(paused: Plan): void {
    for (const playback of [...this.coasting]) {
      const { plan } = playback;
      if (plan.readsClock && !plan.startsAfresh && isWithin(plan, paused)) playback.wake();
    }
  }

  private step(): void {
    const nowMs = Math.max(this.nowMs, this.top.dueMs);
    this.top.step(nowMs);
    this.top.steppingMs = nowMs;
    if (this.dueLinks.length > 0) this.followDueLinks();
    if (this.setting.plan.watchedWindows.length > 0 && this.top.dueMs > nowMs) this.windows.update(this);
  }

  /** Once in an instant, so that a link that leads back to itself cannot spin. */
  private actuate(link: Link): void {
    if (this.actuatedAtMs.get(link) !== this.nowMs) this.dueLinks.push(link);
    this.actuatedAtMs.set(link, this.nowMs);
  }

  private followDueLinks(): void {
    if (this.isSeeking) return;
    for (let link = this.dueLinks.shift(); link; link = this.dueLinks.shift()) this.follow(link);
  }

  private startAfresh(): void {
    // Outer loops come first, and take the inner ones out of the set.
    for (const playback of this.freshLoops) playback.abandonPass();
    for (const plan of this.visits.keys()) {
      let loop: Plan | undefined = plan;
      while (loop && !loop.startsAfresh) loop = loop.parent;
      if (loop) this.visits.delete(plan);
    }
    for (const playback of [...this.freshLoops]) playback.startAfresh();
    this.flush();
  }
}
