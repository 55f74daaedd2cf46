import { isStored, type Release } from '../../offline/release.ts';
import type { Clock } from '../../shared/clock.ts';
import type { CandidateRelease } from './release-builder.ts';
import { playTheSame } from './sameness.ts';

/** How long a release waits for a missing file. A playlist is often uploaded a moment before its files. */
export const HOLD_BACK_MS = 10_000;
/** A release with nothing to play is worse than the old one, but the old one must not stay up for ever. */
export const HOLD_BACK_UNPLAYABLE_MS = 86_400_000;

/** What a request for the playlist found. */
export type PollResult = 'same' | 'changed' | 'failed';

/** Says that a new release must not replace the old one yet. */
export interface HoldBack {
  /** The files that it waits for. There are none if it waits because a newer playlist has appeared. */
  readonly awaitedUrls: readonly string[];
  /** When to decide again at the latest, on the monotonic clock. */
  readonly reviewAtMs: number;
}

/** Decides whether a new release is good enough to replace the one that is playing. */
export class HoldBackPolicy {
  readonly #clock: Clock;
  /** The last candidate was dropped because the playlist changed while it was being downloaded. */
  #wasOvertaken = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Resolves to undefined if the candidate may go ahead. `pollAgain` is called just before it would. */
  async judge(
    candidate: CandidateRelease,
    outgoing: Release | undefined,
    pollAgain: (() => Promise<PollResult>) | undefined,
  ): Promise<HoldBack | undefined> {
    if (!outgoing || playTheSame(outgoing, candidate.release)) return undefined;
    const lostUrls = urlsLostBy(candidate, outgoing);
    if (lostUrls.some((url) => this.#isWorthWaitingFor(url, candidate))) return this.#waitFor(lostUrls, candidate);

    const result = await pollAgain?.();
    // If the whole network has gone, the files are not to blame, and the old, complete release is the better one.
    if (result === 'failed' && lostUrls.length > 0) return this.#waitFor(lostUrls, candidate);
    // If the playlist has changed, these files may belong to the newer one. That stops an update only once in a row,
    // because some servers never give the same playlist twice.
    this.#wasOvertaken = result === 'changed' && !this.#wasOvertaken;
    return this.#wasOvertaken ? this.#waitFor([], candidate) : undefined;
  }

  #isWorthWaitingFor(url: string, { trackers, hasNothingToPlay }: CandidateRelease): boolean {
    const tracker = trackers.get(url);
    if (!tracker || tracker.waitMs === Infinity) return false;
    const failingForMs = this.#clock.monotonicMs() - tracker.failingSinceMs;
    return failingForMs < (hasNothingToPlay ? HOLD_BACK_UNPLAYABLE_MS : HOLD_BACK_MS);
  }

  #waitFor(awaitedUrls: readonly string[], { trackers }: CandidateRelease): HoldBack {
    const nowMs = this.#clock.monotonicMs();
    const reviewAtMs = awaitedUrls
      .map((url) => (trackers.get(url)?.failingSinceMs ?? 0) + HOLD_BACK_MS)
      .reduce((soonestMs, atMs) => (atMs > nowMs ? Math.min(soonestMs, atMs) : soonestMs), Infinity);
    return { awaitedUrls, reviewAtMs };
  }
}

/** The candidate's missing files. One that the outgoing release lacks too is no loss, unless nothing could play. */
function urlsLostBy({ missingUrls, hasNothingToPlay }: CandidateRelease, { files }: Release): string[] {
  return missingUrls.filter((url) => hasNothingToPlay || !files[url] || isStored(files[url]));
}
