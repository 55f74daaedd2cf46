import type { Document, Region, TimedElement } from '../smil/document.ts';
import type { Link } from '../smil/links.ts';
import { cloneGraph } from './clone-graph.ts';
import { type ElementState, elementStatesOf } from './element-states.ts';
import { TimeGraph, type TimingContext } from './graph.ts';
import { applyInput } from './input/apply.ts';
import { arrivalsOnInput } from './input/arrivals.ts';
import { notificationStateOf } from './input/notifications.ts';
import { hasFocusListener, linkOf, responds } from './input/targets.ts';
import { Lookahead } from './lookahead.ts';
import { planDocument } from './planning/plan-document.ts';
import { effectsOf, presencesOf } from './presences.ts';
import { snap } from './time.ts';
import type {
  EffectPresence,
  Input,
  LeavingLink,
  MediaFactsSource,
  NotificationState,
  Presence,
  TimelineOptions,
  TimingEvent,
  UpcomingPresence,
} from './types.ts';
import { updatedGraph } from './update/graph-update.ts';
import { wallClockOf } from './wall/adjusted-wall-clock.ts';

export { TooManyChangesError } from './graph.ts';

const LOOKAHEAD_INTERVAL_MS = 1000;
const ALL_READY: MediaFactsSource = { factsOf: () => ({ state: 'ready' }), isComplete: () => true };

/**
 * What a playlist shows when, as a function of the time and the inputs so far. It owns no clock: it is told the
 * time, in milliseconds since its start.
 */
export class Timeline {
  readonly document: Document;
  readonly mediaFacts: MediaFactsSource;
  private readonly context: TimingContext;
  private graph: TimeGraph;
  private lookahead: Lookahead | undefined;

  constructor(document: Document, options: TimelineOptions) {
    this.document = document;
    this.context = timingContextOf(document, options);
    this.mediaFacts = this.context.mediaFacts;
    this.graph = new TimeGraph(this.context, options.recordsEvents ?? false);
  }

  get nowMs(): number {
    return this.graph.nowMs;
  }

  /** Unless an input comes, nothing begins, ends, pauses or freezes before this time. May be `Infinity`. */
  get nextChangeMs(): number {
    return this.graph.nextChangeMs;
  }

  /** Whether what plays depends on the date or the time of day. */
  get readsClock(): boolean {
    return this.context.plan.root.readsClock;
  }

  /**
   * Moves to any time; the result does not depend on the steps taken to it. Going back plays again from the start
   * and forgets all inputs. After a `TooManyChangesError` the timeline is back at its start.
   */
  advanceTo(ms: number): void {
    if (!Number.isFinite(ms)) throw new RangeError(`A timeline cannot go to ${ms} ms.`);
    const targetMs = snap(Math.max(0, ms));
    if (targetMs < this.nowMs) this.rewind();
    this.rewindingOnError(() => this.graph.advanceTo(targetMs));
  }

  /** The media elements that are active or frozen now, in document order. */
  presences(): Presence[] {
    const presences = presencesOf(this.graph);
    const aheadMs = presences.reduce((longestMs, presence) => Math.max(longestMs, transitionsMs(presence)), 0);
    if (aheadMs === 0) return presences;

    const { leaveTimesMs } = this.scan(aheadMs + LOOKAHEAD_INTERVAL_MS);
    return presences.map((presence) => {
      const remainingMs = (leaveTimesMs.get(presence.key) ?? Infinity) - this.nowMs;
      if (remainingMs <= aheadMs + LOOKAHEAD_INTERVAL_MS) return { ...presence, remainingMs };
      return presence.element.transOut
        ? { ...presence, steadyForMs: Math.min(presence.steadyForMs, LOOKAHEAD_INTERVAL_MS) }
        : presence;
    });
  }

  /** As `presences`, but every `remainingMs` is `Infinity`, which saves a look ahead for each transition. */
  showing(): Presence[] {
    return presencesOf(this.graph);
  }

  /** The animations that are active or frozen now, in document order. */
  effects(): EffectPresence[] {
    return effectsOf(this.graph);
  }

  /** The regions that an item has left since the document last began. Tracked only if some region `movesWindow`. */
  vacatedRegions(): (Region | undefined)[] {
    const { regionHandover, documentBeginMs } = this.graph;
    return [...regionHandover.departures.byRegion]
      .filter(([, { documentMs }]) => documentMs > documentBeginMs)
      .map(([region]) => region);
  }

  /** The media that will appear within the given time if no input comes, earliest first. */
  arrivals(withinMs: number): UpcomingPresence[] {
    return this.scan(withinMs).arrivals.filter(({ atMs }) => atMs <= this.nowMs + withinMs);
  }

  /**
   * The media that one touch, key or notification could show at once, for preloading. Each has its element's
   * `spareKeyOf` as its key, since the real key depends on when the input comes.
   */
  arrivalsOnInput(): UpcomingPresence[] {
    return arrivalsOnInput(this.graph);
  }

  /**
   * Applies an input now. Only what is on screen, and not disabled, can be activated. Returns false if the input had no
   * effect, and so need not be kept for a replay.
   */
  input(input: Input): boolean {
    this.lookahead = undefined;
    return this.rewindingOnError(() => applyInput(this.graph, input));
  }

  /** As `input`, for one that was acted on before: the links out of the document that it follows are dropped. */
  repeatInput(input: Input): void {
    const earlierLinks = this.takeLinks();
    this.input(input);
    this.takeLinks();
    for (const link of earlierLinks) this.graph.outbox.noteLink(link);
  }

  /** Whether the notification of this name begins or ends anything in this document. */
  listensFor(name: string): boolean {
    return this.context.plan.screenListeners.has(`notify(${name})`);
  }

  /** Undefined if the notification of this name begins nothing in this document. */
  notificationStateOf(name: string): NotificationState | undefined {
    return notificationStateOf(this.graph, name);
  }

  /** The present state of an element and of each container around it, outermost first. */
  statesOf(element: TimedElement): ElementState[] {
    return elementStatesOf(this.graph, element);
  }

  /** Whether activating a medium or an area does anything now. */
  responds(element: TimedElement): boolean {
    return responds(this.graph, this.context.plan.elementIndex.planOf(element));
  }

  /** Whether activating or focusing a medium or an area does anything now. */
  isFocusable(element: TimedElement): boolean {
    const plan = this.context.plan.elementIndex.planOf(element);
    return responds(this.graph, plan) || hasFocusListener(this.graph, plan);
  }

  /** The link that activating a medium or an area follows. */
  linkOf(element: TimedElement): Link | undefined {
    return linkOf(this.context.plan.elementIndex.planOf(element));
  }

  /** The links out of the document that were followed since the last call, by an input or by themselves. */
  takeLinks(): LeavingLink[] {
    return this.graph.outbox.takeLinks();
  }

  /** Starts or stops keeping begins, ends and repeats for `takeEvents`. */
  recordEvents(isOn: boolean): void {
    if (this.graph.outbox.recordsEvents === isOn) return;
    this.graph.outbox.recordsEvents = isOn;
    // Repeats that nothing listens to have no milestones.
    this.graph.rescheduleAll();
    this.lookahead = undefined;
  }

  /** The begins, ends and repeats since the last call. After a long jump, only the latest are returned. */
  takeEvents(): TimingEvent[] {
    return this.graph.outbox.takeEvents();
  }

  /** Call this when the answers of `mediaFacts` have changed. */
  mediaChanged(): void {
    this.graph.mediaChanged();
    this.lookahead = undefined;
  }

  /** An independent copy in the same state. */
  copy(): Timeline {
    return Object.assign(Object.create(Timeline.prototype), this, {
      graph: cloneGraph(this.graph),
      lookahead: undefined,
    });
  }

  /**
   * A timeline that plays a new version of the document from this one's time and place. Undefined if there is no place
   * to keep. An item that the new version gives another follower is cut short at `deadlineMs`.
   */
  continuedIn(document: Document, options: TimelineOptions, deadlineMs = Infinity): Timeline | undefined {
    const next = new Timeline(document, options);
    const versions = { older: this.document, newer: document, context: next.context };
    const graph = updatedGraph(this.graph, versions, deadlineMs);
    if (!graph) return undefined;
    next.graph = graph;
    return next;
  }

  private scan(withinMs: number): ReturnType<Lookahead['scan']> {
    if (!this.lookahead || this.lookahead.reachMs <= this.nowMs) this.lookahead = new Lookahead(this.graph);
    return this.lookahead.scan(this.nowMs, this.nowMs + withinMs);
  }

  private rewindingOnError<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.rewind();
      throw error;
    }
  }

  private rewind(): void {
    this.graph = new TimeGraph(this.context, this.graph.outbox.recordsEvents);
    this.lookahead = undefined;
  }
}

export function timingContextOf(document: Document, options: TimelineOptions): TimingContext {
  const { mediaFacts = ALL_READY, once = false, seed = 0 } = options;
  return {
    plan: planDocument(document, once, seed),
    wall: wallClockOf(options, mediaFacts, document.dayStartMs),
    mediaFacts,
    seed,
  };
}

/** How far ahead a presence's end must be known in order to time its transitions and check that they fit. */
function transitionsMs({ element: { transIn, transOut }, elapsedMs }: Presence): number {
  return Math.max(0, (transIn?.durMs ?? 0) - elapsedMs) + (transOut?.durMs ?? 0);
}
