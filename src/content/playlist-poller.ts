import type { HttpClient } from '../offline/client.ts';
import { PlaylistSource } from '../offline/playlist-source.ts';
import { isSamePlaylist, type Playlist } from '../offline/release.ts';
import { RequestError, request } from '../offline/request.ts';
import type { FaultList } from '../shared/faults.ts';
import type { Environment } from '../smil/content-control.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { readPlaylist } from '../smil/read.ts';
import type { CorrectedClock } from '../sync/corrected-clock.ts';

const TIME_TIMEOUT_MS = 2000;

/** A playlist that can be played. */
export interface Edition {
  readonly playlist: Playlist;
  readonly document: Document;
}

export interface PlaylistWatchOptions {
  readonly client: HttpClient;
  readonly clock: CorrectedClock;
  readonly dialect: Dialect | undefined;
  readonly faults: FaultList;
  readonly signal: AbortSignal;
  /** What test attributes are compared with now. */
  environment(): Environment;
}

export type PollResult = 'same' | 'changed' | 'failed';

/** Knows the newest playlist that could be read. No bad answer changes that. */
export class PlaylistWatch {
  latest: Edition | undefined;
  /** When the server last gave a good answer. */
  checkedAtMs: number | undefined;

  readonly #url: string;
  readonly #options: PlaylistWatchOptions;
  readonly #source: PlaylistSource;
  #polling: Promise<PollResult> | undefined;
  #isFailing = false;

  constructor(url: string, options: PlaylistWatchOptions) {
    this.#url = url;
    this.#options = options;
    this.#source = new PlaylistSource(url);
  }

  /** Polls that overlap are one, so that an old answer never overtakes a newer. */
  poll(): Promise<PollResult> {
    this.#polling ??= this.#poll()
      .then((result) => {
        this.#isFailing = result === 'failed';
        return result;
      })
      .finally(() => {
        this.#polling = undefined;
      });
    return this.#polling;
  }

  /** Whether this is still the server's playlist. A server that has just failed is left in peace. */
  async confirm({ document }: Edition): Promise<PollResult> {
    const result = this.#isFailing ? 'failed' : await this.poll();
    return this.latest?.document === document ? result : 'changed';
  }

  /** Undefined, with a fault, for one that cannot be played. */
  async read(playlist: Playlist): Promise<Edition | undefined> {
    const { dialect, environment, faults } = this.#options;
    const options = { url: playlist.url, dialect, environment: environment() };
    const { document, diagnostics } = await readPlaylist(playlist.bytes, options);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) {
      const { line, column } = error;
      const message = `Line ${line}, column ${column}: ${error.message}`;
      faults.report({ code: 'playlist/unreadable', message, line, column });
    }
    return document && { playlist, document };
  }

  async #poll(): Promise<PollResult> {
    const { client, clock, faults, signal } = this.#options;
    const { latest } = this;
    try {
      const playlist = await this.#source.fetch(latest?.playlist, {
        client,
        signal,
        timeoutMs: latest?.document.refresh.timeoutMs,
        onHeaders: (headers) => clock.hearServer(headers),
      });
      faults.withdraw('playlist/unreachable');
      if (clock.trustedMs === undefined) await this.#askPageForTime();
      const isSame = latest && isSamePlaylist(latest.playlist, playlist);
      const edition = isSame ? { playlist, document: latest.document } : await this.read(playlist);
      if (!edition) return 'failed';

      faults.withdraw('playlist/unreadable');
      this.latest = edition;
      this.checkedAtMs = clock.now();
      return isSame ? 'same' : 'changed';
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      faults.report({ code: 'playlist/unreachable', message: `${this.#url} cannot be loaded: ${error.message}` });
      return 'failed';
    } finally {
      clock.review();
    }
  }

  /** Another origin's `Date` is mostly hidden from a page, but that of its own server never is. */
  async #askPageForTime(): Promise<void> {
    const { client, clock, signal } = this.#options;
    if (!client.isForeign(this.#url)) return;
    const onHeaders = (headers: Headers) => clock.hearServer(headers);
    const options = { client, signal, onHeaders, method: 'HEAD', timeoutMs: TIME_TIMEOUT_MS } as const;
    await request(location.href, options, async () => {}).catch(() => {});
  }
}
