// One pass over all the files of a playlist, a few at a time.

import pLimit from 'p-limit';
import type { HttpClient } from './client.ts';
import type { Need } from './download.ts';
import type { Drafts } from './drafts.ts';
import type { FileWatch } from './file-watch.ts';
import { type Progress, ProgressMeter } from './progress.ts';
import { type FailedFile, isStored, keyOf, type ReleaseFiles, type StoredFile } from './release.ts';
import type { Store } from './store.ts';

const DOWNLOADS_AT_ONCE = 3;
/** After this many files in a row without an answer, a server is not asked about the other stored ones. */
const UNANSWERED_LIMIT = 3;

export interface UpdateObserver {
  onProgress?(progress: Progress): void;
  onFile?(url: string, file: StoredFile | FailedFile): void;
  /** The playlist has a loading screen, and its files are in. */
  onLoadingScreen?(): void;
}

export interface RoundOptions {
  readonly client: HttpClient;
  readonly store: Store;
  readonly drafts: Drafts;
  readonly signal: AbortSignal;
  readonly observer: UpdateObserver;
  /** Those of the current release, and the keys of the bodies that are really there. */
  readonly stored: ReleaseFiles;
  readonly present: ReadonlySet<string>;
  /** The screen has nothing to show meanwhile. */
  readonly isUrgent: boolean;
  watchOf(url: string): FileWatch;
}

export class Round {
  readonly files: Record<string, StoredFile | FailedFile> = {};
  readonly #options: RoundOptions;
  readonly #startedMs = performance.now();
  readonly #progress: ProgressMeter;
  readonly #unanswered = new Map<string, number>();
  /** The files that were not fetched, on the word of a check or of their interval. */
  readonly #taken: Need[] = [];
  #hasReplaced = false;

  constructor(options: RoundOptions) {
    this.#options = options;
    this.#progress = new ProgressMeter(options.observer.onProgress);
  }

  /** Those of the loading screen come first. */
  async fetch(needs: readonly Need[], loadingScreen: ReadonlySet<string>): Promise<ReleaseFiles> {
    this.#progress.expect(needs.length);
    const isFirst = ({ use }: Need) => loadingScreen.has(use.source.url);
    const first = needs.filter(isFirst);
    await this.#each(first, (need, signal) => this.#visit(need, signal));
    if (first.some(({ use }) => isStored(this.files[use.source.url]))) this.#options.observer.onLoadingScreen?.();
    const rest = needs.filter((need) => !isFirst(need));
    await this.#each(rest, (need, signal) => this.#visit(need, signal));
    return this.files;
  }

  /**
   * Files are often replaced together. Where one was, and that happened in the middle of the round, others have been
   * passed as unchanged a moment too soon. Returns whether another look found any.
   */
  async lookAgain(): Promise<boolean> {
    if (!this.#hasReplaced) return false;
    this.#hasReplaced = false;
    const watched = this.#taken.filter(({ use }) => this.#options.watchOf(use.source.url).waitMs < Infinity);
    await this.#each(watched, (need, signal) => this.#check(need, signal));
    return this.#hasReplaced;
  }

  async #visit(need: Need, signal: AbortSignal): Promise<void> {
    const { store, stored, present, isUrgent, observer, watchOf } = this.#options;
    const { url } = need.use.source;
    const watch = watchOf(url);
    await watch.hold(stored[url], present, store);
    const heldKey = keyOf(watch.copy);
    if (watch.isDue(this.#startedMs) || (isUrgent && !watch.copy && !watch.isResting)) await this.#check(need, signal);
    if (heldKey !== undefined && heldKey === keyOf(watch.copy) && !watch.trouble) this.#taken.push(need);

    this.files[url] = watch.file;
    this.#progress.finish(url);
    observer.onFile?.(url, watch.withheld ?? watch.file);
  }

  async #check(need: Need, signal: AbortSignal): Promise<void> {
    const { client, store, drafts, stored, isUrgent, watchOf } = this.#options;
    const { url } = need.use.source;
    const watch = watchOf(url);
    const origin = url.split('/', 3).join('/');
    const heldKey = keyOf(watch.copy);
    await watch.check(need, {
      client,
      store,
      drafts,
      signal,
      startedMs: this.#startedMs,
      isOverdue: stored[url] !== undefined,
      isHopeless: (this.#unanswered.get(origin) ?? 0) >= UNANSWERED_LIMIT,
      bitsPerSecond: isUrgent ? undefined : need.caching.bitsPerSecond,
      onProgress: (fraction) => this.#progress.advance(url, fraction),
    });
    this.#unanswered.set(origin, watch.isUnanswered ? (this.#unanswered.get(origin) ?? 0) + 1 : 0);
    this.#hasReplaced ||= heldKey !== undefined && heldKey !== keyOf(watch.copy);
    this.files[url] = watch.file;
  }

  /** The first failure stops the others. Nothing is still writing when it rejects. */
  async #each(needs: readonly Need[], work: (need: Need, signal: AbortSignal) => Promise<void>): Promise<void> {
    const stop = new AbortController();
    const signal = AbortSignal.any([this.#options.signal, stop.signal]);
    await pLimit(DOWNLOADS_AT_ONCE).map(needs, async (need) => {
      if (!signal.aborted) await work(need, signal).catch((error) => stop.abort(error));
    });
    signal.throwIfAborted();
  }
}
