import type { AddressChanges } from '../smil/compare.ts';

/**
 * A playlist whose files have only been signed anew is not replaced, so its addresses grow old. This holds the newest
 * signed address of each, which is the one to ask the server for.
 */
export class NewestAddresses {
  readonly #byPlaylist = new Map<string, AddressChanges>();

  of(url: string): string {
    for (const changes of this.#byPlaylist.values()) {
      const newest = changes.get(url);
      if (newest) return newest;
    }
    return url;
  }

  /** Replaces what is known under this name, which stands for one playlist. */
  renew(name: string, changes: AddressChanges | undefined): void {
    if (changes) this.#byPlaylist.set(name, changes);
    else this.#byPlaylist.delete(name);
  }

  clear(): void {
    this.#byPlaylist.clear();
  }
}
