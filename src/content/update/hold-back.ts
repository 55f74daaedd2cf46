import { isStored, keyOf, type Release } from '../../offline/release.ts';
import type { Store } from '../../offline/store.ts';
import type { Clock } from '../../shared/clock.ts';
import { formerAddressesOf } from './former-addresses.ts';
import type { CandidateRelease } from './release-builder.ts';
import { playTheSame } from './sameness.ts';
import { WaitedTime } from './waited-time.ts';

/** How long a release waits for a missing file. A playlist is often uploaded a moment before its files. */
export const HOLD_BACK_MS = 10_000;
/** How long it waits while it lacks more than `TOLERATED_SHARE` of its files, for reasons that may pass. */
export const HOLD_BACK_INCOMPLETE_MS = 3_600_000;
const TOLERATED_SHARE = 0.1;
/** A release with nothing to play is worse than the old one, but the old one must not stay up for ever. */
export const HOLD_BACK_UNPLAYABLE_MS = 86_400_000;

/** What a request for the playlist found. */
export type PollResult = 'same' | 'changed' | 'failed';

/** What the policy is told by whoever starts an update. */
export interface HoldBackJob {
  /** The playlist is the stored one, and the server has not been heard from since the start. */
  readonly isUnconfirmed?: boolean;
  /** Asks for the playlist once more, just before one release replaces another. */
  pollAgain?(): Promise<PollResult>;
}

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
  /** How long incomplete releases have waited since one last went ahead. */
  readonly #waited: WaitedTime;
  /** The last candidate was dropped because the playlist changed while it was being downloaded. */
  #wasOvertaken = false;

  constructor(clock: Clock, store: Store) {
    this.#clock = clock;
    this.#waited = new WaitedTime(clock, store);
  }

  /** Resolves to undefined if the candidate may go ahead. */
  async judge(
    candidate: CandidateRelease,
    outgoing: Release | undefined,
    job: HoldBackJob,
  ): Promise<HoldBack | undefined> {
    const isChange = outgoing && !playTheSame(outgoing, candidate.release);
    const holdBack = isChange ? await this.#judgeChange(candidate, outgoing, job) : undefined;
    if (!holdBack && !job.isUnconfirmed) await this.#waited.reset();
    return holdBack;
  }

  async #judgeChange(candidate: CandidateRelease, outgoing: Release, job: HoldBackJob) {
    const lostUrls = urlsLostBy(candidate, outgoing);
    const leftMs = isIncompleteForNow(candidate, lostUrls) ? HOLD_BACK_INCOMPLETE_MS - (await this.#waited.ms()) : 0;
    if (leftMs > 0) return { awaitedUrls: lostUrls, reviewAtMs: this.#clock.monotonicMs() + leftMs };
    if (lostUrls.some((url) => this.#isWorthWaitingFor(url, candidate))) return this.#waitFor(lostUrls, candidate);

    const isInDoubt = lostUrls.length > 0 || replacesFileOf(outgoing, candidate.release);
    const result = isInDoubt ? await job.pollAgain?.() : undefined;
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
export function urlsLostBy(
  { missingUrls, hasNothingToPlay, trackers }: CandidateRelease,
  { files }: Release,
): string[] {
  const formerUrls = formerAddressesOf([...trackers.keys()], Object.keys(files));
  return missingUrls.filter((url) => {
    const before = files[formerUrls.get(url) ?? url];
    return hasNothingToPlay || !before || isStored(before);
  });
}

function isIncompleteForNow({ trackers, playedCount }: CandidateRelease, lostUrls: readonly string[]): boolean {
  return lostUrls.filter((url) => trackers.get(url)?.isFailurePassing).length / playedCount > TOLERATED_SHARE;
}

function replacesFileOf(outgoing: Release, { files }: Release): boolean {
  return Object.entries(outgoing.files).some(
    ([url, file]) => isStored(file) && (keyOf(files[url]) ?? file.key) !== file.key,
  );
}
