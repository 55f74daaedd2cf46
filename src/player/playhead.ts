import type { Document } from '../smil/document.ts';
import { Timeline } from '../timing/timeline.ts';
import type { Input, TimelineOptions } from '../timing/types.ts';

/** When the two clocks are further apart than this, the wall clock was set or the device has slept. */
const JUMP_MS = 400;
const MAX_REMEMBERED_INPUTS = 256;

export interface PlayheadOptions extends Omit<TimelineOptions, 'startEpochMs'> {
  /** The instant at which the document counts as begun. Without it, it begins at `start()`. */
  readonly anchorEpochMs?: number | undefined;
  /** The wall clock. Default: the device's. */
  readonly now?: () => number;
}

/**
 * Moves a timeline along with real time. Durations run on the monotonic clock and schedules on the wall clock: when
 * the wall clock jumps, the document keeps its age and is taken to have begun that much earlier or later. An anchored
 * document has only the wall clock, as do the screens that it is in step with.
 */
export class Playhead {
  readonly #document: Document;
  readonly #options: PlayheadOptions;
  #anchorEpochMs: number | undefined;
  #startEpochMs: number;
  /** The monotonic clock's reading at the document's begin. Undefined until it has begun. */
  #originMs: number | undefined;
  #inputs: { readonly atMs: number; readonly input: Input }[] = [];
  #pausedAtMs: number | undefined;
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
      this.#pausedAtMs = from.#pausedAtMs;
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
    if (this.#pausedAtMs !== undefined) return this.#pausedAtMs;
    if (this.#anchorEpochMs !== undefined) return this.#now() - this.#anchorEpochMs;
    return this.#originMs === undefined ? 0 : performance.now() - this.#originMs;
  }

  get isRunning(): boolean {
    return this.#anchorEpochMs !== undefined || this.#originMs !== undefined;
  }

  /** Until this is called, a document without an anchor waits at its first instant. */
  start(): void {
    if (!this.isRunning) this.seek(this.clockMs);
  }

  get isPaused(): boolean {
    return this.#pausedAtMs !== undefined;
  }

  pause(): void {
    this.advance();
    this.#pausedAtMs = this.#timeline.nowMs;
  }

  resume(): void {
    const atMs = this.#pausedAtMs;
    this.#pausedAtMs = undefined;
    if (atMs !== undefined) this.seek(atMs);
  }

  /** Makes this the document's age, and forgets the inputs after it. Schedules keep to the wall clock. */
  seek(toMs: number): void {
    if (this.isPaused) this.#pausedAtMs = toMs;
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

  input(input: Input): void {
    this.advance();
    this.#timeline.input(input);
    this.#inputs = [...this.#inputs, { atMs: this.#timeline.nowMs, input }].slice(-MAX_REMEMBERED_INPUTS);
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
    const timeline = new Timeline(this.#document, { ...this.#options, startEpochMs: this.#startEpochMs });
    this.#inputs = this.#inputs.filter(({ atMs }) => atMs <= untilMs);
    for (const { atMs, input } of this.#inputs) {
      timeline.advanceTo(atMs);
      timeline.input(input);
    }
    timeline.advanceTo(untilMs);
    return timeline;
  }
}
