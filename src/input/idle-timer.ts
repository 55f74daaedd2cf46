import type { CancelTimer, Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';

/** Notices when a visitor has left the screen alone for a while. A screen that nobody has used never times out. */
export class IdleTimer {
  readonly timeouts = new Emitter();
  readonly #idleMs: number | undefined;
  readonly #clock: Clock;
  readonly #signal: AbortSignal;
  #cancel: CancelTimer | undefined;

  /** Without `idleMs` it does nothing. */
  constructor(idleMs: number | undefined, clock: Clock, signal: AbortSignal) {
    this.#idleMs = idleMs;
    this.#clock = clock;
    this.#signal = signal;
    signal.addEventListener('abort', () => this.#cancel?.());
  }

  /** Starts the wait again. */
  readonly noteActivity = (): void => {
    this.#cancel?.();
    if (this.#idleMs === undefined || this.#signal.aborted) return;
    this.#cancel = this.#clock.after(this.#idleMs, () => this.timeouts.emit());
  };
}
