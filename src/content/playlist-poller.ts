import type { HttpClient } from '../offline/http-client.ts';
import type { Playlist } from '../offline/release.ts';
import { RemotePlaylist } from '../offline/remote-playlist.ts';
import { RequestError, type RequestOptions, request } from '../offline/request.ts';
import { readPlaylist } from '../smil/read.ts';
import type { ContentOptions, ReleaseScreen } from './ports.ts';
import type { PollResult } from './update/hold-back.ts';
import type { ParsedPlaylist } from './update/needed-files.ts';
import { isSamePlaylist } from './update/sameness.ts';

const TIME_REQUEST_TIMEOUT_MS = 2000;

/** Fetches and parses the playlist. Owns the faults `playlist/unreachable` and `playlist/unreadable`. */
export class PlaylistPoller {
  /** The newest playlist that could be read. A bad answer never replaces it. */
  latest: ParsedPlaylist | undefined;
  /** When the server last gave a good answer. */
  checkedAtMs: number | undefined;

  readonly #url: string;
  readonly #remote: RemotePlaylist;
  readonly #requestOptions: RequestOptions;
  readonly #screen: Pick<ReleaseScreen, 'environment'>;
  readonly #options: ContentOptions;
  #polling: Promise<PollResult> | undefined;
  #lastResult: PollResult | undefined;

  constructor(url: string, client: HttpClient, screen: Pick<ReleaseScreen, 'environment'>, options: ContentOptions) {
    const { clock, timeOfDay, signal } = options;
    this.#url = url;
    this.#remote = new RemotePlaylist(url);
    this.#requestOptions = { client, clock, signal, onHeaders: (headers) => timeOfDay.noteServerDate(headers) };
    this.#screen = screen;
    this.#options = options;
  }

  /** Makes a stored playlist the latest one. Resolves to undefined, with a fault, if it cannot be read. */
  async startFrom(playlist: Playlist): Promise<ParsedPlaylist | undefined> {
    const parsed = await this.#parse(playlist);
    if (parsed) this.#accept(parsed);
    return parsed;
  }

  /** Calls that overlap share one request, so that an old answer never overtakes a newer one. */
  poll(): Promise<PollResult> {
    this.#polling ??= this.#poll()
      .then((result) => {
        this.#lastResult = result;
        return result;
      })
      .finally(() => {
        this.#polling = undefined;
      });
    return this.#polling;
  }

  /** Finds out whether this is still the server's playlist. A server whose last poll failed is not asked again. */
  async confirm({ document }: ParsedPlaylist): Promise<PollResult> {
    const result = this.#lastResult === 'failed' ? 'failed' : await this.poll();
    return this.latest?.document === document ? result : 'changed';
  }

  async #poll(): Promise<PollResult> {
    const { timeOfDay, faults, log } = this.#options;
    const { latest } = this;
    try {
      const timeoutMs = latest?.document.refresh.timeoutMs;
      const playlist = await this.#remote.fetch(latest?.playlist, { ...this.#requestOptions, timeoutMs });
      faults.withdraw('playlist/unreachable');
      if (timeOfDay.trustedEpochMs === undefined) await this.#learnTimeFromOwnServer();
      const isSame = latest && isSamePlaylist(latest.playlist, playlist);
      const parsed = isSame ? { playlist, document: latest.document } : await this.#parse(playlist);
      if (!parsed) return 'failed';

      log.debug(`Polled ${this.#url}: the playlist is ${isSame ? 'unchanged' : 'new'}.`);
      this.#accept(parsed);
      this.checkedAtMs = timeOfDay.epochMs();
      return isSame ? 'same' : 'changed';
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      faults.report({ code: 'playlist/unreachable', message: `${this.#url} cannot be loaded: ${error.message}` });
      return 'failed';
    } finally {
      timeOfDay.updateCorrection();
    }
  }

  async #parse(playlist: Playlist): Promise<ParsedPlaylist | undefined> {
    const { settings, faults } = this.#options;
    const options = { url: playlist.url, dialect: settings.dialect, environment: this.#screen.environment() };
    const { document, diagnostics } = await readPlaylist(playlist.bytes, options);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) {
      const { line, column } = error;
      const message = `Line ${line}, column ${column}: ${error.message}`;
      faults.report({ code: 'playlist/unreadable', message, line, column });
    }
    return document && { playlist, document };
  }

  #accept(parsed: ParsedPlaylist): void {
    this.latest = parsed;
    this.#options.faults.withdraw('playlist/unreadable');
  }

  /** CORS usually hides another origin's `Date` header, but that of the page's own server is always visible. */
  async #learnTimeFromOwnServer(): Promise<void> {
    if (!this.#requestOptions.client.isCrossOrigin(this.#url)) return;
    const options = { ...this.#requestOptions, method: 'HEAD', timeoutMs: TIME_REQUEST_TIMEOUT_MS } as const;
    await request(location.href, options, async () => {}).catch((error) => {
      if (!(error instanceof RequestError)) throw error;
    });
  }
}
