import type { Document, Media, TimedElement } from '../smil/document.ts';
import { isVisual, nestedBodyOf, walk } from '../smil/elements.ts';
import { MINUTE_MS, SECOND_MS } from '../smil/values/clock.ts';
import { TooManyChangesError } from '../timing/timeline.ts';
import type { Presence } from '../timing/types.ts';
import type { BoundedSimulation } from './bounded-simulation.ts';

/** An empty screen that lasts less than this is a pause between items, and no gap. */
export const SHORTEST_GAP_MS = MINUTE_MS;
/** Shorter than any gap, so that none can lie between two looks at the screen. */
const STRIDE_MS = SHORTEST_GAP_MS - 10 * SECOND_MS;

/** Moves a simulation quickly through the time in which the screen has no gap. */
export class GapScanner {
  readonly simulation: BoundedSimulation;
  /** The simulation has reached its limit on the work, and must not be used again. */
  hasGivenUp = false;
  private readonly fillsGap: (presence: Presence) => boolean;

  constructor(document: Document, simulation: BoundedSimulation) {
    this.simulation = simulation;
    this.fillsGap = hasVisualMedia(document)
      ? ({ element, display }) => isVisualContent(element) && display !== 'hide'
      : ({ element, state }) => state === 'playing' && !nestedBodyOf(element);
  }

  /** What is on screen now; or what sounds, if the playlist has only sound. */
  showing(): Media[] {
    return this.simulation.presences.filter(this.fillsGap).map(({ element }) => element);
  }

  /**
   * Call it while something shows. Returns a time before which there is no gap and at which something has just been
   * showing: at most `untilMs` or the next input. The simulation is left at or before that time.
   */
  skipTowards(untilMs: number): number {
    const { simulation } = this;
    const limitMs = Math.min(untilMs, simulation.nextInputMs);
    const goBack = simulation.checkpoint();
    let shownUntilMs = Math.min(limitMs, simulation.nextChangeMs);
    try {
      while (shownUntilMs + SHORTEST_GAP_MS < limitMs) {
        simulation.advanceTo(shownUntilMs + STRIDE_MS);
        if (!this.showsBefore(shownUntilMs + SHORTEST_GAP_MS)) {
          goBack();
          break;
        }
        shownUntilMs = Math.min(limitMs, simulation.nextChangeMs);
      }
    } catch (error) {
      if (!(error instanceof TooManyChangesError)) throw error;
      this.hasGivenUp = true;
    }
    return shownUntilMs;
  }

  /** Advances through a pause between items. */
  private showsBefore(limitMs: number): boolean {
    const { simulation } = this;
    while (!simulation.presences.some(this.fillsGap)) {
      if (simulation.nextChangeMs >= limitMs) return false;
      simulation.advanceTo(simulation.nextChangeMs);
    }
    return true;
  }
}

export function hasVisualMedia({ body }: Document): boolean {
  let found = false;
  walk(body, (element) => {
    found ||= isVisualContent(element);
  });
  return found;
}

function isVisualContent(element: TimedElement): boolean {
  return isVisual(element) && !nestedBodyOf(element);
}
