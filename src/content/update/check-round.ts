import pLimit from 'p-limit';
import { type FailedFile, isStored, keyOf, type ReleaseFiles, type StoredFile } from '../../offline/release.ts';
import type { FileTracker } from './file-tracker.ts';
import type { NeededFile } from './needed-files.ts';
import { type DownloadProgress, ProgressMeter } from './progress.ts';

const DOWNLOADS_AT_ONCE = 3;
/** After this many files in a row without an answer, a server is not asked about its other stored files. */
const UNANSWERED_LIMIT = 3;

/** Follows a download that the screen is waiting for. */
export interface DownloadObserver {
  onProgress?(progress: DownloadProgress): void;
  onFile?(url: string, file: StoredFile | FailedFile): void;
  /** The playlist has a loading screen, and the files of that screen have arrived. */
  onLoadingScreen?(): void;
}

/** What a round of checks, and so an update, is told by whoever starts it. */
export interface CheckRoundJob {
  readonly signal: AbortSignal;
  readonly observer?: DownloadObserver | undefined;
  /** The screen has nothing to show meanwhile. */
  readonly isUrgent?: boolean;
}

/** What the store holds when a round begins. */
export interface StoredState {
  readonly currentFiles: ReleaseFiles;
  /** The keys of the bodies that are really there. */
  readonly presentKeys: ReadonlySet<string>;
}

/** One pass over the files of a playlist. It checks those that are due, a few at a time. */
export class CheckRound {
  /** The result so far, by URL. */
  readonly files: Record<string, StoredFile | FailedFile> = {};

  readonly #job: CheckRoundJob;
  readonly #stored: StoredState;
  readonly #trackerOf: (url: string) => FileTracker;
  readonly #startedMs: number;
  readonly #progress: ProgressMeter;
  /** By origin, how many files in a row have had no answer. */
  readonly #unanswered = new Map<string, number>();
  /** The stored files that were taken to be current, after a check or because none was due. */
  readonly #unchanged: NeededFile[] = [];
  #hasReplacedFile = false;

  constructor(job: CheckRoundJob, stored: StoredState, trackerOf: (url: string) => FileTracker, startedMs: number) {
    this.#job = job;
    this.#stored = stored;
    this.#trackerOf = trackerOf;
    this.#startedMs = startedMs;
    this.#progress = new ProgressMeter(job.observer?.onProgress);
  }

  /** Adds these files to `files`, beginning with those of the loading screen. */
  async add(needed: readonly NeededFile[], loadingScreenUrls: ReadonlySet<string> = new Set()): Promise<void> {
    this.#progress.expect(needed.length);
    const isFirst = ({ use }: NeededFile) => loadingScreenUrls.has(use.source.url);
    const first = needed.filter(isFirst);
    await this.#forEach(first, (file, signal) => this.#visit(file, signal));
    if (first.some(({ use }) => isStored(this.files[use.source.url]))) this.#job.observer?.onLoadingScreen?.();
    const rest = needed.filter((file) => !isFirst(file));
    await this.#forEach(rest, (file, signal) => this.#visit(file, signal));
  }

  /**
   * Files are often replaced together. If one was replaced during this round, others may have been checked a moment too
   * soon, so they are checked again. Resolves to whether that found any more replacements.
   */
  async recheckUnchanged(): Promise<boolean> {
    if (!this.#hasReplacedFile) return false;
    this.#hasReplacedFile = false;
    const changeable = this.#unchanged.filter(({ use }) => this.#trackerOf(use.source.url).waitMs < Infinity);
    await this.#forEach(changeable, (file, signal) => this.#check(file, signal));
    return this.#hasReplacedFile;
  }

  async #visit(needed: NeededFile, signal: AbortSignal): Promise<void> {
    const { url } = needed.use.source;
    const tracker = this.#trackerOf(url);
    await tracker.chooseCopy(this.#stored.currentFiles[url], this.#stored.presentKeys);
    const heldKey = keyOf(tracker.copy);
    const isWantedNow = this.#job.isUrgent && !tracker.copy && !tracker.isInLongWait;
    if (isWantedNow || tracker.isDue(this.#startedMs)) await this.#check(needed, signal);
    if (heldKey !== undefined && heldKey === keyOf(tracker.copy) && !tracker.failure) this.#unchanged.push(needed);

    this.files[url] = tracker.file;
    this.#progress.finish(url);
    this.#job.observer?.onFile?.(url, tracker.withheld ?? tracker.file);
  }

  async #check(needed: NeededFile, signal: AbortSignal): Promise<void> {
    const { url } = needed.use.source;
    const tracker = this.#trackerOf(url);
    const origin = url.split('/', 3).join('/');
    const heldKey = keyOf(tracker.copy);
    await tracker.check(needed, {
      signal,
      roundStartedMs: this.#startedMs,
      isInCurrentRelease: this.#stored.currentFiles[url] !== undefined,
      isServerDown: (this.#unanswered.get(origin) ?? 0) >= UNANSWERED_LIMIT,
      bitsPerSecond: this.#job.isUrgent ? undefined : needed.caching.bitsPerSecond,
      onProgress: (fraction) => this.#progress.advance(url, fraction),
    });
    this.#unanswered.set(origin, tracker.isUnanswered ? (this.#unanswered.get(origin) ?? 0) + 1 : 0);
    this.#hasReplacedFile ||= heldKey !== undefined && heldKey !== keyOf(tracker.copy);
    this.files[url] = tracker.file;
  }

  /** The first error stops the other downloads, and is rethrown once none of them is writing any more. */
  async #forEach(
    needed: readonly NeededFile[],
    work: (file: NeededFile, signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    const stop = new AbortController();
    const signal = AbortSignal.any([this.#job.signal, stop.signal]);
    await pLimit(DOWNLOADS_AT_ONCE).map(needed, async (file) => {
      if (!signal.aborted) await work(file, signal).catch((error) => stop.abort(error));
    });
    signal.throwIfAborted();
  }
}
