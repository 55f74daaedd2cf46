import { type BackoffPolicy, backoffMs } from '../shared/backoff.ts';
import type { Clock } from '../shared/clock.ts';

/** This many reloads in a row need not wait. */
const FREE_RELOADS = 3;
const BACKOFF: BackoffPolicy = { firstMs: 60_000, longestMs: 3_600_000 };
/** After this long without a reload, the count starts again. */
const RESET_AFTER_MS = 2 * BACKOFF.longestMs;

/** The reloads in a row so far. It is kept in `history.state`, which survives a reload and needs no storage. */
export interface ReloadHistory {
  readonly count: number;
  readonly lastEpochMs: number;
}

/** How long the next reload must wait. A clock that has been set back does not lengthen it. */
export function waitMsAfter({ count, lastEpochMs }: ReloadHistory, nowEpochMs: number): number {
  if (count < FREE_RELOADS) return 0;
  const gapMs = backoffMs(BACKOFF, count - FREE_RELOADS + 1);
  return Math.max(0, gapMs - Math.max(0, nowEpochMs - lastEpochMs));
}

export function withReloadAt({ count, lastEpochMs }: ReloadHistory, nowEpochMs: number): ReloadHistory {
  return { count: nowEpochMs - lastEpochMs > RESET_AFTER_MS ? 1 : count + 1, lastEpochMs: nowEpochMs };
}

/**
 * Reloads the page between two items. It waits longer and longer if reasons keep coming, as they do from two servers
 * that disagree.
 */
export class Reloader {
  readonly #clock: Clock;
  readonly #betweenItems: () => Promise<void>;
  #allowed: Promise<void> | undefined;

  constructor(clock: Clock, betweenItems: () => Promise<void>) {
    this.#clock = clock;
    this.#betweenItems = betweenItems;
  }

  /** Resolves when `now()` may be called. */
  whenAllowed(): Promise<void> {
    this.#allowed ??= this.#waitUntilAllowed().finally(() => {
      this.#allowed = undefined;
    });
    return this.#allowed;
  }

  async soon(): Promise<void> {
    await this.whenAllowed();
    this.now();
  }

  now(): void {
    history.replaceState({ reloads: withReloadAt(pastReloads(), this.#clock.epochMs()) }, '');
    location.reload();
  }

  async #waitUntilAllowed(): Promise<void> {
    const waitMs = waitMsAfter(pastReloads(), this.#clock.epochMs());
    if (waitMs > 0) await new Promise<void>((resolve) => this.#clock.after(waitMs, resolve));
    await this.#betweenItems();
  }
}

function pastReloads(): ReloadHistory {
  return history.state?.reloads ?? { count: 0, lastEpochMs: 0 };
}
