import { traitsOf } from '../shared/media-kinds.ts';
import { cloneGraph } from './clone-graph.ts';
import type { TimeGraph } from './graph.ts';
import { presencesOf } from './presences.ts';
import type { Presence, UpcomingPresence } from './types.ts';

/** No more than this is preloaded, however fast the playlist changes. */
const MAX_ARRIVALS = 64;
const MAX_INSTANTS = 1000;

/**
 * A clone of the time graph that runs ahead of it. Its results are valid until an input comes or media facts change.
 */
export class Lookahead {
  private readonly graph: TimeGraph;
  private keys: Set<number>;
  private arrivals: UpcomingPresence[] = [];
  /** When each presence leaves, by its key, earliest first. */
  private readonly leaveTimesMs = new Map<number, number>();

  constructor(graph: TimeGraph) {
    this.graph = cloneGraph(graph);
    this.keys = keysOf(presencesOf(graph));
  }

  /** It has handled every change before this time. */
  get reachMs(): number {
    return this.graph.nextChangeMs;
  }

  /** What appears and leaves after `fromMs`. It covers at least the time up to `untilMs`, within the limits above. */
  scan(
    fromMs: number,
    untilMs: number,
  ): { arrivals: readonly UpcomingPresence[]; leaveTimesMs: ReadonlyMap<number, number> } {
    const { graph, leaveTimesMs } = this;
    this.arrivals = this.arrivals.filter(({ atMs }) => atMs > fromMs);
    for (const [key, atMs] of leaveTimesMs) {
      if (atMs > fromMs) break;
      leaveTimesMs.delete(key);
    }

    for (let instants = 0; instants < MAX_INSTANTS && this.arrivals.length < MAX_ARRIVALS; instants++) {
      const atMs = graph.nextChangeMs;
      if (atMs > untilMs || atMs === Infinity) break;
      graph.advanceTo(atMs);
      const presences = presencesOf(graph);
      const [before, now] = [this.keys, keysOf(presences)];
      for (const key of before) if (!now.has(key) && !leaveTimesMs.has(key)) leaveTimesMs.set(key, atMs);
      for (const presence of presences) {
        if (now.has(presence.key) && !before.has(presence.key)) this.arrivals.push({ atMs, presence });
      }
      this.keys = now;
    }
    return { arrivals: this.arrivals, leaveTimesMs };
  }
}

/** A frozen sound is silent, and so counts as having left. */
function keysOf(presences: readonly Presence[]): Set<number> {
  return new Set(
    presences.filter(({ element, state }) => traitsOf(element).isVisual || state !== 'frozen').map(({ key }) => key),
  );
}
