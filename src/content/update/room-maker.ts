// Gets a new release into a store that has room for it, but not for the old one beside it.

import { FREED_ROOM_LAG_MS } from '../../offline/download.ts';
import { type FailedFile, isStored, keyOf, type Release, type StoredFile } from '../../offline/release.ts';
import { sleep } from '../../shared/clock.ts';
import type { DownloadContext } from './file-fetcher.ts';
import type { FileTracker } from './file-tracker.ts';
import { urlsLostBy } from './hold-back.ts';
import { isPlaylist } from './needed-files.ts';
import type { CandidateRelease } from './release-builder.ts';

const FREED: FailedFile = { failure: 'no-room', reason: 'it was deleted to make room for the new release' };

interface RoomJob {
  readonly signal: AbortSignal;
  /** Takes a file off the screen and out of the stored record, by making what remains of the release current. */
  makeCurrent(remains: Release): Promise<void>;
}

export interface RoomOutcome {
  /** The old release without the files that were freed. */
  readonly remains: Release;
  /** Its last file is in the way, so the new release must take over the screen before the rest of it can come. */
  readonly mustTakeOver: boolean;
}

/** Frees the files of the release that is playing, one at a time, and downloads the new release's in their place. */
export class RoomMaker {
  readonly #context: DownloadContext;
  /** The failed downloads for which it last found that freeing would not help. It waits for them to be tried again. */
  #hopelessAt: string | undefined;

  constructor(context: DownloadContext) {
    this.#context = context;
  }

  /** Frees nothing, and resolves to undefined, unless the server answers for every new file and all of them would fit. */
  async run(candidate: CandidateRelease, old: Release, job: RoomJob): Promise<RoomOutcome | undefined> {
    const { signal } = job;
    const unfit = [...candidate.trackers.values()].filter(({ lack }) => lack);
    if (unfit.length === 0) return undefined;
    await this.#discardWithdrawnDownloads(candidate);
    const doomed = filesOutdatedBy(candidate, old);
    const isOnlyRoomLacking = urlsLostBy(candidate, old).every((url) => candidate.trackers.get(url)?.lack);
    const attempt = unfit.map(({ dueAtMs }) => dueAtMs).join();
    if (doomed.length === 0 || !isOnlyRoomLacking || attempt === this.#hopelessAt) return undefined;

    for (const tracker of unfit) if (!sizeOf(tracker) && !(await tracker.askForSize(signal))) return undefined;
    if (!(await this.#wouldFit(unfit, doomed, signal))) {
      this.#hopelessAt = attempt;
      return undefined;
    }
    for (const tracker of unfit) if (!(await tracker.askForSize(signal))) return undefined;
    return this.#exchange(candidate, old, doomed, job);
  }

  /** What was begun for a playlist that never played would otherwise stay until a release goes ahead. */
  async #discardWithdrawnDownloads({ trackers }: CandidateRelease): Promise<void> {
    const { partials } = this.#context;
    for (const url of partials.urls) if (!trackers.has(url)) await partials.discard(url);
  }

  /** Browsers overstate their free space, so unless the disk's is known, it is measured by a trial write. */
  async #wouldFit(unfit: readonly FileTracker[], doomed: readonly StoredFile[], signal: AbortSignal): Promise<boolean> {
    const { store, clock } = this.#context;
    const shortBytes = sum(unfit.map(sizeOf)) - sum(doomed.map(({ sizeBytes }) => sizeBytes));
    if (shortBytes <= 0) return true;
    if (unfit.some(({ lack }) => (lack?.freeBytes ?? Infinity) < shortBytes)) return false;
    await sleep(clock, FREED_ROOM_LAG_MS, signal);
    return store.bodies.hasRoomFor(shortBytes, signal);
  }

  async #exchange(candidate: CandidateRelease, old: Release, doomed: StoredFile[], job: RoomJob): Promise<RoomOutcome> {
    const trackers = [...candidate.trackers.values()];
    const oldKeys = new Set(Object.values(old.files).map(keyOf));
    const hasNewFile = () => trackers.some(({ copy }) => copy && !oldKeys.has(copy.key) && !isPlaylist(copy));
    // The last old file stays on the screen, if the new release has one to take its place.
    const mayFree = () => doomed.length > (hasNewFile() ? 1 : 0);
    let remains = old;
    let freedBytes = 0;

    for (const tracker of trackers.filter(({ lack }) => lack).sort((a, b) => sizeOf(a) - sizeOf(b))) {
      const sizeBytes = Math.max(1, sizeOf(tracker));
      while (tracker.lack) {
        const file = freedBytes < sizeBytes && mayFree() ? doomed.pop() : undefined;
        if (file) {
          remains = await this.#free(file, remains, job);
          for (const each of trackers) if (each.copy?.key === file.key) each.copy = undefined;
          freedBytes += file.sizeBytes;
          continue;
        }
        await this.#retry(tracker, job.signal);
        freedBytes = tracker.lack ? 0 : Math.max(0, freedBytes - sizeBytes);
        if (tracker.lack && !mayFree()) return { remains, mustTakeOver: hasNewFile() };
      }
      if (tracker.failure) break;
    }
    return { remains, mustTakeOver: false };
  }

  async #free({ key }: StoredFile, release: Release, job: RoomJob): Promise<Release> {
    job.signal.throwIfAborted();
    const files = Object.entries(release.files).map(([url, file]) => [url, keyOf(file) === key ? FREED : file]);
    const remains = { ...release, files: Object.fromEntries(files) };
    await job.makeCurrent(remains);
    await this.#context.store.bodies.delete(key);
    return remains;
  }

  async #retry(tracker: FileTracker, signal: AbortSignal): Promise<void> {
    await tracker.checkAgain(signal);
    if (!tracker.lack) return;
    await sleep(this.#context.clock, FREED_ROOM_LAG_MS, signal);
    await tracker.checkAgain(signal);
  }
}

/**
 * The old files that the new release does not need, in the reverse of the order to free them in: the largest goes first,
 * so that few do. A file whose replacement did not fit is among them. A nested playlist is not, since others go with it.
 */
function filesOutdatedBy({ trackers }: CandidateRelease, old: Release): StoredFile[] {
  const neededKeys = new Set([...trackers.values()].map(({ copy, lack }) => (lack ? undefined : copy?.key)));
  const files = Object.values(old.files).filter(isStored);
  return [...new Map(files.map((file) => [file.key, file])).values()]
    .filter((file) => !neededKeys.has(file.key) && !isPlaylist(file))
    .sort((a, b) => a.sizeBytes - b.sizeBytes);
}

function sizeOf({ lack }: FileTracker): number {
  return lack?.neededBytes ?? 0;
}

function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}
