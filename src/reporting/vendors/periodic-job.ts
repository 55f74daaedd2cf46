import type { CancelTimer } from '../../shared/clock.ts';
import { messageOf } from '../../shared/faults.ts';
import { isLikelyBug } from '../../shared/log.ts';
import type { ReportingServices } from '../sources.ts';

/** Up to this share is added to each wait, so that screens which were switched on together do not report together. */
const JITTER = 0.05;

interface PeriodicJobOptions {
  /** The wait after a run that has succeeded. */
  readonly refreshMs: number;
  /** The wait after a run that has failed. The playlist sets it, so it does not grow. */
  readonly retryMs: number;
  readonly signal: AbortSignal;
  /** Called after each run, with why it failed, or undefined if it succeeded. */
  onOutcome(failure: string | undefined): void;
}

/** Runs some work now and then at intervals, never twice at once. */
export class PeriodicJob {
  readonly #work: () => Promise<void>;
  readonly #options: PeriodicJobOptions;
  readonly #services: ReportingServices;
  #cancelTimer: CancelTimer | undefined;
  #state: 'idle' | 'failed' | 'running' | 'running, and due again' = 'idle';

  constructor(work: () => Promise<void>, options: PeriodicJobOptions, services: ReportingServices) {
    this.#work = work;
    this.#options = options;
    this.#services = services;
    const { signal } = options;
    signal.addEventListener('abort', () => this.#cancelTimer?.());
    globalThis.addEventListener?.('online', () => this.#state === 'failed' && this.runNow(), { signal });
    queueMicrotask(() => this.#state === 'idle' && this.runNow());
  }

  /** Runs it now or, if a run is under way, straight after that one. */
  runNow(): void {
    if (this.#state === 'idle' || this.#state === 'failed') void this.#run();
    else this.#state = 'running, and due again';
  }

  async #run(): Promise<void> {
    const { refreshMs, retryMs, signal, onOutcome } = this.#options;
    const { clock, log } = this.#services;
    if (signal.aborted) return;
    this.#cancelTimer?.();
    this.#state = 'running';
    const failure = await this.#work().then(
      () => undefined,
      (error) => {
        if (isLikelyBug(error)) log.error('Could not send a report.', error);
        return messageOf(error);
      },
    );
    if (signal.aborted) return;
    const waitMs = failure !== undefined ? retryMs : this.#state === 'running' ? refreshMs : 0;
    this.#state = failure === undefined ? 'idle' : 'failed';
    this.#cancelTimer = clock.after(waitMs * (1 + JITTER * Math.random()), () => this.runNow());
    onOutcome(failure);
  }
}
