import type { Clock } from '../shared/clock.ts';
import type { FaultList } from '../shared/faults.ts';
import type { Playhead } from './playhead.ts';
import { TOO_COMPLEX } from './presentation.ts';

/** A passing fault stays listed for one to two of these after it last happened. */
const SWEEP_EVERY_MS = 30_000;

/** Keeps the faults about the playhead that is on the screen true, and clears those that have passed. */
export class PlaybackFaults {
  readonly #faults: FaultList;
  readonly #clock: Pick<Clock, 'monotonicMs'>;
  #sweptAtMs: number;

  constructor(faults: FaultList, clock: Pick<Clock, 'monotonicMs'>) {
    this.#faults = faults;
    this.#clock = clock;
    this.#sweptAtMs = clock.monotonicMs();
  }

  /** Call this after each frame. So an error that has left the screen empty stays listed. */
  update({ hasGivenUp, anchorEpochMs, clockMs }: Playhead): void {
    const faults = this.#faults;
    if (hasGivenUp) faults.report(TOO_COMPLEX);
    else faults.withdraw(TOO_COMPLEX.code);

    if (anchorEpochMs !== undefined && clockMs < 0) {
      const message = `The playlist begins at its anchor, ${new Date(anchorEpochMs).toJSON()}, which this screen's clock has not reached. Wait, set the clock, or give an earlier anchor`;
      faults.report({ code: 'clock/before-anchor', message });
    } else faults.withdraw('clock/before-anchor');

    if (this.#clock.monotonicMs() - this.#sweptAtMs < SWEEP_EVERY_MS) return;
    this.#sweptAtMs = this.#clock.monotonicMs();
    faults.sweep();
  }
}
