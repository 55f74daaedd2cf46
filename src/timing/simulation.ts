import type { Media } from '../smil/document.ts';
import type { Timeline } from './timeline.ts';
import type { Input, Presence } from './types.ts';

export interface TimedInput {
  readonly atMs: number;
  readonly input: Input;
}

/** A period in which one interval of a media element stays in one state. */
export interface PresenceSpan {
  readonly element: Media;
  readonly state: Presence['state'];
  readonly beginMs: number;
  endMs: number;
}

/** Empty containers that serve as timers change the graph without changing what plays. */
const UNSEEN_CHANGES_PER_SPAN = 4;

/** Plays a timeline through a script of inputs. */
export class Simulation {
  readonly timeline: Timeline;
  /** In reverse order of time, so that the next can be popped. */
  private readonly inputs: TimedInput[];

  constructor(timeline: Timeline, inputs: readonly TimedInput[] = []) {
    this.timeline = timeline;
    this.inputs = inputs.toSorted((a, b) => a.atMs - b.atMs).reverse();
  }

  get nextChangeMs(): number {
    return Math.min(this.timeline.nextChangeMs, this.inputs.at(-1)?.atMs ?? Infinity);
  }

  copy(): Simulation {
    return new Simulation(this.timeline.copy(), this.inputs.toReversed());
  }

  /** Forwards only. */
  advanceTo(ms: number): void {
    for (let next = this.inputs.at(-1); next && next.atMs <= ms; next = this.inputs.at(-1)) {
      this.timeline.advanceTo(next.atMs);
      this.timeline.input(next.input);
      this.inputs.pop();
    }
    this.timeline.advanceTo(ms);
  }

  /** What plays in a window, sorted by begin. Undefined if that is more than `limit` changes. */
  spans(
    fromMs: number,
    untilMs: number,
    limit = Infinity,
    onReached?: (ms: number) => void,
  ): PresenceSpan[] | undefined {
    const spans: PresenceSpan[] = [];
    let open = new Map<number, PresenceSpan>();
    for (let atMs = fromMs, instants = 0; atMs < untilMs; instants++) {
      if (spans.length > limit || instants > limit * UNSEEN_CHANGES_PER_SPAN) return undefined;
      this.advanceTo(atMs);
      onReached?.(atMs);
      const nextMs = Math.min(untilMs, this.nextChangeMs);
      const before = open;
      open = new Map();
      for (const { key, element, state } of this.timeline.showing()) {
        let span = before.get(key);
        if (span?.state !== state) {
          span = { element, state, beginMs: atMs, endMs: nextMs };
          spans.push(span);
        }
        span.endMs = nextMs;
        open.set(key, span);
      }
      atMs = nextMs;
    }
    return spans;
  }
}
