import { MINUTE_MS } from '../smil/values/clock.ts';
import { Simulation, type TimedInput } from '../timing/simulation.ts';
import type { Timeline } from '../timing/timeline.ts';

/** Checkpoints are left this far before each time that is asked for, so that going back a little is cheap. */
const CHECKPOINT_LEADS_MS = [512, 256, 128, 64, 32, 16, 8, 4, 2, 1].map((minutes) => minutes * MINUTE_MS);
const MAX_CHECKPOINTS = 48;

/**
 * Reaches any time of a simulation, in any order. A timeline only goes forwards, so copies of it are kept on the way.
 */
export class CheckpointCache {
  private readonly start: Simulation;
  /** The oldest is first. */
  private readonly checkpoints: Simulation[] = [];

  constructor(timeline: Timeline, inputs: readonly TimedInput[]) {
    this.start = new Simulation(timeline, inputs);
  }

  /** Returns a new simulation at this time, which the caller may advance. */
  simulationAt(ms: number): Simulation {
    let nearest = this.start;
    for (const checkpoint of this.checkpoints) {
      const { nowMs } = checkpoint.timeline;
      if (nearest.timeline.nowMs < nowMs && nowMs <= ms) nearest = checkpoint;
    }
    const simulation = nearest.copy();
    for (const leadMs of CHECKPOINT_LEADS_MS) {
      if (ms - simulation.timeline.nowMs < 1.5 * leadMs) continue;
      simulation.advanceTo(ms - leadMs);
      if (this.checkpoints.push(simulation.copy()) > MAX_CHECKPOINTS) this.checkpoints.shift();
    }
    simulation.advanceTo(ms);
    return simulation;
  }
}
