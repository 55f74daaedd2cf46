import { type Clip, type Lane, LaneSet } from '../analysis/lanes.ts';
import type { Scenario } from './scenario.ts';

/** The lanes of a range of time that grows at its end, where each part comes from the scenario that applies then. */
export class JoinedLanes {
  readonly scenarios: readonly Scenario[];
  readonly fromMs: number;
  untilMs: number;
  /** How many changes it has followed, as a measure of its cost. */
  steps = 0;
  readonly #parts = new Map<Scenario, LaneSet>();

  constructor(scenarios: readonly Scenario[], fromMs: number) {
    this.scenarios = scenarios;
    this.fromMs = this.untilMs = fromMs;
  }

  /** Extends the lanes to the next change, or to a limit if that comes first. */
  step(limitMs: number): void {
    const scenario = this.scenarios.findLast(({ fromMs }) => fromMs <= this.untilMs) as Scenario;
    const part =
      this.#parts.get(scenario) ?? new LaneSet(scenario.checkpoints.simulationAt(this.untilMs), this.untilMs);
    this.#parts.set(scenario, part);
    part.step(Math.min(limitMs, scenario.untilMs));
    this.untilMs = part.untilMs;
    this.steps++;
  }

  /** Lanes of the same name become one. */
  join(): readonly Lane[] {
    const [first, ...later] = this.#parts.values();
    if (!first || later.length === 0) return first?.lanes ?? [];
    const joined = first.lanes.map(({ name, rows }) => ({ name, rows: [...rows] }));
    for (const part of later) {
      const unmatched = new Set(joined);
      for (const { name, rows } of part.lanes) {
        const lane = [...unmatched].find((each) => each.name === name) ?? { name, rows: [] };
        if (!unmatched.delete(lane)) joined.push(lane);
        rows.forEach((row, index) => {
          lane.rows[index] = [...(lane.rows[index] ?? []), ...row.map((clip) => cutAt(clip, part.fromMs))];
        });
      }
    }
    return joined;
  }
}

/** A scenario is simulated from the screen's start, but nothing of it shows before it applies. */
function cutAt(clip: Clip, fromMs: number): Clip {
  return clip.beginMs < fromMs ? { ...clip, beginMs: fromMs } : clip;
}
