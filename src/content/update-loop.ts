import type { ReleaseFiles } from '../offline/release.ts';
import { StorageError, type Store } from '../offline/store.ts';
import { sleep } from '../shared/clock.ts';
import type { PlaylistPoller } from './playlist-poller.ts';
import type { ContentOptions } from './ports.ts';
import type { ReleaseSwitcher } from './release-switcher.ts';
import type { StorageSelector } from './storage-selector.ts';
import { survivingBugs } from './survive-bugs.ts';
import type { ParsedPlaylist } from './update/needed-files.ts';
import type { DownloadProgress } from './update/progress.ts';
import type { UpdateJob } from './update/release-updater.ts';
import { isSamePlaylist } from './update/sameness.ts';
import { UpdateFaults } from './update-faults.ts';

/** Without this limit, a server that never gives the same playlist twice would let no download finish. */
const MAX_INTERRUPTIONS = 3;

type PlaylistProvider = Pick<PlaylistPoller, 'latest' | 'checkedAtMs' | 'confirm'>;

/**
 * Runs one update at a time for the latest playlist, and hands each release to the switcher. An update runs after each
 * poll, when a file is due sooner than that, and when a stored file would not play. Fires `progress`.
 */
export class UpdateLoop extends EventTarget {
  /** The progress of the download that the screen is waiting for, if there is one. */
  progress: DownloadProgress | undefined;

  readonly #poller: PlaylistProvider;
  readonly #storage: StorageSelector;
  readonly #switcher: ReleaseSwitcher;
  readonly #options: ContentOptions;
  readonly #faults: UpdateFaults;
  readonly #wakeOn = { target: new EventTarget(), type: 'wake' };
  #isRequested = false;
  #running: { readonly parsed: ParsedPlaylist; readonly stop: AbortController } | undefined;
  #interruptions = 0;
  #withheld: ReleaseFiles = {};
  #suspectUrls = new Set<string>();

  constructor(poller: PlaylistProvider, storage: StorageSelector, switcher: ReleaseSwitcher, options: ContentOptions) {
    super();
    this.#poller = poller;
    this.#storage = storage;
    this.#switcher = switcher;
    this.#options = options;
    this.#faults = new UpdateFaults(options.faults);
    switcher.addEventListener('playability', () => this.#recheckNewSuspects());
    options.signal.addEventListener('abort', () => this.#running?.stop.abort());
  }

  /** Asks for an update as soon as possible. One that is running for an outdated playlist is interrupted. */
  request(): void {
    const running = this.#running;
    const isOutdated = running && !this.#isLatest(running.parsed);
    if (isOutdated && this.#interruptions++ < MAX_INTERRUPTIONS) running.stop.abort();
    this.#wake();
  }

  /** Goes on until the signal aborts, and then rejects. */
  async run(): Promise<never> {
    const { clock, signal } = this.#options;
    for (let againAtMs = Infinity; ; ) {
      if (!this.#isRequested) await sleep(clock, Math.ceil(againAtMs - clock.monotonicMs()), signal, this.#wakeOn);
      signal.throwIfAborted();
      this.#isRequested = false;
      const parsed = this.#poller.latest;
      if (!parsed) continue;
      againAtMs = (await survivingBugs(this.#options, 'updating the release', () => this.#update(parsed))) ?? Infinity;
      if (!this.#isLatest(parsed)) this.#isRequested = true;
    }
  }

  /** Resolves to the time at which the next update is due at the latest, or to undefined if it was interrupted. */
  async #update(parsed: ParsedPlaylist): Promise<number | undefined> {
    const stop = new AbortController();
    this.#running = { parsed, stop };
    try {
      const { outcome, store } = await this.#updateWorkingStore(parsed, stop.signal);
      this.#interruptions = 0;
      this.#faults.show(outcome, parsed, this.#switcher.release);
      const { release, withheld, againAtMs } = outcome;
      // The next update need not wait for the end of the item that is on the screen.
      if (release) {
        const isAsPolled = isSamePlaylist(release.playlist, parsed.playlist);
        const document = (!isAsPolled && this.#switcher.document) || parsed.document;
        this.#withheld = withheld;
        const show = async () => {
          await this.#switcher.show(release, document, store, withheld);
          if (outcome.mayFreeRoom) this.#wake();
        };
        void survivingBugs(this.#options, 'switching to a release', show);
      }
      return againAtMs;
    } catch (error) {
      if (!stop.signal.aborted) throw error;
      return undefined;
    } finally {
      this.#running = undefined;
      this.#setProgress(undefined);
    }
  }

  /** If the browser's storage fails or has no room, the update is run again in memory. */
  async #updateWorkingStore(parsed: ParsedPlaylist, signal: AbortSignal) {
    for (let tries = 1; ; tries++) {
      const { updater } = this.#storage;
      const { store } = updater;
      const job = this.#jobFor(parsed, store, signal);
      try {
        const outcome = await updater.run(job);
        if (!store.isDurable || this.#storage.acceptDurableOutcome(outcome)) return { outcome, store };
      } catch (error) {
        if (!(error instanceof StorageError) || !store.isDurable) throw error;
        // One failure is no reason to download everything again, unless the screen is waiting.
        if (job.isUrgent || tries > 1) this.#storage.fallBackToMemory(error.message);
      }
    }
  }

  #jobFor(parsed: ParsedPlaylist, store: Store, signal: AbortSignal): UpdateJob {
    const switcher = this.#switcher;
    const onProgress = (progress: DownloadProgress) => this.#setProgress(progress);
    return {
      ...parsed,
      signal,
      playing: switcher.release,
      inUse: switcher.filesInUse,
      isUrgent: switcher.isEmpty,
      observer: switcher.release ? undefined : { ...switcher.observeFirstDownload(parsed, store), onProgress },
      nowEpochMs: () => this.#options.timeOfDay.trustedEpochMs,
      showRemains: (remains) => switcher.show(remains, switcher.document ?? parsed.document, store, this.#withheld),
      isUnconfirmed: this.#poller.checkedAtMs === undefined,
      pollAgain: () => this.#poller.confirm(parsed),
    };
  }

  /** A stored file that would not play may be damaged, and the server may have a good copy. */
  #recheckNewSuspects(): void {
    const { suspectUrls } = this.#switcher;
    const fresh = suspectUrls.filter((url) => !this.#suspectUrls.has(url));
    this.#suspectUrls = new Set(suspectUrls);
    for (const url of fresh) this.#storage.updater.suspect(url);
    if (fresh.length > 0) this.#wake();
  }

  #isLatest({ document }: ParsedPlaylist): boolean {
    return document === this.#poller.latest?.document;
  }

  #wake(): void {
    this.#isRequested = true;
    this.#wakeOn.target.dispatchEvent(new Event(this.#wakeOn.type));
  }

  #setProgress(progress: DownloadProgress | undefined): void {
    this.progress = progress;
    this.dispatchEvent(new Event('progress'));
  }
}
