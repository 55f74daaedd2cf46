import type { ReadonlySignal } from '@preact/signals';
import type { TimelineDriver } from '../playback/timeline-driver.ts';
import type { Link } from '../smil/links.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import type { Simulation } from '../timing/simulation.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';
import type { Scenario } from './scenario.ts';
import type { ScreenClock } from './screen-clock.ts';

/** A longer jump goes by the shuttle, which leaves copies on its way for coming back. */
const NEAR_MS = 10 * MINUTE_MS;

export interface SeekingDriverOptions {
  readonly screenClock: ScreenClock;
  readonly scenario: ReadonlySignal<Scenario | undefined>;
  /** An input has just followed a link out of the document. */
  onLink(link: Link): void;
}

/** Keeps one edition's timeline where the transport is, whichever way that moves. */
export class SeekingDriver implements TimelineDriver {
  readonly isRunning = true;
  readonly #options: SeekingDriverOptions;
  #scenario: Scenario;
  #rehearsal: Simulation;

  constructor(scenario: Scenario, options: SeekingDriverOptions) {
    this.#options = options;
    this.#scenario = scenario;
    this.#rehearsal = scenario.shuttle.simulationAt(0);
  }

  get scenario(): Scenario {
    return this.#scenario;
  }

  get timeline(): Timeline {
    return this.#rehearsal.timeline;
  }

  get clockMs(): number {
    return this.#options.screenClock.nowMs;
  }

  get rate(): number {
    return this.#options.screenClock.rate;
  }

  start(): void {}

  /** The lanes could not foresee it, so the timeline leads even a `syncMaster`. */
  slip(): void {}

  restart(): void {
    this.#options.screenClock.startAt(this.clockMs);
  }

  advance(): void {
    const { clockMs, timeline } = this;
    const latest = this.#options.scenario.peek();
    const scenario = latest?.playable === this.#scenario.playable ? latest : this.#scenario;
    const isNear = timeline.nowMs <= clockMs && clockMs - timeline.nowMs <= NEAR_MS;
    if (scenario === this.#scenario && isNear) this.#rehearsal.advanceTo(clockMs);
    else this.#rehearsal = scenario.shuttle.simulationAt(clockMs);
    this.#scenario = scenario;
  }

  /** One that is heard stays at its time, and happens again whenever that is passed. */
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
