import type { HttpClient } from '../offline/client.ts';
import { durableStore } from '../offline/durable-store.ts';
import { isStored, type Release } from '../offline/release.ts';
import { StorageError, type Store, volatileStore } from '../offline/store.ts';
import { type Job, type Outcome, Updater } from '../offline/update.ts';
import type { FaultList } from '../shared/faults.ts';

const FIRST_RETURN_MS = 300_000;
const LONGEST_RETURN_MS = 86_400_000;
const HOUR_MS = 3_600_000;
/** More than this is not fetched into memory for want of room in storage. */
const MAX_VOLATILE_BYTES = 512 * 1024 * 1024;

export interface StorageStatus {
  readonly usageBytes: number;
  readonly quotaBytes: number;
  /** The browser has promised not to evict it when the disk runs short. */
  readonly isPersistent: boolean;
}

/** Chooses where releases go: to the browser's storage, or to memory for as long as that fails. */
export class Depot {
  /** Undefined where the browser does not say. */
  status: StorageStatus | undefined;

  readonly #faults: FaultList;
  readonly #client: HttpClient;
  readonly #onChange: () => void;
  readonly #durable: Updater;
  #volatile: Updater | undefined;
  #failures = 0;
  /** On the monotonic clock, like the next. */
  #returnAtMs = 0;
  #stampedAtMs = -Infinity;
  #hasAskedToPersist = false;

  constructor(playlistUrl: string, client: HttpClient, faults: FaultList, onChange: () => void) {
    this.#faults = faults;
    this.#client = client;
    this.#onChange = onChange;
    this.#durable = new Updater(durableStore(playlistUrl), client);
  }

  /** The store that the next update goes to. */
  get store(): Store {
    return this.#updater.store;
  }

  /** What an earlier start has stored, the best first. */
  async recall(): Promise<{ store: Store; releases: Release[] }> {
    const { store } = this.#durable;
    try {
      const releases = await store.releases();
      if (releases.length > 0) this.#return();
      return { store, releases };
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      this.#giveUp(error.message);
      return { store, releases: [] };
    }
  }

  async lastPlayedMs(): Promise<number | undefined> {
    return Number(await this.#durable.store.readNote('played')) || undefined;
  }

  /** Notes, once an hour, that the playlist is still played: that keeps its release from being evicted. */
  stamp(nowMs: number): void {
    if (performance.now() - this.#stampedAtMs < HOUR_MS) return;
    this.#stampedAtMs = performance.now();
    void this.#durable.store.writeNote('played', nowMs);
    void this.measure();
  }

  suspect(url: string): void {
    this.#updater.suspect(url);
  }

  /** `jobFor` is asked once for each store that is tried. */
  async update(jobFor: (store: Store) => Job): Promise<Outcome & { readonly store: Store }> {
    for (let tries = 1; ; tries++) {
      const updater = this.#updater;
      const { store } = updater;
      const job = jobFor(store);
      try {
        const outcome = await updater.run(job);
        const { release, shortOfBytes = Infinity } = outcome;
        if (!store.isDurable) return { ...outcome, store };
        if (release && shortOfBytes <= MAX_VOLATILE_BYTES) {
          const misfits = Object.entries(release.files).flatMap(([url, file]) =>
            !isStored(file) && file.failure === 'no-room' ? `${url}: ${file.reason}` : [],
          );
          this.#giveUp(misfits[0] ?? 'there is no room');
          continue;
        }
        this.#return();
        return { ...outcome, store };
      } catch (error) {
        if (!(error instanceof StorageError) || !store.isDurable) throw error;
        // One failure is no reason to fetch everything again, unless the screen is waiting.
        if (job.isUrgent || tries > 1) this.#giveUp(error.message);
      }
    }
  }

  async measure(): Promise<void> {
    try {
      const { storage } = navigator;
      // Some browsers ask the user first, and nobody is there to answer.
      if (!this.#hasAskedToPersist)
        storage.persist().then(
          () => this.measure(),
          () => {},
        );
      this.#hasAskedToPersist = true;
      const [{ usage = 0, quota = 0 }, isPersistent] = await Promise.all([storage.estimate(), storage.persisted()]);
      this.status = { usageBytes: usage, quotaBytes: quota, isPersistent };
      this.#onChange();
    } catch {
      this.status = undefined;
    }
  }

  get #updater(): Updater {
    return this.#volatile && performance.now() < this.#returnAtMs ? this.#volatile : this.#durable;
  }

  #giveUp(reason: string): void {
    const message = `Playing from the network, since nothing can be stored: ${reason}`;
    this.#faults.report({ code: 'storage/unavailable', message });
    this.#volatile ??= new Updater(volatileStore(), this.#client);
    this.#returnAtMs = performance.now() + Math.min(FIRST_RETURN_MS * 2 ** this.#failures++, LONGEST_RETURN_MS);
  }

  #return(): void {
    this.#faults.withdraw('storage/unavailable');
    this.#volatile = undefined;
    this.#failures = 0;
  }
}
