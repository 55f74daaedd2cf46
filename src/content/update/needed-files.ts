import { isStored, type Playlist, type ReleaseFiles, type StoredFile } from '../../offline/release.ts';
import type { ReadableStore } from '../../offline/store.ts';
import type { Caching } from '../../smil/caching.ts';
import type { Dialect, Document } from '../../smil/document.ts';
import { walk } from '../../smil/elements.ts';
import { readPlaylist } from '../../smil/read.ts';
import type { Refresh } from '../../smil/refresh.ts';
import { isFile, type SourceUse, sourcesOf } from '../../smil/sources.ts';

/** Without these limits, playlists that link to further playlists could lead round the whole web. */
export const MAX_PLAYLIST_DEPTH = 8;
const MAX_PLAYLISTS = 256;

/** A playlist that can be played, with the document that it was read into. */
export interface ParsedPlaylist {
  readonly playlist: Playlist;
  readonly document: Document;
}

/** A file that a playlist names, with the playlist's rules for keeping it up to date. */
export interface NeededFile {
  readonly use: SourceUse;
  readonly caching: Caching;
  readonly refresh: Refresh;
}

/**
 * Lists every file that a playlist's release must hold: those of all its branches, since test attributes may change
 * while it plays, and those of the playlists that it nests or links to. Each playlist is parsed only once.
 */
export class NeededFiles {
  readonly playlist: Playlist;
  readonly #document: Document;
  #own: NeededFile[] | undefined;
  #unplayed: ReadonlySet<string> | undefined;
  /** By the key of a nested playlist's body. */
  #nested = new Map<string, NeededFile[]>();

  constructor({ playlist, document }: ParsedPlaylist) {
    this.playlist = playlist;
    this.#document = document;
  }

  /**
   * Yields the playlist's own files, then the files of the playlists among them, and so on. Each URL comes once. The
   * caller fetches each level into `fetched` before it asks for the next.
   */
  async *levels(store: ReadableStore, fetched: ReleaseFiles): AsyncGenerator<NeededFile[]> {
    const seen = new Set<string>();
    const nested = new Map<string, NeededFile[]>();
    this.#own ??= await this.#filesOf(this.playlist, this.#document.dialect);

    for (let depth = 0, next = this.#own; next.length > 0; depth++) {
      const level = next.filter(({ use: { source } }) => !seen.has(source.url) && seen.add(source.url));
      yield level;
      next = [];
      for (const { use } of depth < MAX_PLAYLIST_DEPTH ? level : []) {
        const file = fetched[use.source.url];
        if (!isStored(file) || !isPlaylist(file, use.kind) || nested.size >= MAX_PLAYLISTS) continue;
        const inner = this.#nested.get(file.key) ?? (await this.#filesOfStored(use.source.url, file, store));
        nested.set(file.key, inner);
        next = next.concat(inner);
      }
    }
    this.#nested = nested;
  }

  /** The URLs of the files that are played if they are stored. A prefetch, or a branch that is not taken, is not. */
  playedAmong(files: ReleaseFiles): string[] {
    if (!this.#unplayed) {
      const unplayed = new Set(this.#own?.map(({ use }) => use.source.url));
      for (const { source, kind } of sourcesOf(this.#document)) if (kind !== 'prefetch') unplayed.delete(source.url);
      this.#unplayed = unplayed;
    }
    return Object.entries(files).flatMap(([url, file]) => {
      const isWanted = isStored(file) || (file.failure !== 'unneeded' && file.failure !== 'withheld');
      return isWanted && !this.#unplayed?.has(url) ? url : [];
    });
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

  async #filesOfStored(url: string, file: StoredFile, store: ReadableStore): Promise<NeededFile[]> {
    const blob = await store.bodies.read(file.key);
    return blob ? this.#filesOf(await asPlaylist(blob, file.finalUrl ?? url)) : [];
  }

  async #filesOf({ url, bytes }: Playlist, dialect?: Dialect): Promise<NeededFile[]> {
    const { document } = await readPlaylist(bytes, { url, dialect, environment: 'any' });
    if (!document) return [];
    const { refresh } = this.#document;
    return sourcesOf(document)
      .filter((use) => isFile(use) || (use.kind === 'page' && use.isGuess && use.source.url.startsWith('http')))
      .map((use) => ({ use, refresh, caching: document.refresh.files.get(use.source.url) ?? {} }));
  }
}

export async function asPlaylist(blob: Blob, url: string): Promise<Playlist> {
  return { url, bytes: new Uint8Array(await blob.arrayBuffer()) };
}

export function isPlaylist({ facts }: StoredFile, kind?: SourceUse['kind']): boolean {
  return kind === 'playlist' || facts.mimeType === 'application/smil+xml';
}
