// Keeps each widget's `localStorage` from one showing to the next, apart from all that is the player's.

import { createStore, del, get, set, update } from 'idb-keyval';
import { Items } from '../widget/storage.ts';

const MAX_WIDGETS = 32;
/** Storage has been known never to answer. */
const PATIENCE_MS = 2000;
const RECENT = 'recent';

const store = createStore('placard-widgets', 'storage');

/** The latest used come last. Showings of one widget share its entry, which also serves where nothing can be stored. */
const opened = new Map<string, Promise<WidgetStorage>>();

export function storageFor(url: string): Promise<WidgetStorage> {
  const storage = opened.get(url) ?? read(url).then((items) => new WidgetStorage(url, items));
  opened.delete(url);
  opened.set(url, storage);
  for (const old of [...opened.keys()].slice(0, -MAX_WIDGETS)) opened.delete(old);
  return storage;
}

export class WidgetStorage {
  readonly items: Items;
  readonly #url: string;
  #writing: Promise<unknown> = Promise.resolve();
  #isWriteDue = false;

  constructor(url: string, items: Items) {
    this.#url = url;
    this.items = items;
  }

  /** However fast the changes come, one write is under way and one is waiting. Resolves when this one is written. */
  change(key: string | null, value: string | null): Promise<unknown> {
    if (this.items.change(key, value) && !this.#isWriteDue) {
      this.#isWriteDue = true;
      this.#writing = this.#writing.then(() => this.#write()).catch(() => {});
    }
    return this.#writing;
  }

  async #write(): Promise<void> {
    this.#isWriteDue = false;
    await set(this.#url, [...this.items], store);
    let evicted: string[] = [];
    const withThisLast = (urls: string[] = []) => {
      const all = [...urls.filter((url) => url !== this.#url), this.#url];
      evicted = all.slice(0, -MAX_WIDGETS);
      return all.slice(-MAX_WIDGETS);
    };
    await update(RECENT, withThisLast, store);
    for (const url of evicted) await del(url, store);
  }
}

async function read(url: string): Promise<Items> {
  try {
    const overdue = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
    return new Items(await Promise.race([get(url, store), overdue]));
  } catch {
    return new Items();
  }
}
