import type { Clock } from '../shared/clock.ts';
import type { Document } from '../smil/document.ts';
import { Timeline } from '../timing/timeline.ts';
import type { Input, TimelineOptions } from '../timing/types.ts';
import { dayStartsAround } from '../timing/wall/wall-clock.ts';
import { InputSchedule, type ScheduledInput, type SharedTrigger } from './input-schedule.ts';
import { anchoredInputs, joiningInputs, type NotificationFact } from './notification-recall.ts';
import { PendingHandover } from './pending-handover.ts';
import type { TimelineDriver } from './timeline-driver.ts';

/** When the wall clock and the monotonic clock part by more than this, the clock was set or the device has slept. */
export const CLOCK_JUMP_MS = 400;
/** After a larger jump the clock was plainly wrong, and so was whatever the playlist chose by it. */
const LARGEST_ADJUSTMENT_MS = 2 * 3_600_000;
const MAX_ADJUSTMENTS = 32;
/** A playlist that is too complex joins no more than this of what a notification began. */
const LONGEST_SAFE_JOIN_MS = 3_600_000;

export interface PlayheadClock extends Pick<Clock, 'epochMs' | 'monotonicMs'> {
  /** How fast `epochMs()` runs against real time while it is being corrected. Default: 1. */
  readonly rate?: number;
}

export interface PlayheadOptions extends Omit<TimelineOptions, 'startEpochMs' | 'earlierStarts' | 'recordsEvents'> {
  /**
   * The instant at which the document counts as begun. Without one, it begins at `start()`; or if it `isSynced` and
   * repeats, every day at the day's start.
   */
  readonly anchorEpochMs?: number | undefined;
  /** Whether each new timeline should record its begins, ends and repeats. */
  readonly recordsEvents?: () => boolean;
  /** The notifications that the screen has had, oldest first. */
  readonly notifications?: () => readonly NotificationFact[];
}

type PauseEnd = 'until resumed' | 'until an input' | 'until started';

/**
 * Moves a timeline along with real time. Durations run on the monotonic clock and schedules on the wall clock: when
 * the wall clock jumps, the document keeps its age and is taken to have begun that much earlier or later. An anchored
 * document goes by the wall clock alone, like the screens that it is in step with.
 */
export class Playhead implements TimelineDriver {
  readonly #document: Document;
  readonly #clock: PlayheadClock;
  readonly #options: PlayheadOptions;
  #anchorEpochMs: number | undefined;
  /** When a daily anchor next moves. */
  #nextAnchorEpochMs = Infinity;
  #startEpochMs: number;
  #earlierStarts: NonNullable<TimelineOptions['earlierStarts']> = [];
  /** The wall time at which the present was too far to reach, so that the document began afresh. */
  #gaveUpAtEpochMs: number | undefined;
  /** The monotonic time of the document's begin. Undefined until it has begun, and with an anchor. */
  #startMonotonicMs: number | undefined;
  #pause: { readonly atMs: number; readonly end: PauseEnd } | undefined;
  /** The playhead that stays on the screen, and takes the inputs, until this one starts. */
  #predecessor: Playhead | undefined;
  /** Set while it waits to go on from the place of the playlist's previous version. */
  #update: PendingHandover<Playhead> | undefined;
  /** The timeline as the last update left it. The place after that does not follow from the time, so replays start here. */
  #origin: Timeline | undefined;
  #schedule = new InputSchedule();
  #timeline: Timeline;

  /** With a `predecessor` that plays another reading of the same playlist, it takes over that one's time and inputs. */
  constructor(document: Document, clock: PlayheadClock, options: PlayheadOptions, predecessor?: Playhead) {
    this.#document = document;
    this.#clock = clock;
    this.#options = options;
    this.#anchorEpochMs = options.anchorEpochMs;
    this.#startEpochMs = options.anchorEpochMs ?? clock.epochMs();
    if (this.#hasDailyAnchor) this.#anchorForToday();
    if (predecessor) {
      this.#nextAnchorEpochMs = predecessor.#nextAnchorEpochMs;
      this.#anchorEpochMs = predecessor.#anchorEpochMs;
      this.#startEpochMs = predecessor.#startEpochMs;
      this.#startMonotonicMs = predecessor.#startMonotonicMs;
      this.#earlierStarts = predecessor.#earlierStarts;
      this.#gaveUpAtEpochMs = predecessor.#gaveUpAtEpochMs;
      this.#pause = predecessor.#pause;
      this.#origin = predecessor.#origin;
      this.#predecessor = predecessor;
    }
    this.#timeline = this.#replay(predecessor?.timeline.nowMs ?? 0, predecessor?.inputs);
    this.recallNotifications();
  }

  /** A timeline cannot go back, so it is replaced after a seek or a jump of the clock. */
  get timeline(): Timeline {
    return this.#timeline;
  }

  get clockMs(): number {
    if (this.#pause) return this.#pause.atMs;
    if (this.#anchorEpochMs !== undefined) return this.#clock.epochMs() - this.#anchorEpochMs;
    return this.#startMonotonicMs === undefined ? 0 : this.#clock.monotonicMs() - this.#startMonotonicMs;
  }

  get rate(): number {
    if (this.isPaused) return 0;
    return this.isInStep ? (this.#clock.rate ?? 1) : 1;
  }

  get anchorEpochMs(): number | undefined {
    return this.#anchorEpochMs;
  }

  get isInStep(): boolean {
    return this.#anchorEpochMs !== undefined;
  }

  get isRunning(): boolean {
    return this.isInStep || this.#startMonotonicMs !== undefined;
  }

  get isPaused(): boolean {
    return this.#pause !== undefined;
  }

  /** It has begun afresh because the present was too far to reach, and has not found its place again. */
  get hasGivenUp(): boolean {
    return this.#gaveUpAtEpochMs !== undefined;
  }

  /** When the next scheduled input is due, or the daily anchor moves. */
  get nextInputMs(): number {
    return Math.min(this.#schedule.nextAtMs, this.#nextAnchorEpochMs - this.#startEpochMs);
  }

  /** The past inputs that it remembers, and those that are scheduled. */
  get inputs(): readonly ScheduledInput[] {
    return this.#schedule.all;
  }

  get keepsPlace(): boolean {
    return this.#update !== undefined;
  }

  /** Will start from the place that the playlist's previous version has then. With an anchor the clock decides. */
  keepPlaceOf(playing: Playhead): void {
    if (this.isInStep || playing.isInStep) return;
    this.#update = new PendingHandover(playing);
    this.prepareForCut(playing.clockMs);
  }

  prepareForCut(atMs: number): void {
    const update = this.#update;
    if (!update) return;
    update.cutMs = atMs;
    const times = { startEpochMs: update.playing.#startEpochMs, earlierStarts: update.playing.#earlierStarts };
    const timeline = update.timelineOf(this.#document, { ...this.#options, ...times, recordsEvents: false });
    this.#schedule = new InputSchedule();
    this.#timeline = timeline ?? this.#replay(0);
    if (timeline) return;
    this.#update = undefined;
    this.recallNotifications();
  }

  /** Converts an instant of the wall clock to the time since the document's begin. */
  msAt(epochMs: number): number {
    return epochMs - (this.#anchorEpochMs ?? this.#clock.epochMs() - this.clockMs);
  }

  /** Until this is called, a document without an anchor waits at its first instant. */
  start(): void {
    if (this.#update) this.#takePlace(this.#update);
    const predecessor = this.#predecessor;
    this.#predecessor = undefined;
    // The predecessor may have had further inputs, or have been resumed, while this one's pictures loaded.
    if (predecessor && predecessor.inputs !== this.inputs) {
      this.#timeline = this.#replay(predecessor.timeline.nowMs, predecessor.inputs);
    }
    // Its notifications have aged while it waited at its first instant.
    if (!this.isRunning) this.#schedule = new InputSchedule(this.inputs.filter(({ isRecalled }) => !isRecalled));
    const isPauseOver = this.#pause?.end === 'until resumed' && predecessor?.isPaused === false;
    if (isPauseOver || this.#pause?.end === 'until started') this.resume();
    else if (!this.isRunning) this.seek(this.clockMs);
    this.recallNotifications();
  }

  pause(end: PauseEnd = 'until resumed'): void {
    this.advance();
    this.#pause = { atMs: this.#timeline.nowMs, end };
  }

  resume(): void {
    const atMs = this.#pause?.atMs;
    this.#pause = undefined;
    if (atMs === undefined) return;
    const wasRunning = this.isRunning;
    this.#setAge(atMs);
    this.#realignWithWallClock(atMs);
    // The first instant has been played again, but its links and events were acted on before the pause.
    if (wasRunning) this.#dropOutput();
  }

  /** Makes this the document's age, and forgets the inputs after it. Schedules keep to the wall clock. */
  seek(toMs: number): void {
    this.#origin = undefined;
    this.#pause &&= { ...this.#pause, atMs: toMs };
    this.#setAge(toMs);
    this.#earlierStarts = [];
    this.#startEpochMs = this.#clock.epochMs() - toMs;
    const earlierInputs = this.inputs.filter(({ atMs }) => atMs <= toMs);
    this.#timeline = this.#replay(toMs, earlierInputs);
  }

  /** Begins the document afresh, without its anchor or its inputs. It joins what notifications have begun. */
  restart(): void {
    this.#anchorEpochMs = this.#update = undefined;
    this.#schedule = new InputSchedule();
    this.#gaveUpAtEpochMs = this.#clock.epochMs();
    this.seek(0);
    this.recallNotifications(LONGEST_SAFE_JOIN_MS);
  }

  /** Schedules the screen's notifications for the next `advance()`. It is harmless if it has had them already. */
  recallNotifications(maxAgeMs = Infinity): void {
    const facts = this.#options.notifications?.().filter(({ name }) => this.#timeline.listensFor(name)) ?? [];
    const epochMs = this.#clock.epochMs();
    const isTrueAnchor = this.#anchorEpochMs === this.#options.anchorEpochMs || this.#nextAnchorEpochMs < Infinity;
    if (this.#anchorEpochMs !== undefined && isTrueAnchor && !this.isPaused) {
      const inputs = anchoredInputs(facts, this.#anchorEpochMs, Math.max(epochMs, this.#anchorEpochMs));
      this.schedule(inputs.filter((input) => !this.#schedule.has(input)));
    } else {
      // An update is told before its cut, since a greeting that ends at the cut would otherwise be joined again.
      const { nowMs } = this.#timeline;
      const lagMs = Math.max(0, this.clockMs - nowMs);
      const now =
        this.#origin?.nowMs === nowMs ? { epochMs: epochMs - lagMs, atMs: nowMs } : { epochMs, atMs: nowMs + lagMs };
      this.schedule(joiningInputs(facts, now, maxAgeMs));
    }
  }

  /** Brings the timeline up to the present. */
  advance(): void {
    if (this.isPaused || !this.isRunning) return this.#schedule.play(this.#timeline, this.#timeline.nowMs);
    if (this.#hasLeftItsDay || this.#mayRegainAnchor) this.#returnToAnchor();
    const clockMs = Math.max(0, this.clockMs);
    // A timeline cannot go back, so it waits for a clock that is only a little behind it.
    const nowMs = Math.max(clockMs, this.#timeline.nowMs);

    if (this.isInStep) {
      if (nowMs - clockMs <= CLOCK_JUMP_MS) return this.#schedule.play(this.#timeline, nowMs);
      // The clock was set back. The group's inputs keep their instants, and this screen's later ones are dropped.
      const kept = this.inputs.filter(({ atMs, trigger }) => atMs <= clockMs || trigger);
      this.#timeline = this.#replay(clockMs, kept);
      this.recallNotifications();
      this.#schedule.play(this.#timeline, Math.max(clockMs, this.clockMs));
    } else {
      const hasJumped = Math.abs(this.#clock.epochMs() - nowMs - this.#startEpochMs) > CLOCK_JUMP_MS;
      if (hasJumped) this.#realignWithWallClock(nowMs);
      else this.#schedule.play(this.#timeline, nowMs);
    }
  }

  /** Moves the clock to meet a `syncMaster` that is this far ahead of the timeline. An anchored clock stays put. */
  slip(byMs: number): void {
    if (this.#startMonotonicMs === undefined) return;
    this.#startMonotonicMs = this.#clock.monotonicMs() - (this.#timeline.nowMs + byMs);
  }

  input(input: Input, trigger?: SharedTrigger): boolean {
    const resumes = this.#pause?.end === 'until an input' && !('event' in input);
    if (resumes) this.resume();
    this.advance();
    if (!this.#timeline.input(input)) return resumes;
    this.#schedule.record({ atMs: this.#timeline.nowMs, input, trigger });
    return true;
  }

  /** Adds inputs that have times of their own, and withdraws others. If that changes the past, it is replayed. */
  schedule(added: readonly ScheduledInput[], withdrawn: readonly ScheduledInput[] = []): void {
    if (added.length + withdrawn.length === 0) return;
    const { nowMs } = this.#timeline;
    const originMs = this.#origin?.nowMs ?? 0;
    if ([...added, ...withdrawn].some(({ atMs }) => atMs >= 0 && atMs < originMs)) this.#origin = undefined;
    if (this.#schedule.change(added, withdrawn, nowMs)) this.#timeline = this.#replay(nowMs);
  }

  #takePlace({ playing, cutMs }: PendingHandover<Playhead>): void {
    // The old version may have had inputs since the cut was foreseen.
    this.prepareForCut(Math.min(cutMs, playing.clockMs));
    if (!this.#update) return;
    this.#update = undefined;
    this.#startEpochMs = playing.#startEpochMs;
    this.#startMonotonicMs = playing.#startMonotonicMs;
    this.#earlierStarts = playing.#earlierStarts;
    // An element's number means nothing in another version.
    const inputs = playing.inputs.filter(({ input }) => !Object.values(input).some((name) => typeof name === 'number'));
    this.#schedule = new InputSchedule(inputs, this.#timeline.nowMs);
    this.#origin = this.#timeline.copy();
    this.#origin.recordEvents(false);
    this.#origin.takeEvents();
    if (playing.isPaused) this.#pause = { atMs: this.#timeline.nowMs, end: 'until started' };
  }

  /** The wall clock has passed the next daily anchor, or has been set to before the present one. */
  get #hasLeftItsDay(): boolean {
    if (this.#nextAnchorEpochMs === Infinity) return false;
    return this.#clock.epochMs() >= this.#nextAnchorEpochMs || this.clockMs < -CLOCK_JUMP_MS;
  }

  get #hasDailyAnchor(): boolean {
    return this.#document.isSynced && this.#options.anchorEpochMs === undefined && !this.#options.once;
  }

  /** The clock has been set far back since the anchor was given up, so the present may be within reach again. */
  get #mayRegainAnchor(): boolean {
    const hasAnchor = this.#options.anchorEpochMs !== undefined || this.#hasDailyAnchor;
    return hasAnchor && this.#clock.epochMs() < (this.#gaveUpAtEpochMs ?? -Infinity) - LARGEST_ADJUSTMENT_MS;
  }

  #returnToAnchor(): void {
    const { anchorEpochMs } = this.#options;
    if (anchorEpochMs === undefined) this.#anchorForToday();
    else this.#anchorEpochMs = this.#startEpochMs = anchorEpochMs;
    this.#startMonotonicMs = this.#gaveUpAtEpochMs = undefined;
    this.#earlierStarts = [];
    this.#timeline = this.#replay(0, []);
    this.recallNotifications();
  }

  /** A daily anchor bounds the cost of joining, and the day's start is when loops start afresh in any case. */
  #anchorForToday(): void {
    const nowEpochMs = this.#clock.epochMs();
    const { beginEpochMs, endEpochMs } = dayStartsAround(nowEpochMs, this.#options.timeZone, this.#document.dayStartMs);
    this.#anchorEpochMs = beginEpochMs;
    this.#startEpochMs = beginEpochMs;
    this.#nextAnchorEpochMs = endEpochMs;
  }

  #setAge(ageMs: number): void {
    if (this.#anchorEpochMs === undefined) this.#startMonotonicMs = this.#clock.monotonicMs() - ageMs;
    else this.#anchorEpochMs = this.#clock.epochMs() - ageMs;
    this.#nextAnchorEpochMs = Infinity;
  }

  /** Takes the document to have begun `ageMs` ago by the wall clock. After a small change, its loops keep their place. */
  #realignWithWallClock(ageMs: number): void {
    const earlier = { startEpochMs: this.#startEpochMs, untilMs: ageMs };
    this.#startEpochMs = this.#clock.epochMs() - ageMs;
    const isSmall = ageMs > 0 && Math.abs(this.#startEpochMs - earlier.startEpochMs) < LARGEST_ADJUSTMENT_MS;
    this.#earlierStarts = isSmall ? [...this.#earlierStarts, earlier].slice(-MAX_ADJUSTMENTS) : [];
    if (!isSmall && this.#timeline.readsClock) this.#origin = undefined;
    this.#timeline = this.#replay(ageMs);
  }

  #dropOutput(): void {
    this.#timeline.takeLinks();
    this.#timeline.takeEvents();
  }

  /** Plays a new timeline up to a time. It gets the inputs too, so that setting the clock does not end an alarm. */
  #replay(untilMs: number, inputs = this.inputs): Timeline {
    // The events and links that a replay passes were either acted on already or never seen, so they are dropped.
    const isStart = untilMs === 0;
    const recordsEvents = this.#options.recordsEvents?.() ?? false;
    const times = { startEpochMs: this.#startEpochMs, earlierStarts: this.#earlierStarts };
    const options = { ...this.#options, ...times, recordsEvents: recordsEvents && isStart };
    const continued = this.#origin?.continuedIn(this.#document, options);
    const timeline = continued ?? new Timeline(this.#document, options);
    this.#schedule = new InputSchedule(inputs, continued?.nowMs);
    this.#schedule.play(timeline, untilMs);
    if (!isStart) timeline.takeLinks();
    timeline.recordEvents(recordsEvents);
    return timeline;
  }
}
