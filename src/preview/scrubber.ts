import type { ReadonlySignal } from '@preact/signals';
import type { TimelineDriver } from '../playback/timeline-driver.ts';
import type { Link } from '../smil/links.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import type { Simulation } from '../timing/simulation.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';
import type { Take } from './take.ts';
import type { Transport } from './transport.ts';

/** A longer jump goes by the shuttle, which leaves copies on its way for coming back. */
const NEAR_MS = 10 * MINUTE_MS;

export interface ScrubberOptions {
  readonly transport: Transport;
  readonly take: ReadonlySignal<Take | undefined>;
  /** An input has just followed a link out of the document. */
  onLink(link: Link): void;
}

/** Keeps one edition's timeline where the transport is, whichever way that moves. */
export class Scrubber implements TimelineDriver {
  readonly isRunning = true;
  readonly #options: ScrubberOptions;
  #take: Take;
  #rehearsal: Simulation;

  constructor(take: Take, options: ScrubberOptions) {
    this.#options = options;
    this.#take = take;
    this.#rehearsal = take.shuttle.rehearsalAt(0);
  }

  get take(): Take {
    return this.#take;
  }

  get timeline(): Timeline {
    return this.#rehearsal.timeline;
  }

  get clockMs(): number {
    return this.#options.transport.nowMs;
  }

  get rate(): number {
    return this.#options.transport.rate;
  }

  start(): void {}

  /** The lanes could not foresee it, so the timeline leads even a `syncMaster`. */
  slip(): void {}

  restart(): void {
    this.#options.transport.startAt(this.clockMs);
  }

  advance(): void {
    const { clockMs, timeline } = this;
    const latest = this.#options.take.peek();
    const take = latest?.edition === this.#take.edition ? latest : this.#take;
    const isNear = timeline.nowMs <= clockMs && clockMs - timeline.nowMs <= NEAR_MS;
    if (take === this.#take && isNear) this.#rehearsal.advanceTo(clockMs);
    else this.#rehearsal = take.shuttle.rehearsalAt(clockMs);
    this.#take = take;
  }

  /** One that is heard stays at its time, and happens again whenever that is passed. */
  input(input: Input): boolean {
    const { transport, onLink } = this.#options;
    this.advance();
    const { timeline } = this;
    timeline.takeLinks();
    if (!timeline.input(input)) return false;

    const inputs = [...transport.inputs.peek(), { atMs: timeline.nowMs, input }];
    transport.inputs.value = inputs.sort((a, b) => a.atMs - b.atMs);
    for (const { link } of timeline.takeLinks()) onLink(link);
    return true;
  }
}
