import type { Store } from '../../offline/store.ts';
import type { Clock } from '../../shared/clock.ts';

const NOTE_EVERY_MS = 60_000;

/**
 * A stopwatch that goes on after a restart. It counts only the time for which the player runs, so neither a night with
 * the power off nor a wrong clock can end a wait.
 */
export class WaitedTime {
  readonly #clock: Clock;
  readonly #store: Store;
  /** When the wait would have begun on the monotonic clock, had there been no restart. */
  #startedAtMs: number | undefined;
  /** What the store's note says. Undefined until it has been read. */
  #notedMs: number | undefined;

  constructor(clock: Clock, store: Store) {
    this.#clock = clock;
    this.#store = store;
  }

  /** The first call starts it. */
  async ms(): Promise<number> {
    const notedMs = await this.#noted();
    const nowMs = this.#clock.monotonicMs();
    this.#startedAtMs ??= nowMs - notedMs;
    const waitedMs = nowMs - this.#startedAtMs;
    if (waitedMs - notedMs >= NOTE_EVERY_MS) await this.#note(waitedMs);
    return waitedMs;
  }

  async reset(): Promise<void> {
    this.#startedAtMs = undefined;
    if ((await this.#noted()) !== 0) await this.#note(0);
  }

  async #noted(): Promise<number> {
    this.#notedMs ??= Number(await this.#store.readNote('waited')) || 0;
    return this.#notedMs;
  }

  #note(waitedMs: number): Promise<void> {
    this.#notedMs = waitedMs;
    return this.#store.writeNote('waited', waitedMs);
  }
}
