import { traitsOf } from '../shared/media-kinds.ts';
import type { Document, Media } from '../smil/document.ts';
import { isVisual, walk } from '../smil/elements.ts';
import { MINUTE_MS, SECOND_MS } from '../smil/values/clock.ts';
import { cloneGraph } from '../timing/clone-graph.ts';
import { TimeGraph, type TimingContext, TooManyChangesError } from '../timing/graph.ts';
import { applyInput } from '../timing/input/apply.ts';
import { presencesOf } from '../timing/presences.ts';
import type { Input } from '../timing/types.ts';

/** A shorter emptiness is a pause between items. */
export const SHORTEST_GAP_MS = MINUTE_MS;

const LOOKS_PER_SKIP = 12;
const LONGEST_STRIDE_MS = 60 * MINUTE_MS;
/** In the engine's steps: reading one presence, and copying a graph for each of its presences. */
const PRESENCE_WORK = 0.5;
const FORK_WORK = 30;

/** Watches a screen within a budget of work. Once that is spent, moving on throws `TooManyChangesError`. */
export class Watcher {
  /** What is on screen now; or what sounds, if the playlist has nothing to see. */
  showing: readonly Media[] = [];
  private readonly onReached: ((ms: number) => void) | undefined;
  private graph: TimeGraph;
  private workLeft: number;
  private isForTheEye = false;
  /** How often the document has begun again since anything was shown or came in. */
  private blankRestarts = 0;

  constructor({ body }: Document, setting: TimingContext, maxWork: number, onReached?: (ms: number) => void) {
    walk(body, (element) => {
      this.isForTheEye ||= isVisual(element);
    });
    this.graph = new TimeGraph(setting, false);
    this.workLeft = maxWork;
    this.onReached = onReached;
  }

  get nowMs(): number {
    return this.graph.nowMs;
  }

  get nextChangeMs(): number {
    const { readsClock, picks } = this.graph.context.plan.root;
    // A whole pass has shown nothing, and all passes are alike.
    return this.blankRestarts >= 2 && !readsClock && !picks ? Infinity : this.graph.nextChangeMs;
  }

  advanceTo(ms: number): void {
    const { documentBeginMs } = this.graph;
    this.showing = this.look(this.graph, ms);
    if (this.showing.length > 0) this.blankRestarts = 0;
    else if (this.graph.documentBeginMs > documentBeginMs) this.blankRestarts++;
  }

  input(input: Input): void {
    applyInput(this.graph, input);
    this.blankRestarts = 0;
    this.advanceTo(this.nowMs);
  }

  /** Jumps ahead in strides, and stops just short of the first gap that one of them lands in. */
  skipTowards(untilMs: number): void {
    try {
      this.stride(untilMs);
    } catch (error) {
      if (!(error instanceof TooManyChangesError)) throw error;
      // The strides so far still count.
      this.workLeft = 0;
    }
  }

  private stride(untilMs: number): void {
    let strideMs = Math.min(LONGEST_STRIDE_MS, (untilMs - this.nowMs) / LOOKS_PER_SKIP);
    while (strideMs >= SECOND_MS && this.nowMs + strideMs < untilMs) {
      const trial = cloneGraph(this.graph);
      this.workLeft -= FORK_WORK * (1 + this.showing.length);
      let showing = this.look(trial, Math.floor(this.nowMs + strideMs));
      const limitMs = Math.min(untilMs, trial.nowMs + SHORTEST_GAP_MS);
      while (showing.length === 0 && trial.nextChangeMs < limitMs) showing = this.look(trial, trial.nextChangeMs);
      if (showing.length === 0) strideMs /= 2;
      else [this.graph, this.showing] = [trial, showing];
    }
  }

  private look(graph: TimeGraph, ms: number): Media[] {
    if (this.workLeft <= 0) throw new TooManyChangesError();
    const { work } = graph;
    graph.maxSteps = this.workLeft;
    graph.advanceTo(ms);
    this.onReached?.(ms);
    const presences = presencesOf(graph);
    this.workLeft -= graph.work - work + PRESENCE_WORK * (1 + presences.length);
    return presences
      .filter(({ element, state, display }) =>
        this.isForTheEye ? traitsOf(element).isVisual && display !== 'hide' : state === 'playing',
      )
      .map(({ element }) => element);
  }
}
