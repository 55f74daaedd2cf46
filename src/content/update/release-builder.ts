import { isStored, keyOf, RELEASE_FORMAT, type Release, type ReleaseFiles } from '../../offline/release.ts';
import { isSameFile } from '../../smil/signatures.ts';
import { loadingScreenOf } from '../../smil/sources.ts';
import { CheckRound, type CheckRoundJob, type StoredState } from './check-round.ts';
import type { DownloadContext } from './file-fetcher.ts';
import { FileTracker } from './file-tracker.ts';
import { formerAddressesOf } from './former-addresses.ts';
import { type NeededFile, NeededFiles, type ParsedPlaylist } from './needed-files.ts';
import { isSamePlaylist } from './sameness.ts';

/** A release that has been downloaded as far as possible, and has not been made current. */
export interface CandidateRelease {
  readonly release: Release;
  /** By URL, the state of each of its files. */
  readonly trackers: ReadonlyMap<string, FileTracker>;
  /** How many files it would play, and those of them that it lacks. */
  readonly playedCount: number;
  readonly missingUrls: readonly string[];
  /** Without those files, nothing of it can be seen or heard. */
  readonly hasNothingToPlay: boolean;
}

/** Assembles a playlist's release from the files that are stored and those that it downloads beside them. */
export class ReleaseBuilder {
  readonly #context: DownloadContext;
  readonly #trackers = new Map<string, FileTracker>();
  #needed: NeededFiles | undefined;

  constructor(context: DownloadContext) {
    this.#context = context;
  }

  /** The bodies of the files that it has, including those that no release holds yet. */
  get heldKeys(): string[] {
    return [...this.#trackers.values()].flatMap(({ copy }) => keyOf(copy) ?? []);
  }

  async build(job: ParsedPlaylist & CheckRoundJob, stored: StoredState): Promise<CandidateRelease> {
    const needed = this.#neededFilesOf(job);
    const files = await this.#checkAll(needed, job, stored);
    for (const url of this.#trackers.keys()) if (!files[url]) this.#trackers.delete(url);

    const playedUrls = needed.playedAmong(files);
    const missingUrls = playedUrls.filter((url) => !isStored(files[url]));
    return {
      release: { format: RELEASE_FORMAT, playlist: job.playlist, files },
      trackers: this.#trackers,
      playedCount: playedUrls.length,
      missingUrls,
      hasNothingToPlay: missingUrls.length > 0 && !needed.canPlayWith(files),
    };
  }

  /** This file would not play, so its stored copy may be damaged. */
  suspect(url: string): void {
    this.#trackers.get(url)?.suspect();
  }

  /** Makes the next build start from the store's copies rather than its own. */
  forgetFiles(): void {
    this.#trackers.clear();
  }

  /** Returns whether there are any. */
  retryFilesThatDidNotFit(): boolean {
    const unfit = [...this.#trackers.values()].filter(({ lack }) => lack);
    for (const tracker of unfit) tracker.makeDue();
    return unfit.length > 0;
  }

  /** When the playlist has changed, its files become due whatever their intervals. */
  #neededFilesOf(parsed: ParsedPlaylist): NeededFiles {
    if (this.#needed && isSamePlaylist(this.#needed.playlist, parsed.playlist)) return this.#needed;
    for (const tracker of this.#trackers.values()) {
      if (!tracker.isInLongWait || tracker.failure?.failure === 'unneeded') tracker.makeDue();
    }
    this.#needed = new NeededFiles(parsed);
    return this.#needed;
  }

  async #checkAll(
    needed: NeededFiles,
    job: ParsedPlaylist & CheckRoundJob,
    stored: StoredState,
  ): Promise<ReleaseFiles> {
    const { store, clock } = this.#context;
    const currentFiles = { ...stored.currentFiles };
    const round = new CheckRound(job, { ...stored, currentFiles }, (url) => this.#trackerOf(url), clock.monotonicMs());
    const loadingScreen = job.observer?.onLoadingScreen ? loadingScreenOf(job.document) : [];
    const loadingScreenUrls = new Set(loadingScreen.map(({ url }) => url));
    const urls: string[] = [];
    const add = (level: readonly NeededFile[], firstUrls?: ReadonlySet<string>) => {
      for (const { use } of level) urls.push(use.source.url);
      Object.assign(currentFiles, this.#followAddresses(urls, stored.currentFiles));
      return round.add(level, firstUrls);
    };
    for await (const level of needed.levels(store, round.files)) await add(level, loadingScreenUrls);

    // A nested playlist that the second check found replaced may name more files.
    if (await round.recheckUnchanged()) {
      for await (const level of needed.levels(store, round.files)) {
        await add(level.filter(({ use }) => !round.files[use.source.url]));
      }
    }
    // The playlist's own order is kept, since addresses are paired by it.
    return Object.fromEntries(urls.map((url) => [url, this.#trackerOf(url).file]));
  }

  /**
   * Hands what is known of each file on from its former address to its new one. Returns the stored files that have only
   * been signed anew, under their new addresses.
   */
  #followAddresses(urls: readonly string[], storedFiles: ReleaseFiles): ReleaseFiles {
    const { partials } = this.#context;
    for (const [url, former] of formerAddressesOf(urls, this.#trackers.keys())) {
      const tracker = this.#trackerOf(former);
      tracker.moveTo(url);
      this.#trackers.delete(former);
      this.#trackers.set(url, tracker);
    }
    for (const [url, former] of formerAddressesOf(urls, partials.urls)) {
      if (isSameFile(former, url)) partials.move(former, url);
    }
    const signedAnew: Record<string, ReleaseFiles[string]> = {};
    for (const [url, former] of formerAddressesOf(urls, Object.keys(storedFiles))) {
      const file = storedFiles[former];
      if (file && isSameFile(former, url)) signedAnew[url] = file;
      else if (isStored(file)) this.#trackerOf(url).twin ??= file;
    }
    return signedAnew;
  }

  #trackerOf(url: string): FileTracker {
    const tracker = this.#trackers.get(url) ?? new FileTracker(url, this.#context);
    this.#trackers.set(url, tracker);
    return tracker;
  }
}
