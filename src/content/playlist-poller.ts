import type { HttpClient } from '../offline/http-client.ts';
import type { Playlist } from '../offline/release.ts';
import { RemotePlaylist } from '../offline/remote-playlist.ts';
import { RequestError, type RequestOptions, request } from '../offline/request.ts';
import { readPlaylist } from '../smil/read.ts';
import type { ContentOptions, ReleaseScreen } from './ports.ts';
import type { PollResult } from './update/hold-back.ts';
import type { ParsedPlaylist } from './update/needed-files.ts';
import { isSamePlaylist, newSignaturesIn } from './update/sameness.ts';

const TIME_REQUEST_TIMEOUT_MS = 2000;

interface PlaylistPollerOptions extends ContentOptions {
  /** Sees the headers of every answer. */
  onHeaders(headers: Headers): void;
}

/** Fetches and parses the playlist. Owns the faults `playlist/unreachable` and `playlist/unreadable`. */
export class PlaylistPoller {
  /** The newest playlist that could be read. Neither a bad answer nor one that plays the same replaces it. */
  latest: ParsedPlaylist | undefined;
  /** When the server last gave a good answer. */
  checkedAtMs: number | undefined;

  readonly #url: string;
  readonly #remote: RemotePlaylist;
  readonly #requestOptions: RequestOptions;
  readonly #screen: Pick<ReleaseScreen, 'environment'>;
  readonly #options: ContentOptions;
  /** The last good answer, whose validators are sent with the next request. */
  #answer: Playlist | undefined;
  #polling: Promise<PollResult> | undefined;
  #lastResult: PollResult | undefined;
  /** How many regular polls there have been since `confirm` was last called. */
  #pollsSinceConfirm = Infinity;

  constructor(
    url: string,
    client: HttpClient,
    screen: Pick<ReleaseScreen, 'environment'>,
    options: PlaylistPollerOptions,
  ) {
    const { clock, signal, onHeaders } = options;
    this.#url = url;
    this.#remote = new RemotePlaylist(url);
    this.#requestOptions = { client, clock, signal, onHeaders };
    this.#screen = screen;
    this.#options = options;
  }

  /** Makes a stored playlist the latest one. Resolves to undefined, with a fault, if it cannot be read. */
  async startFrom(playlist: Playlist): Promise<ParsedPlaylist | undefined> {
    const parsed = await this.#parse(playlist);
    if (parsed) this.#accept(parsed, playlist);
    return parsed;
  }

  poll(): Promise<PollResult> {
    this.#pollsSinceConfirm++;
    return this.#sharedPoll();
  }

  /**
   * Finds out whether this is still the server's playlist. The server is asked out of turn only after a whole interval
   * without such a question, so one whose files change at every check is polled no faster for it.
   */
  async confirm({ document }: ParsedPlaylist): Promise<PollResult> {
    const mayAsk = this.#pollsSinceConfirm > 1 && this.#lastResult !== 'failed';
    this.#pollsSinceConfirm = 0;
    const result = mayAsk ? await this.#sharedPoll() : this.#lastResult;
    if (this.latest?.document !== document) return 'changed';
    return result === 'failed' ? result : 'same';
  }

  /** Calls that overlap share one request, so that an old answer never overtakes a newer one. */
  #sharedPoll(): Promise<PollResult> {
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

  async #poll(): Promise<PollResult> {
    const { timeOfDay, faults, log } = this.#options;
    const { latest } = this;
    try {
      const timeoutMs = latest?.document.refresh.timeoutMs;
      const playlist = await this.#remote.fetch(this.#answer, { ...this.#requestOptions, timeoutMs });
      faults.withdraw('playlist/unreachable');
      if (timeOfDay.trustedEpochMs === undefined) await this.#learnTimeFromOwnServer();
      const parsed = await this.#read(playlist);
      if (!parsed) return 'failed';
      const isSame = parsed.document === latest?.document;

      log.debug(`Polled ${this.#url}: the playlist is ${isSame ? 'unchanged' : 'new'}.`);
      this.#accept(parsed, playlist);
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

  /** Resolves to the latest playlist again if the answer plays the same, and then learns the answer's signatures. */
  async #read(answer: Playlist): Promise<ParsedPlaylist | undefined> {
    const { latest } = this;
    const { addresses } = this.#requestOptions.client;
    if (latest && answer === this.#answer) return latest;
    const signatures = latest && (await newSignaturesIn(answer, latest.playlist, this.#options.settings.dialect));
    if (!latest || !signatures) {
      const parsed = await this.#parse(answer);
      if (parsed) addresses.clear();
      return parsed;
    }
    addresses.renew('latest', signatures);
    // The old validators stay with the old bytes, so that after a restart the server sends its signatures again.
    return isSamePlaylist(latest.playlist, answer) ? { ...latest, playlist: answer } : latest;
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

  #accept(parsed: ParsedPlaylist, answer: Playlist): void {
    this.latest = parsed;
    this.#answer = answer;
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
