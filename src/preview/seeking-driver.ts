import type { ReadonlySignal } from '@preact/signals';
import type { TimelineDriver } from '../playback/timeline-driver.ts';
import type { Link } from '../smil/links.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import type { Simulation } from '../timing/simulation.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';
import type { Scenario } from './scenario.ts';
import type { ScreenClock } from './screen-clock.ts';

/** A longer jump goes through the checkpoint cache, which makes coming back cheap. */
const NEAR_MS = 10 * MINUTE_MS;

export interface SeekingDriverOptions {
  readonly screenClock: ScreenClock;
  readonly scenario: ReadonlySignal<Scenario | undefined>;
  /** An input has just followed a link out of the document. */
  onLink(link: Link): void;
}

/** Keeps the timeline of one version of the playlist at the screen clock's time, whichever way that moves. */
export class SeekingDriver implements TimelineDriver {
  readonly isRunning = true;
  readonly #options: SeekingDriverOptions;
  #scenario: Scenario;
  #simulation: Simulation;

  constructor(scenario: Scenario, options: SeekingDriverOptions) {
    this.#options = options;
    this.#scenario = scenario;
    this.#simulation = scenario.checkpoints.simulationAt(0);
  }

  get scenario(): Scenario {
    return this.#scenario;
  }

  get timeline(): Timeline {
    return this.#simulation.timeline;
  }

  get clockMs(): number {
    return this.#options.screenClock.nowMs;
  }

  get rate(): number {
    return this.#options.screenClock.rate;
  }

  start(): void {}

  /** A `syncMaster` does not move the clock here, since the lanes could not foresee that. */
  slip(): void {}

  restart(): void {
    this.#options.screenClock.restartAt(this.clockMs);
  }

  advance(): void {
    const { clockMs, timeline } = this;
    const latest = this.#options.scenario.peek();
    const scenario = latest?.playable === this.#scenario.playable ? latest : this.#scenario;
    const isNear = timeline.nowMs <= clockMs && clockMs - timeline.nowMs <= NEAR_MS;
    if (scenario === this.#scenario && isNear) this.#simulation.advanceTo(clockMs);
    else this.#simulation = scenario.checkpoints.simulationAt(clockMs);
    this.#scenario = scenario;
  }

  /** An input that has an effect is recorded, and happens again whenever its time is passed. */
  input(input: Input): boolean {
    const { screenClock, onLink } = this.#options;
    this.advance();
    const { timeline } = this;
    timeline.takeLinks();
    if (!timeline.input(input)) return false;

    const inputs = [...screenClock.inputs.peek(), { atMs: timeline.nowMs, input }];
    screenClock.inputs.value = inputs.sort((a, b) => a.atMs - b.atMs);
    for (const { link } of timeline.takeLinks()) onLink(link);
    return true;
  }
}
