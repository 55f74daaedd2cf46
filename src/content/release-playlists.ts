import type { Playlist } from '../offline/release.ts';
import type { Fault } from '../shared/faults.ts';
import type { Environment } from '../smil/content-control.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { nestPlaylists } from '../smil/nesting.ts';
import { type ReadResult, readPlaylist } from '../smil/read.ts';
import { isMisread } from '../smil/sources.ts';
import type { PlayableFiles } from './playable-files.ts';

export interface ReadingOptions {
  readonly dialect: Dialect | undefined;
  readonly environment: Environment;
}

/** Reads the playlists of one release into documents that can be played. */
export class ReleasePlaylists {
  readonly files: PlayableFiles;
  readonly #main: Playlist;
  /** The nested playlists that were not stored when a document needed them. */
  readonly #absentUrls = new Set<string>();

  constructor(main: Playlist, files: PlayableFiles) {
    this.#main = main;
    this.files = files;
  }

  get mainUrl(): string {
    return this.#main.url;
  }

  /**
   * The playlist at this address, with those that it nests put in. Undefined, with a fault, if it cannot be played.
   * Give `known` to save parsing a playlist that has just been parsed.
   */
  async documentOf(url: string, reading: ReadingOptions, known?: Document): Promise<Document | undefined> {
    const isKnown = known && !isMisread(known, this.#factsOf);
    const result = isKnown ? { document: known, diagnostics: [] } : await this.#read(url, reading);
    const { document: outer, diagnostics = [] } = result ?? {};
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) this.files.reject(url, new Error(`on its line ${error.line}: ${error.message}`));
    if (!outer) return undefined;

    const { document, diagnostics: skipped } = await nestPlaylists(outer, url, (inner) => this.#read(inner, reading));
    const faults = skipped.map(
      ({ src, message, line, column }): Fault => ({ code: 'media/decode-failed', message, src, line, column }),
    );
    this.files.setDocument(document, faults);
    return document;
  }

  /** Whether files have arrived since the document was read that would make it read differently. */
  hasOutgrown(document: Document): boolean {
    return isMisread(document, this.#factsOf) || [...this.#absentUrls].some(this.#factsOf);
  }

  readonly #factsOf = (url: string) => this.files.contents.storedFactsOf(url);

  async #read(url: string, { dialect, environment }: ReadingOptions): Promise<ReadResult | undefined> {
    const playlist = url === this.#main.url ? this.#main : await this.#open(url);
    return (
      playlist && readPlaylist(playlist.bytes, { url: playlist.url, dialect, environment, factsOf: this.#factsOf })
    );
  }

  async #open(url: string): Promise<Playlist | undefined> {
    if (this.#factsOf(url)) this.#absentUrls.delete(url);
    else this.#absentUrls.add(url);
    return this.files.contents.playlistAt(url).catch((error) => void this.files.reject(url, error));
  }
}
