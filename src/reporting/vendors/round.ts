/** So that screens which were switched on together part ways. */
const JITTER = 0.05;

export interface RoundOptions {
  readonly refreshMs: number;
  readonly retryMs: number;
  readonly signal: AbortSignal;
  /** Why the last try failed, or undefined if it did not. */
  onOutcome(failure: string | undefined): void;
}

/** Does some work now and at intervals, never twice at once. */
export class Round {
  readonly #work: () => Promise<void>;
  readonly #options: RoundOptions;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #state: 'resting' | 'failed' | 'working' | 'working, and wanted again' = 'resting';

  constructor(work: () => Promise<void>, options: RoundOptions) {
    this.#work = work;
    this.#options = options;
    const { signal } = options;
    signal.addEventListener('abort', () => clearTimeout(this.#timer));
    globalThis.addEventListener?.('online', () => this.#state === 'failed' && this.hurry(), { signal });
    queueMicrotask(() => this.#state === 'resting' && this.hurry());
  }

  /** Does it now, or once more after the try that is under way. */
  hurry(): void {
    if (this.#state === 'resting' || this.#state === 'failed') void this.#run();
    else this.#state = 'working, and wanted again';
  }

  async #run(): Promise<void> {
    const { refreshMs, retryMs, signal, onOutcome } = this.#options;
    if (signal.aborted) return;
    clearTimeout(this.#timer);
    this.#state = 'working';
    const failure = await this.#work().then(
      () => undefined,
      (error) => (error instanceof Error ? error.message : String(error)),
    );
    if (signal.aborted) return;
    const waitMs = failure !== undefined ? retryMs : this.#state === 'working' ? refreshMs : 0;
    this.#state = failure === undefined ? 'resting' : 'failed';
    this.#timer = setTimeout(() => this.hurry(), waitMs * (1 + JITTER * Math.random()));
    onOutcome(failure);
  }
}
