import { type Disk, diskOf } from '../offline/disk.ts';
import { durableStore } from '../offline/durable-store.ts';
import type { HttpClient } from '../offline/http-client.ts';
import { isStored, type Release } from '../offline/release.ts';
import { memoryStore, StorageError, type Store } from '../offline/store.ts';
import { type BackoffPolicy, backoffMs } from '../shared/backoff.ts';
import type { ContentOptions } from './ports.ts';
import { ReleaseUpdater, type UpdateOutcome } from './update/release-updater.ts';

/** How long memory is used before the browser's storage is tried again. */
const STORAGE_RETRY: BackoffPolicy = { firstMs: 300_000, longestMs: 86_400_000 };
const NOTE_PLAYED_EVERY_MS = 3_600_000;
/** Files that do not fit in storage are downloaded into memory instead only if they add up to no more than this. */
const MAX_MEMORY_BYTES = 512 * 1024 * 1024;

/** Chromium gives its quota as what is used and this much, whatever the disk has. */
const NOMINAL_FREE_BYTES = 10 * 2 ** 30;
/** The status follows a disk in steps of this share of it, since its figure changes all the time. */
const DISK_STEP = 0.01;

export interface StorageStatus {
  /** Under `placard play` on the screen's own machine these are the whole disk's, and elsewhere the browser's. */
  readonly usageBytes: number;
  readonly quotaBytes: number;
  /** The browser has made the quota up, so it does not tell how full the storage is. */
  readonly isQuotaNominal: boolean;
  /** The browser has promised not to evict it when the disk runs short. */
  readonly isPersistent: boolean;
}

type StorageSelectorOptions = Pick<ContentOptions, 'clock' | 'faults' | 'log'>;

/**
 * Chooses where releases go: to the browser's storage, or to memory for as long as that fails. Owns the fault
 * `storage/unavailable`, and fires `change` when `status` changes.
 */
export class StorageSelector extends EventTarget {
  /** Undefined where the browser does not say. */
  status: StorageStatus | undefined;

  readonly #client: HttpClient;
  readonly #options: StorageSelectorOptions;
  readonly #durable: ReleaseUpdater;
  #inMemory: ReleaseUpdater | undefined;
  #disk: Disk | undefined;
  #failures = 0;
  /** These two are on the monotonic clock. */
  #retryDurableAtMs = 0;
  #notedPlayedAtMs = -Infinity;
  #hasAskedToPersist = false;

  constructor(playlistUrl: string, client: HttpClient, options: StorageSelectorOptions) {
    super();
    this.#client = client;
    this.#options = options;
    this.#durable = new ReleaseUpdater(durableStore(playlistUrl, options.clock), client, options.clock);
  }

  /** The updater of the store that the next update goes to. */
  get updater(): ReleaseUpdater {
    const isRetryDue = this.#options.clock.monotonicMs() >= this.#retryDurableAtMs;
    return this.#inMemory && !isRetryDue ? this.#inMemory : this.#durable;
  }

  /** The releases that an earlier start has stored, the best first. */
  async storedReleases(): Promise<{ store: Store; releases: Release[] }> {
    const { store } = this.#durable;
    try {
      const releases = await store.releases();
      if (releases.length > 0) this.#returnToDurable();
      return { store, releases };
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      this.fallBackToMemory(error.message);
      return { store, releases: [] };
    }
  }

  /** Takes the outcome of an update in the browser's storage. Returns false if it should be run again in memory. */
  acceptDurableOutcome({ release, shortOfBytes = Infinity }: UpdateOutcome): boolean {
    if (!release || shortOfBytes > MAX_MEMORY_BYTES) {
      this.#returnToDurable();
      return true;
    }
    const [reason = 'there is no room'] = Object.entries(release.files).flatMap(([url, file]) =>
      !isStored(file) && file.failure === 'no-room' ? `${url}: ${file.reason}` : [],
    );
    this.fallBackToMemory(reason);
    return false;
  }

  fallBackToMemory(reason: string): void {
    const { clock, faults } = this.#options;
    const message = `Playing from the network, since nothing can be stored: ${reason}`;
    faults.report({ code: 'storage/unavailable', message });
    this.#inMemory ??= new ReleaseUpdater(memoryStore(clock), this.#client, clock);
    this.#retryDurableAtMs = clock.monotonicMs() + backoffMs(STORAGE_RETRY, ++this.#failures);
  }

  async lastPlayedMs(): Promise<number | undefined> {
    return Number(await this.#durable.store.readNote('played')) || undefined;
  }

  /** Notes, once an hour, that the playlist is still played. That keeps its release from being evicted. */
  notePlayed(nowEpochMs: number): void {
    const nowMs = this.#options.clock.monotonicMs();
    if (nowMs - this.#notedPlayedAtMs < NOTE_PLAYED_EVERY_MS) return;
    this.#notedPlayedAtMs = nowMs;
    void this.#durable.store.writeNote('played', nowEpochMs);
    void this.measure();
  }

  /** Learns the disk's figures from an answer of `placard play`. */
  noteDisk(headers: Headers): void {
    const disk = diskOf(headers);
    if (!disk || Math.abs(disk.freeBytes - (this.#disk?.freeBytes ?? Infinity)) < disk.totalBytes * DISK_STEP) return;
    this.#disk = disk;
    void this.measure();
  }

  /** Brings `status` up to date. The first call also asks the browser to make the storage persistent. */
  async measure(): Promise<void> {
    const { log } = this.#options;
    try {
      const { storage } = navigator;
      if (!this.#hasAskedToPersist) {
        this.#hasAskedToPersist = true;
        // This is not awaited, because some browsers ask the user first, and nobody is there to answer.
        storage.persist().then(
          () => this.measure(),
          (error) => log.debug('The browser refused to make its storage persistent.', error),
        );
      }
      const [{ usage = 0, quota = 0 }, isPersistent] = await Promise.all([storage.estimate(), storage.persisted()]);
      const disk = this.#disk;
      this.status = disk
        ? {
            usageBytes: disk.totalBytes - disk.freeBytes,
            quotaBytes: disk.totalBytes,
            isQuotaNominal: false,
            isPersistent,
          }
        : { usageBytes: usage, quotaBytes: quota, isQuotaNominal: quota - usage === NOMINAL_FREE_BYTES, isPersistent };
    } catch (error) {
      log.debug('The browser does not say how much storage is used.', error);
      this.status = undefined;
    }
    this.dispatchEvent(new Event('change'));
  }

  #returnToDurable(): void {
    this.#options.faults.withdraw('storage/unavailable');
    this.#inMemory = undefined;
    this.#failures = 0;
  }
}
