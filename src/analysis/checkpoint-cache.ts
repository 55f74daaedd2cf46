import { MINUTE_MS } from '../smil/values/clock.ts';
import { Simulation, type TimedInput } from '../timing/simulation.ts';
import type { Timeline } from '../timing/timeline.ts';

/** How far before a goal a copy is left, so that going back a little from there costs little. */
const LEADS_MS = [512, 256, 128, 64, 32, 16, 8, 4, 2, 1].map((minutes) => minutes * MINUTE_MS);
const MAX_COPIES = 48;

/** Reaches any time of one rehearsal, in any order. A timeline goes back only by playing again from its start. */
export class CheckpointCache {
  private readonly start: Simulation;
  /** The oldest is first. */
  private readonly copies: Simulation[] = [];

  constructor(timeline: Timeline, inputs: readonly TimedInput[]) {
    this.start = new Simulation(timeline, inputs);
  }

  /** A rehearsal that has come to this time, and is the caller's own. */
  simulationAt(ms: number): Simulation {
    let nearest = this.start;
    for (const copy of this.copies) {
      if (nearest.timeline.nowMs < copy.timeline.nowMs && copy.timeline.nowMs <= ms) nearest = copy;
    }
    const rehearsal = nearest.copy();
    for (const leadMs of LEADS_MS) {
      if (ms - rehearsal.timeline.nowMs < 1.5 * leadMs) continue;
      rehearsal.advanceTo(ms - leadMs);
      if (this.copies.push(rehearsal.copy()) > MAX_COPIES) this.copies.shift();
    }
    rehearsal.advanceTo(ms);
    return rehearsal;
  }
}
