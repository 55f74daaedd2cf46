import type { Diagnostic } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { cloneGraph } from '../timing/clone-graph.ts';
import { TimeGraph, TooManyChangesError } from '../timing/graph.ts';
import { applyInput } from '../timing/input/apply.ts';
import { presencesOf } from '../timing/presences.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { timingContextOf } from '../timing/timeline.ts';
import type { Presence, TimelineOptions } from '../timing/types.ts';

/** In the engine's steps. A week of six zones with two-second slides and conditions takes about 25 million. */
const MAX_WORK = 40_000_000;
/**
 * This share of the work may be done at once, and the rest is granted evenly over the first half of the period. So a
 * playlist that is far too busy is given up early, and not after the whole budget has been spent.
 */
const FIRST_SHARE = 0.1;
/** What reading one presence costs, and copying the graph for each of its presences, in the engine's steps. */
const PRESENCE_WORK = 0.5;
const CLONE_WORK = 30;

/** A period to play through. Times are milliseconds since the start. */
export interface PeriodOptions {
  readonly fromMs?: number | undefined;
  readonly untilMs: number;
  readonly inputs?: readonly TimedInput[] | undefined;
  /** The limit on the work, in the engine's steps. */
  readonly maxWork?: number | undefined;
  /** Called with each time that is reached, for showing progress. */
  readonly onReached?: ((ms: number) => void) | undefined;
}

/** What one check of a period has found. */
export interface PeriodFindings {
  readonly diagnostics: readonly Diagnostic[];
  /** Before the period's end if the limit on the work was reached. */
  readonly checkedUntilMs: number;
}

/** Plays a playlist forwards through a period, with a limit on the work. Past that it throws `TooManyChangesError`. */
export class BoundedSimulation {
  readonly fromMs: number;
  readonly untilMs: number;
  /** The media that are active or frozen now. */
  presences: readonly Presence[] = [];
  private readonly options: PeriodOptions;
  /** The next to come is last. */
  private readonly inputs: TimedInput[];
  private graph: TimeGraph;
  private workDone = 0;
  /** How often the document has begun again since anything last played, or an input came. */
  private emptyRestarts = 0;

  constructor(document: Document, playback: TimelineOptions, options: PeriodOptions) {
    this.fromMs = options.fromMs ?? 0;
    this.untilMs = options.untilMs;
    this.options = options;
    this.inputs = (options.inputs ?? []).toSorted((a, b) => a.atMs - b.atMs).reverse();
    this.graph = new TimeGraph(timingContextOf(document, playback), false);
  }

  get nowMs(): number {
    return this.graph.nowMs;
  }

  get nextInputMs(): number {
    return this.inputs.at(-1)?.atMs ?? Infinity;
  }

  /** `presences` stay as they are until then. */
  get nextChangeMs(): number {
    const { readsClock, picks } = this.graph.context.plan.root;
    // A whole pass has played nothing, and all passes are alike.
    const staysEmpty = this.emptyRestarts >= 2 && !readsClock && !picks;
    return Math.min(staysEmpty ? Infinity : this.graph.nextChangeMs, this.nextInputMs);
  }

  advanceTo(ms: number): void {
    const { graph, inputs } = this;
    const { work, documentBeginMs } = graph;
    graph.maxSteps = this.workAllowedBy(ms) - this.workDone;
    if (graph.maxSteps <= 0) throw new TooManyChangesError();
    for (let next = inputs.at(-1); next && next.atMs <= ms; next = inputs.at(-1)) {
      graph.advanceTo(next.atMs);
      applyInput(graph, next.input);
      inputs.pop();
      // A restart that is counted below may have come before this input.
      this.emptyRestarts = -1;
    }
    graph.advanceTo(ms);
    this.presences = presencesOf(graph);
    this.workDone += graph.work - work + PRESENCE_WORK * (1 + this.presences.length);
    if (this.presences.length > 0) this.emptyRestarts = 0;
    else if (graph.documentBeginMs > documentBeginMs) this.emptyRestarts++;
    this.options.onReached?.(ms);
  }

  /** Returns a function that comes back to this instant. It may be called once, and not after an input has come. */
  checkpoint(): () => void {
    const { presences, emptyRestarts } = this;
    const graph = cloneGraph(this.graph);
    this.workDone += CLONE_WORK * (1 + presences.length);
    return () => Object.assign(this, { graph, presences, emptyRestarts });
  }

  private workAllowedBy(ms: number): number {
    const progress = (ms - this.fromMs) / (this.untilMs - this.fromMs) || 0;
    return (this.options.maxWork ?? MAX_WORK) * Math.min(1, FIRST_SHARE + 2 * Math.max(0, progress));
  }
}

/**
 * Plays simulations of one period side by side. Yields each instant at which any of them changes, once all have
 * reached it, and at last the period's end. If the limit on the work is reached, it stops before that.
 */
export function* instantsOf(...simulations: [BoundedSimulation, ...BoundedSimulation[]]): Generator<number> {
  const [{ fromMs, untilMs }] = simulations;
  try {
    for (let ms = fromMs; ms < untilMs; ) {
      let nextMs = Infinity;
      for (const simulation of simulations) {
        if (ms === fromMs || simulation.nextChangeMs <= ms) simulation.advanceTo(ms);
        nextMs = Math.min(nextMs, simulation.nextChangeMs);
      }
      yield ms;
      ms = nextMs;
    }
    yield untilMs;
  } catch (error) {
    if (!(error instanceof TooManyChangesError)) throw error;
  }
}
