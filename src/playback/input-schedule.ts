import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';

const MAX_INPUTS = 2048;
const SAME_INPUT_MS = 1000;

/** An input as the screens of a group send it to each other. */
export interface SharedTrigger {
  /** An element is named by its id, since its position means nothing in another screen's playlist. */
  readonly input: { readonly notify: string } | { readonly key: string } | { readonly activate: string | null };
  /** When it takes effect, by the clock that the group shares. */
  readonly epochMs: number;
  /** The name of the screen that had it first. */
  readonly from: string;
}

export interface ScheduledInput {
  /** The time since the document's begin. */
  readonly atMs: number;
  readonly input: Input;
  /** Present if the input is shared with a group. */
  readonly trigger?: SharedTrigger | undefined;
  /** It comes from a stored notification, and so has been acted on before. */
  readonly isRecalled?: boolean;
  /** The stored instant of a recalled notification. It differs from `atMs` if the clock has been set back since. */
  readonly firedEpochMs?: number;
}

/** The inputs of one timeline: those that it has had, kept so that they can be replayed, and those still to come. */
export class InputSchedule {
  #inputs: readonly ScheduledInput[];
  /** The index of the first input that the timeline has not had yet. */
  #nextIndex: number;

  /** The timeline has had the inputs up to `hadUntilMs` already, but perhaps not those recalled at that instant. */
  constructor(inputs: readonly ScheduledInput[] = [], hadUntilMs = -Infinity) {
    this.#inputs = inputs;
    this.#nextIndex =
      inputs.findLastIndex(({ atMs, isRecalled }) => (isRecalled ? atMs < hadUntilMs : atMs <= hadUntilMs)) + 1;
  }

  /** Earliest first. Each change makes a new array, so two readings can be compared by identity. */
  get all(): readonly ScheduledInput[] {
    return this.#inputs;
  }

  get nextAtMs(): number {
    return this.#inputs[this.#nextIndex]?.atMs ?? Infinity;
  }

  /** Advances the timeline, and gives it each input that falls due on the way. */
  play(timeline: Timeline, untilMs: number): void {
    for (let next = this.#next; next && next.atMs <= untilMs; next = this.#next) {
      this.#nextIndex++;
      timeline.advanceTo(next.atMs);
      if (next.isRecalled) timeline.repeatInput(next.input);
      else timeline.input(next.input);
    }
    timeline.advanceTo(untilMs);
  }

  /** Records an input that the timeline has just had. */
  record(input: ScheduledInput): void {
    this.#keepLatest(this.#inputs.toSpliced(this.#nextIndex++, 0, input));
  }

  /** Whether it has this input from the same firing, or at about this time. A group may have moved it a little. */
  has({ atMs, input, firedEpochMs }: ScheduledInput): boolean {
    const isSameFiring = (other: ScheduledInput) => firedEpochMs !== undefined && other.firedEpochMs === firedEpochMs;
    const near = this.#inputs.filter((other) => isSameFiring(other) || Math.abs(other.atMs - atMs) <= SAME_INPUT_MS);
    return near.some((other) => JSON.stringify(other.input) === JSON.stringify(input));
  }

  /** Adds and withdraws inputs. Returns true if that changes the time before `nowMs`, which must then be replayed. */
  change(added: readonly ScheduledInput[], withdrawn: readonly ScheduledInput[], nowMs: number): boolean {
    const past = this.#inputs.slice(0, this.#nextIndex);
    const kept = this.#inputs.filter((input) => !withdrawn.includes(input));
    this.#keepLatest([...kept, ...added.filter(({ atMs }) => atMs >= 0)].sort((a, b) => a.atMs - b.atMs));
    return added.some(({ atMs }) => atMs < nowMs) || withdrawn.some((input) => past.includes(input));
  }

  get #next(): ScheduledInput | undefined {
    return this.#inputs[this.#nextIndex];
  }

  #keepLatest(inputs: readonly ScheduledInput[]): void {
    this.#inputs = inputs.slice(-MAX_INPUTS);
    this.#nextIndex = Math.max(0, this.#nextIndex - (inputs.length - this.#inputs.length));
  }
}
