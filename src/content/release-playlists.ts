import type { Playlist } from '../offline/release.ts';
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

/** The playlists of one release, read into documents that can be played. */
export class ReleasePlaylists {
  readonly library: PlayableFiles;
  readonly #main: Playlist;
  /** The nested playlists that a reading has had to do without. */
  readonly #lacking = new Set<string>();

  constructor(main: Playlist, library: PlayableFiles) {
    this.#main = main;
    this.library = library;
  }

  get mainUrl(): string {
    return this.#main.url;
  }

  /**
   * The playlist at this address with those that it nests. Undefined, with a fault, where it cannot be played.
   * `known` saves reading it, where that has just been done.
   */
  async documentOf(url: string, reading: ReadingOptions, known?: Document): Promise<Document | undefined> {
    const isKnown = known && !isMisread(known, this.#factsOf);
    const result = isKnown ? { document: known, diagnostics: [] } : await this.#read(url, reading);
    const { document: outer, diagnostics = [] } = result ?? {};
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) this.library.reject(url, new Error(`on its line ${error.line}: ${error.message}`));
    if (!outer) return undefined;

    const { document, diagnostics: skipped } = await nestPlaylists(outer, url, (inner) => this.#read(inner, reading));
    this.library.serve(document);
    for (const { src, message, line, column } of skipped) {
      this.library.faults.report({ code: 'media/decode-failed', message, src, line, column });
    }
    return document;
  }

  /** Whether files have arrived that would make another document of it. */
  hasOutgrown(document: Document): boolean {
    return isMisread(document, this.#factsOf) || [...this.#lacking].some(this.#factsOf);
  }

  readonly #factsOf = (url: string) => this.library.storedFactsOf(url);

  async #read(url: string, { dialect, environment }: ReadingOptions): Promise<ReadResult | undefined> {
    if (this.#factsOf(url)) this.#lacking.delete(url);
    else if (url !== this.#main.url) this.#lacking.add(url);
    const playlist = url === this.#main.url ? this.#main : await this.library.playlistAt(url);
    return (
      playlist && readPlaylist(playlist.bytes, { url: playlist.url, dialect, environment, factsOf: this.#factsOf })
    );
  }
}
