import type { Document } from '../smil/document.ts';
import { Timeline } from '../timing/timeline.ts';
import type { Input, TimelineOptions } from '../timing/types.ts';

/** When the two clocks are further apart than this, the wall clock was set or the device has slept. */
const JUMP_MS = 400;
const MAX_REMEMBERED_INPUTS = 256;

export interface PlayheadOptions extends Omit<TimelineOptions, 'startEpochMs'> {
  /** The instant at which the document counts as begun. Without it, it begins at `start()`. */
  readonly anchorEpochMs?: number | undefined;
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
  #timeline: Timeline;

  constructor(document: Document, options: PlayheadOptions) {
    this.#document = document;
    this.#options = options;
    this.#anchorEpochMs = options.anchorEpochMs;
    this.#startEpochMs = options.anchorEpochMs ?? Date.now();
    this.#timeline = this.#replay(0);
  }

  /** Replaced whenever the clock jumps. */
  get timeline(): Timeline {
    return this.#timeline;
  }

  /** The clock's time since the document's begin, which is negative before an anchor. */
  get clockMs(): number {
    if (this.#anchorEpochMs !== undefined) return Date.now() - this.#anchorEpochMs;
    return this.#originMs === undefined ? 0 : performance.now() - this.#originMs;
  }

  get isRunning(): boolean {
    return this.#anchorEpochMs !== undefined || this.#originMs !== undefined;
  }

  /** Until this is called, a document without an anchor waits at its first instant. */
  start(): void {
    this.#originMs = performance.now();
    if (this.#anchorEpochMs === undefined) this.#rebase(0);
  }

  /** Begins the document afresh, giving up its anchor. */
  restart(): void {
    this.#anchorEpochMs = undefined;
    this.#inputs = [];
    this.start();
  }

  /** Brings the timeline up to the present. */
  advance(): void {
    const clockMs = Math.max(0, this.clockMs);
    // A clock that has slipped a little is waited for, since a timeline cannot step back.
    const nowMs = Math.max(clockMs, this.#timeline.nowMs);

    if (this.#anchorEpochMs !== undefined) {
      if (nowMs - clockMs > JUMP_MS) this.#timeline = this.#replay(clockMs);
      else this.#timeline.advanceTo(nowMs);
    } else if (this.#originMs !== undefined) {
      if (Math.abs(Date.now() - nowMs - this.#startEpochMs) > JUMP_MS) this.#rebase(nowMs);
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

  #rebase(nowMs: number): void {
    this.#startEpochMs = Date.now() - nowMs;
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
