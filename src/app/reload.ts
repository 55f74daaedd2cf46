/** This many come at once. Each further one waits twice as long as the last. */
const FREE_RELOADS = 3;
const FIRST_WAIT_MS = 60_000;
const LONGEST_WAIT_MS = 3_600_000;
/** After this long without one, the count starts again. */
const CALM_MS = 2 * LONGEST_WAIT_MS;

export interface ReloadHistory {
  readonly count: number;
  readonly lastEpochMs: number;
}

/** How long the next reload must wait. A clock that has been set back does not lengthen it. */
export function waitMsAfter({ count, lastEpochMs }: ReloadHistory, nowEpochMs: number): number {
  if (count < FREE_RELOADS) return 0;
  const gapMs = Math.min(FIRST_WAIT_MS * 2 ** (count - FREE_RELOADS), LONGEST_WAIT_MS);
  return Math.max(0, gapMs - Math.max(0, nowEpochMs - lastEpochMs));
}

export function withReloadAt({ count, lastEpochMs }: ReloadHistory, nowEpochMs: number): ReloadHistory {
  return { count: nowEpochMs - lastEpochMs > CALM_MS ? 1 : count + 1, lastEpochMs: nowEpochMs };
}

/**
 * Loads the page again between two items, and ever more rarely if the reasons keep coming, as they do from two servers
 * that disagree. The tally is kept in the history entry, which outlasts a reload and needs no storage.
 */
export class Reloader {
  readonly #betweenItems: () => Promise<void>;
  #moment: Promise<void> | undefined;

  constructor(betweenItems: () => Promise<void>) {
    this.#betweenItems = betweenItems;
  }

  /** Resolves when `now()` may be called. */
  moment(): Promise<void> {
    this.#moment ??= this.#nextMoment().finally(() => {
      this.#moment = undefined;
    });
    return this.#moment;
  }

  async soon(): Promise<void> {
    await this.moment();
    this.now();
  }

  now(): void {
    history.replaceState({ reloads: withReloadAt(tally(), Date.now()) }, '');
    location.reload();
  }

  async #nextMoment(): Promise<void> {
    const waitMs = waitMsAfter(tally(), Date.now());
    if (waitMs > 0) await new Promise((resolve) => setTimeout(resolve, waitMs));
    await this.#betweenItems();
  }
}

function tally(): ReloadHistory {
  return history.state?.reloads ?? { count: 0, lastEpochMs: 0 };
}
