// Every file that a release must hold, whatever its test attributes turn out to be while it plays.

import type { Dialect, Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import { readPlaylist } from '../smil/read.ts';
import { isFile, sourcesOf } from '../smil/sources.ts';
import type { Need } from './download.ts';
import { isStored, type Playlist, type ReleaseFiles, type StoredFile } from './release.ts';
import type { Store } from './store.ts';

/** Links can lead round the whole web. */
export const MAX_PLAYLIST_DEPTH = 8;
export const MAX_PLAYLISTS = 256;

/** What one playlist needs, and those that it names. Each is read once, however often it is asked. */
export class Needs {
  readonly playlist: Playlist;
  readonly #document: Document;
  #own: Need[] | undefined;
  /** By the key of a nested playlist's body. */
  #nested = new Map<string, Need[]>();

  /** `document` is the playlist as it is played now. */
  constructor(playlist: Playlist, document: Document) {
    this.playlist = playlist;
    this.#document = document;
  }

  /** Hands the playlist's files to `fetchAll`, then those of the playlists among them, and so on. Each comes once. */
  async follow(store: Store, fetchAll: (needs: Need[]) => Promise<ReleaseFiles>): Promise<void> {
    const seen = new Set<string>();
    const nested = new Map<string, Need[]>();
    this.#own ??= await this.#read(this.playlist, this.#document.dialect);

    for (let depth = 0, needs = this.#own; needs.length > 0; depth++) {
      const fresh = needs.filter(({ use: { source } }) => !seen.has(source.url) && seen.add(source.url));
      const files = await fetchAll(fresh);
      needs = [];
      for (const { use } of depth < MAX_PLAYLIST_DEPTH ? fresh : []) {
        const file = files[use.source.url];
        if (!isStored(file) || !isPlaylist(file, use.kind) || nested.size >= MAX_PLAYLISTS) continue;
        const inner = this.#nested.get(file.key) ?? (await this.#open(use.source.url, file, store));
        nested.set(file.key, inner);
        needs = needs.concat(inner);
      }
    }
    this.#nested = nested;
  }

  /** The files that only a branch which is not taken names, and those that are only prefetched. */
  spareUrls(): Set<string> {
    const played = sourcesOf(this.#document).filter(({ kind }) => kind !== 'prefetch');
    const urls = new Set(this.#own?.map(({ use }) => use.source.url));
    for (const { source } of played) urls.delete(source.url);
    return urls;
  }

  /** Whether anything would be seen or heard with only these files. */
  canPlayWith(files: ReleaseFiles): boolean {
    let canPlay = false;
    walk(this.#document.body, (element) => {
      if (element.type !== 'media') return;
      const file = element.source && files[element.source.url];
      canPlay ||= !file || isStored(file) || file.failure === 'unneeded';
    });
    return canPlay;
  }

  async #open(url: string, file: StoredFile, store: Store): Promise<Need[]> {
    const blob = await store.bodies.read(file.key);
    return blob ? this.#read({ url: file.finalUrl ?? url, bytes: new Uint8Array(await blob.arrayBuffer()) }) : [];
  }

  async #read({ url, bytes }: Playlist, dialect?: Dialect): Promise<Need[]> {
    const { document } = await readPlaylist(bytes, { url, dialect, environment: 'any' });
    if (!document) return [];
    const { refresh } = this.#document;
    return sourcesOf(document)
      .filter((use) => isFile(use) || (use.kind === 'page' && use.isGuess && use.source.url.startsWith('http')))
      .map((use) => ({ use, refresh, caching: document.refresh.files.get(use.source.url) ?? {} }));
  }
}

export function isPlaylist({ facts }: StoredFile, kind?: Need['use']['kind']): boolean {
  return kind === 'playlist' || facts.mimeType === 'application/smil+xml';
}
