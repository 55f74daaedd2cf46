import type { Document } from '../smil/document.ts';
import { Timeline } from '../timing/timeline.ts';
import type { Input, TimelineOptions } from '../timing/types.ts';
import type { Drive } from './drive.ts';

/** When the two clocks are further apart than this, the wall clock was set or the device has slept. */
const JUMP_MS = 400;
const MAX_REMEMBERED_INPUTS = 2048;

export interface PlayheadOptions extends Omit<TimelineOptions, 'startEpochMs' | 'watches'> {
  /** The instant at which the document counts as begun. Without it, it begins at `start()`. */
  readonly anchorEpochMs?: number | undefined;
  /** The wall clock. Default: the device's. */
  readonly now?: () => number;
  /** Whether its timelines should keep begins, ends and repeats. */
  readonly isWatched?: () => boolean;
}

type PauseEnd = 'until resumed' | 'until an input' | 'until started';

/**
 * Moves a timeline along with real time. Durations run on the monotonic clock and schedules on the wall clock: when
 * the wall clock jumps, the document keeps its age and is taken to have begun that much earlier or later. An anchored
 * document has only the wall clock, as do the screens that it is in step with.
 */
export class Playhead implements Drive {
  readonly #document: Document;
  readonly #options: PlayheadOptions;
  #anchorEpochMs: number | undefined;
  #startEpochMs: number;
  /** The monotonic clock's reading at the document's begin. Undefined until it has begun. */
  #originMs: number | undefined;
  #inputs: { readonly atMs: number; readonly input: Input }[] = [];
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
    if (from) {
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
    return this.isPaused ? 0 : 1;
  }

  get isRunning(): boolean {
    return this.#anchorEpochMs !== undefined || this.#originMs !== undefined;
  }

  /** Until this is called, a document without an anchor waits at its first instant. */
  start(): void {
    const from = this.#predecessor;
    this.#predecessor = undefined;
    if (from && from.#inputs.at(-1) !== this.#inputs.at(-1)) {
      this.#inputs = from.#inputs;
      this.#timeline = this.#replay(from.timeline.nowMs);
    }
    if (this.#pause?.end === 'until started') this.resume();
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
    const clockMs = Math.max(0, this.clockMs);
    // A clock that has slipped a little is waited for, since a timeline cannot step back.
    const nowMs = Math.max(clockMs, this.#timeline.nowMs);

    if (this.#anchorEpochMs !== undefined) {
      if (nowMs - clockMs > JUMP_MS) this.#timeline = this.#replay(clockMs);
      else this.#timeline.advanceTo(nowMs);
    } else if (this.#originMs !== undefined) {
      if (Math.abs(this.#now() - nowMs - this.#startEpochMs) > JUMP_MS) this.#rebase(nowMs);
      else this.#timeline.advanceTo(nowMs);
    }
  }

  /** Moves the clock to meet a `syncMaster` that is this far ahead of the timeline. An anchor outranks it. */
  slip(byMs: number): void {
    if (this.#originMs !== undefined) this.#originMs = performance.now() - (this.#timeline.nowMs + byMs);
  }

  /** Returns whether it has had any effect. */
  input(input: Input): boolean {
    const resumes = this.#pause?.end === 'until an input' && !('event' in input);
    if (resumes) this.resume();
    this.advance();
    if (!this.#timeline.input(input)) return resumes;
    this.#inputs = [...this.#inputs, { atMs: this.#timeline.nowMs, input }].slice(-MAX_REMEMBERED_INPUTS);
    return true;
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
    const options = { ...this.#options, startEpochMs: this.#startEpochMs, watches: watches && isStart };
    const timeline = new Timeline(this.#document, options);
    this.#inputs = this.#inputs.filter(({ atMs }) => atMs <= untilMs);
    for (const { atMs, input } of this.#inputs) {
      timeline.advanceTo(atMs);
      timeline.input(input);
    }
    timeline.advanceTo(untilMs);
    if (!isStart) timeline.takeLinks();
    timeline.watch(watches);
    return timeline;
  }
}
