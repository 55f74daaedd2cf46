import { sleep } from '../shared/clock.ts';
import type { ContentOptions } from './ports.ts';
import type { PollResult } from './update/hold-back.ts';
import { pollDelayMs, urgentRetryDelayMs } from './update/retry-delays.ts';

/** While the screen is empty, someone is probably waiting for it. */
const LONGEST_WAIT_WHILE_STUCK_MS = 10_000;
/** However often a poll is asked for, polls are this far apart. */
const SHORTEST_WAIT_MS = 1000;

type PollScheduleOptions = Pick<ContentOptions, 'clock' | 'signal'>;

/**
 * Decides when the playlist is polled next: after its own interval, later after failures, sooner while the screen has
 * nothing to show or when its server asks, and at once when the network comes back.
 */
export class PollSchedule {
  readonly #isStuck: () => boolean;
  readonly #options: PollScheduleOptions;
  readonly #wakeOn = { target: new EventTarget(), type: 'wake' };
  /** How many polls in a row have failed, and how many in a row have left the screen with nothing to show. */
  #failures = 0;
  #stuckPolls = 0;
  #isBackOnline = false;
  #isRequested = false;

  constructor(isStuck: () => boolean, options: PollScheduleOptions) {
    this.#isStuck = isStuck;
    this.#options = options;
    const onOnline = () => {
      this.#isBackOnline = true;
      this.reconsider();
    };
    window.addEventListener('online', onOnline, { signal: options.signal });
  }

  /** Call when `isStuck` may have changed, so that a wait under way is worked out again. */
  reconsider(): void {
    this.#wakeOn.target.dispatchEvent(new Event(this.#wakeOn.type));
  }

  /** Brings the next poll forward. A poll that is under way may have missed the change, so it does not count. */
  request(): void {
    this.#isRequested = true;
    this.reconsider();
  }

  /** Resolves when the next poll is due. Rejects when the signal aborts. */
  async waitAfter(result: PollResult, intervalMs: number): Promise<void> {
    const { clock, signal } = this.#options;
    this.#failures = result === 'failed' ? this.#failures + 1 : 0;
    const polledAtMs = clock.monotonicMs();
    const usualMs = pollDelayMs(intervalMs, this.#failures);
    const urgentMs = urgentRetryDelayMs(this.#stuckPolls + 1, Math.min(usualMs, LONGEST_WAIT_WHILE_STUCK_MS));
    const waitMs = () =>
      Math.min(this.#isStuck() ? urgentMs : usualMs, this.#isRequested ? SHORTEST_WAIT_MS : Infinity);
    const leftMs = () => polledAtMs + waitMs() - clock.monotonicMs();

    while (!this.#isBackOnline && leftMs() > 0) await sleep(clock, Math.ceil(leftMs()), signal, this.#wakeOn);
    this.#isBackOnline = false;
    this.#isRequested = false;
    this.#stuckPolls = this.#isStuck() ? this.#stuckPolls + 1 : 0;
  }
}
