// Stores each widget's `localStorage` between showings, in a database separate from the player's.

import type { Clock } from '../shared/clock.ts';
import { IndexedDbTable } from '../shared/indexed-db-table.ts';
import type { Log } from '../shared/log.ts';
import { StorageItems } from '../widget/storage.ts';

const MAX_WIDGETS = 32;
/** IndexedDB sometimes never answers. */
const READ_TIMEOUT_MS = 2000;
const RECENT_URLS_KEY = 'recent';

const store = new IndexedDbTable('placard-widgets', 'storage');

/**
 * By URL, the most recently used last. All showings of a widget share its entry, so it works even without IndexedDB.
 */
const opened = new Map<string, Promise<WidgetStorage>>();

export function storageFor(url: string, clock: Clock, log: Log): Promise<WidgetStorage> {
  const storage = opened.get(url) ?? read(url, clock, log).then((items) => new WidgetStorage(url, items, log));
  opened.delete(url);
  opened.set(url, storage);
  for (const old of [...opened.keys()].slice(0, -MAX_WIDGETS)) opened.delete(old);
  return storage;
}

export class WidgetStorage {
  readonly items: StorageItems;
  readonly #url: string;
  readonly #log: Log;
  #writing: Promise<unknown> = Promise.resolve();
  #isWriteDue = false;

  constructor(url: string, items: StorageItems, log: Log) {
    this.#log = log;
    this.#url = url;
    this.items = items;
  }

  /** Resolves when the change is stored. However fast changes come, at most one write runs and one waits. */
  change(key: string | null, value: string | null): Promise<unknown> {
    if (this.items.change(key, value) && !this.#isWriteDue) {
      this.#isWriteDue = true;
      this.#writing = this.#writing
        .then(() => this.#write())
        .catch((error) => this.#log.warn(`Could not save the storage of the widget ${this.#url}.`, error));
    }
    return this.#writing;
  }

  async #write(): Promise<void> {
    this.#isWriteDue = false;
    await store.set(this.#url, [...this.items]);
    let evicted: string[] = [];
    const withThisLast = (urls: string[] = []) => {
      const all = [...urls.filter((url) => url !== this.#url), this.#url];
      evicted = all.slice(0, -MAX_WIDGETS);
      return all.slice(-MAX_WIDGETS);
    };
    await store.update(RECENT_URLS_KEY, withThisLast);
    for (const url of evicted) await store.delete(url);
  }
}

async function read(url: string, clock: Clock, log: Log): Promise<StorageItems> {
  try {
    const timeout = new Promise<undefined>((resolve) => clock.after(READ_TIMEOUT_MS, () => resolve(undefined)));
    return new StorageItems(await Promise.race([store.get<[string, string][]>(url), timeout]));
  } catch (error) {
    log.warn(`Could not read the storage of the widget ${url}, so it starts empty.`, error);
    return new StorageItems();
  }
}
