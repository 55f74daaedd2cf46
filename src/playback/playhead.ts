import type { Document } from '../smil/document.ts';
import type { Trigger } from '../sync/messages.ts';
import { Timeline } from '../timing/timeline.ts';
import type { Input, TimelineOptions } from '../timing/types.ts';
import { freshDayAround } from '../timing/wall/wall-clock.ts';
import type { TimelineDriver } from './timeline-driver.ts';

/** When the two clocks are further apart than this, the wall clock was set or the device has slept. */
const JUMP_MS = 400;
const MAX_REMEMBERED_INPUTS = 2048;

export interface PlayheadOptions extends Omit<TimelineOptions, 'startEpochMs' | 'recordsEvents'> {
  /**
   * The instant at which the document counts as begun. Without it, it begins at `start()`; or if it `isSynced` and
   * repeats, every day at 04:00.
   */
  readonly anchorEpochMs?: number | undefined;
  /** The wall clock. Default: the device's. */
  readonly now?: () => number;
  /** How fast that runs while it is being corrected. */
  readonly clockRate?: () => number;
  /** Whether its timelines should keep begins, ends and repeats. */
  readonly isWatched?: () => boolean;
}

export interface TimedInput {
  /** Since the document's begin. */
  readonly atMs: number;
  readonly input: Input;
  /** How the group knows it, if it is shared. */
  readonly trigger?: Trigger | undefined;
}

type PauseEnd = 'until resumed' | 'until an input' | 'until started';

/**
 * Moves a timeline along with real time. Durations run on the monotonic clock and schedules on the wall clock: when
 * the wall clock jumps, the document keeps its age and is taken to have begun that much earlier or later. An anchored
 * document has only the wall clock, as do the screens that it is in step with.
 */
export class Playhead implements TimelineDriver {
  readonly #document: Document;
  readonly #options: PlayheadOptions;
  #anchorEpochMs: number | undefined;
  /** Where the anchor is a daily one, the next. */
  #nextAnchorEpochMs = Infinity;
  #startEpochMs: number;
  /** The monotonic clock's reading at the document's begin. Undefined until it has begun. */
  #originMs: number | undefined;
  /** Earliest first. From `#dueIndex` on, they are still to come. */
  #inputs: readonly TimedInput[] = [];
  #dueIndex = 0;
  #pause: { readonly atMs: number; readonly end: PauseEnd } | undefined;
  /** It takes the inputs until this one has the screen. */
  #predecessor: Playhead | undefined;
  #timeline: Timeline;

  /** It goes on `from` another reading of the same playlist: with its clock, and after its inputs. */
  constructor(document: Document, options: PlayheadOptions, from?: Playhead) {
    this.#document = document;
    this.#options = options;
    this.#anchorEpochMs = options.anchorEpochMs;
    this.#startEpochMs = options.anchorEpochMs ?? this.#now();
    if (document.isSynced && options.anchorEpochMs === undefined && !options.once) this.#anchorForToday();
    if (from) {
      this.#nextAnchorEpochMs = from.#nextAnchorEpochMs;
      this.#anchorEpochMs = from.#anchorEpochMs;
      this.#startEpochMs = from.#startEpochMs;
      this.#originMs = from.#originMs;
      this.#pause = from.#pause;
      this.#predecessor = from;
      this.#inputs = from.#inputs;
    }
    this.#timeline = this.#replay(from?.timeline.nowMs ?? 0);
  }

  /** Replaced whenever the clock jumps. */
  get timeline(): Timeline {
    return this.#timeline;
  }

  /** The clock's time since the document's begin, which is negative before an anchor. */
  get clockMs(): number {
    if (this.#pause) return this.#pause.atMs;
    if (this.#anchorEpochMs !== undefined) return this.#now() - this.#anchorEpochMs;
    return this.#originMs === undefined ? 0 : performance.now() - this.#originMs;
  }

  get rate(): number {
    return this.isPaused ? 0 : this.isInStep ? (this.#options.clockRate?.() ?? 1) : 1;
  }

  get anchorEpochMs(): number | undefined {
    return this.#anchorEpochMs;
  }

  get isInStep(): boolean {
    return this.#anchorEpochMs !== undefined;
  }

  get nextInputMs(): number {
    const nextAnchorMs = this.#nextAnchorEpochMs - this.#startEpochMs;
    return Math.min(this.#inputs[this.#dueIndex]?.atMs ?? Infinity, nextAnchorMs);
  }

  /** Those that it remembers, and those that are scheduled. */
  get inputs(): readonly TimedInput[] {
    return this.#inputs;
  }

  /** The time since the document's begin at an instant of the wall clock. */
  msAt(epochMs: number): number {
    return epochMs - (this.#anchorEpochMs ?? this.#now() - this.clockMs);
  }

  get isRunning(): boolean {
    return this.#anchorEpochMs !== undefined || this.#originMs !== undefined;
  }

  /** Until this is called, a document without an anchor waits at its first instant. */
  start(): void {
    const from = this.#predecessor;
    this.#predecessor = undefined;
    if (from && from.#inputs !== this.#inputs) {
      this.#inputs = from.#inputs;
      this.#timeline = this.#replay(from.timeline.nowMs);
    }
    // Its predecessor may have been resumed while this one loaded.
    const isPauseOver = this.#pause?.end === 'until resumed' && from?.isPaused === false;
    if (isPauseOver || this.#pause?.end === 'until started') this.resume();
    else if (!this.isRunning) this.seek(this.clockMs);
  }

  get isPaused(): boolean {
    return this.#pause !== undefined;
  }

  pause(end: PauseEnd = 'until resumed'): void {
    this.advance();
    this.#pause = { atMs: this.#timeline.nowMs, end };
  }

  resume(): void {
    const atMs = this.#pause?.atMs;
    this.#pause = undefined;
    if (atMs !== undefined) this.seek(atMs);
  }

  /** Makes this the document's age, and forgets the inputs after it. Schedules keep to the wall clock. */
  seek(toMs: number): void {
    this.#pause &&= { ...this.#pause, atMs: toMs };
    if (this.#anchorEpochMs === undefined) this.#originMs = performance.now() - toMs;
    else this.#anchorEpochMs = this.#now() - toMs;
    this.#nextAnchorEpochMs = Infinity;
    this.#inputs = this.#inputs.filter(({ atMs }) => atMs <= toMs);
    this.#rebase(toMs);
  }

  /** Begins the document afresh, giving up its anchor. */
  restart(): void {
    this.#anchorEpochMs = undefined;
    this.#inputs = [];
    this.seek(0);
  }

  /** Brings the timeline up to the present. */
  advance(): void {
    if (this.isPaused) return;
    if (this.#nextAnchorEpochMs < Infinity && (this.#now() >= this.#nextAnchorEpochMs || this.clockMs < -JUMP_MS)) {
      this.#anchorForToday();
      this.#inputs = [];
      this.#timeline = this.#replay(0);
    }
    const clockMs = Math.max(0, this.clockMs);
    // A clock that has slipped a little is waited for, since a timeline cannot step back.
    const nowMs = Math.max(clockMs, this.#timeline.nowMs);

    if (this.#anchorEpochMs !== undefined) {
      if (nowMs - clockMs <= JUMP_MS) return this.#play(this.#timeline, nowMs);
      this.#inputs = this.#inputs.filter(({ atMs, trigger }) => atMs <= clockMs || trigger);
      this.#timeline = this.#replay(clockMs);
    } else if (this.#originMs !== undefined) {
      if (Math.abs(this.#now() - nowMs - this.#startEpochMs) > JUMP_MS) this.#rebase(nowMs);
      else this.#play(this.#timeline, nowMs);
    }
  }

  /** Moves the clock to meet a `syncMaster` that is this far ahead of the timeline. An anchor outranks it. */
  slip(byMs: number): void {
    if (this.#originMs !== undefined) this.#originMs = performance.now() - (this.#timeline.nowMs + byMs);
  }

  /** Returns whether it has had any effect. */
  input(input: Input, trigger?: Trigger): boolean {
    const resumes = this.#pause?.end === 'until an input' && !('event' in input);
    if (resumes) this.resume();
    this.advance();
    if (!this.#timeline.input(input)) return resumes;
    this.#remember(this.#inputs.toSpliced(this.#dueIndex++, 0, { atMs: this.#timeline.nowMs, input, trigger }));
    return true;
  }

  /** Has inputs happen at their own times, and takes others back. Where that changes the past, it is played again. */
  schedule(added: readonly TimedInput[], withdrawn: readonly TimedInput[] = []): void {
    if (added.length + withdrawn.length === 0) return;
    const { nowMs } = this.#timeline;
    const past = this.#inputs.slice(0, this.#dueIndex);
    const kept = this.#inputs.filter((each) => !withdrawn.includes(each));
    this.#remember([...kept, ...added.filter(({ atMs }) => atMs >= 0)].sort((a, b) => a.atMs - b.atMs));
    if (added.some(({ atMs }) => atMs < nowMs) || withdrawn.some((each) => past.includes(each))) {
      this.#timeline = this.#replay(nowMs);
    }
  }

  #remember(inputs: readonly TimedInput[]): void {
    this.#inputs = inputs.slice(-MAX_REMEMBERED_INPUTS);
    this.#dueIndex = Math.max(0, this.#dueIndex - (inputs.length - this.#inputs.length));
  }

  /** A day bounds the cost of joining, and 04:00 is when loops start afresh in any case. */
  #anchorForToday(): void {
    const { beginEpochMs, endEpochMs } = freshDayAround(this.#now(), this.#options.timeZone, this.#document.dayStartMs);
    this.#anchorEpochMs = beginEpochMs;
    this.#startEpochMs = beginEpochMs;
    this.#nextAnchorEpochMs = endEpochMs;
  }

  #play(timeline: Timeline, untilMs: number): void {
    for (let due = this.#inputs[this.#dueIndex]; due && due.atMs <= untilMs; due = this.#inputs[this.#dueIndex]) {
      this.#dueIndex++;
      timeline.advanceTo(due.atMs);
      timeline.input(due.input);
    }
    timeline.advanceTo(untilMs);
  }

  #now(): number {
    return (this.#options.now ?? Date.now)();
  }

  #rebase(nowMs: number): void {
    this.#startEpochMs = this.#now() - nowMs;
    this.#timeline = this.#replay(nowMs);
  }

  /** With its inputs, so that setting the clock does not take an alarm off the screen. */
  #replay(untilMs: number): Timeline {
    // What a replay passes through has been acted on already, or was never seen. Only a start is news.
    const isStart = untilMs === 0;
    const watches = this.#options.isWatched?.() ?? false;
    const options = { ...this.#options, startEpochMs: this.#startEpochMs, recordsEvents: watches && isStart };
    const timeline = new Timeline(this.#document, options);
    this.#dueIndex = 0;
    this.#play(timeline, untilMs);
    if (!isStart) timeline.takeLinks();
    timeline.recordEvents(watches);
    return timeline;
  }
}
