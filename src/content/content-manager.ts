import { pollDelayMs, retryDelayMs } from '../offline/backoff.ts';
import { HttpClient } from '../offline/client.ts';
import { pause } from '../offline/pause.ts';
import type { Progress } from '../offline/progress.ts';
import { type FailedFile, isSamePlaylist, isStored } from '../offline/release.ts';
import type { Outcome } from '../offline/update.ts';
import { agentOf, fillInIdentity, type Identity } from '../settings/identity.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { type FaultCode, messageOf } from '../shared/faults.ts';
import { DEFAULT_REFRESH } from '../smil/refresh.ts';
import type { Subscription } from '../smil/subscriptions.ts';
import type { PlayableFiles } from './playable-files.ts';
import { type Edition, PlaylistWatch, type PlaylistWatchOptions } from './playlist-poller.ts';
import { holdingsOf, type ReleaseFileInfo } from './release-file-info.ts';
import { Screen, type ScreenOptions } from './release-switcher.ts';
import { type ServerRequest, sendServerRequest } from './server-request.ts';
import { Depot, type StorageStatus } from './storage-selector.ts';

/** While the screen is empty, someone is probably waiting for it. */
const LONGEST_RETRY_WHILE_EMPTY_MS = 10_000;
/** The stored release gets the machine to itself until it is on the screen, but not for ever. */
const HEAD_START_MS = 3000;
/** A server that never gives the same playlist twice would otherwise let no download finish. */
const MAX_INTERRUPTIONS = 3;

export interface ContentManagerOptions extends ScreenOptions, Omit<PlaylistWatchOptions, 'client'> {
  readonly playlistUrl: string;
  readonly identity: Identity;
  /** Of a download that the screen is waiting for; undefined when there is none. */
  onProgress(progress: Progress | undefined): void;
  /** `status` may have changed. */
  onChange(): void;
}

export interface ContentStatus {
  /** The playlist's URL, without any credentials. */
  readonly playlist: string | null;
  /** The one that is playing, or about to. `storedAt` is in ISO 8601. */
  readonly release: { readonly storedAt: string | null; readonly files: number; readonly bytes: number } | null;
  /** When the server last gave a good playlist, in ISO 8601. */
  readonly checkedAt: string | null;
  readonly storage: StorageStatus | null;
}

export const NO_CONTENT: ContentStatus = { playlist: null, release: null, checkedAt: null, storage: null };

/**
 * Decides what is played: the stored release at once, and then whatever the network has that is newer. One loop polls
 * the playlist and another keeps its files, so that a long download never keeps a newer playlist from being noticed.
 */
export class ContentManager {
  readonly #options: ContentManagerOptions;
  readonly #url: string;
  readonly #client: HttpClient;
  readonly #playlist: PlaylistWatch;
  readonly #depot: Depot;
  readonly #screen: Screen;
  /** `poll` makes the one loop reconsider its wait, and `files` starts the other's next round. */
  readonly #bell = new EventTarget();
  #areFilesDue = false;
  #round: { readonly edition: Edition; readonly stop: AbortController } | undefined;
  #interruptions = 0;
  #suspects = new Set<string>();
  #obstacles = new Map<string, FaultCode>();
  #release: ContentStatus['release'] = null;

  constructor(options: ContentManagerOptions) {
    const { playlistUrl, relayUrl, identity, faults, onChange } = options;
    const homeUrl = fillInIdentity(playlistUrl, identity);
    const client = new HttpClient({ homeUrl, relayUrl, agent: agentOf(identity) });
    this.#options = options;
    this.#client = client;
    this.#url = homeUrl.startsWith('http') ? withoutCredentials(homeUrl) : homeUrl;
    this.#playlist = new PlaylistWatch(this.#url, { ...options, client });
    this.#depot = new Depot(this.#url, client, faults, onChange);
    this.#screen = new Screen(options, (library) => this.#onLibraryChange(library));
  }

  get status(): ContentStatus {
    const checkedAt = isoOf(this.#playlist.checkedAtMs);
    return { playlist: this.#url, release: this.#release, checkedAt, storage: this.#depot.status ?? null };
  }

  /** Those of the latest playlist, even while its release is held back. */
  get subscriptions(): readonly Subscription[] {
    return this.#playlist.latest?.document.subscriptions ?? [];
  }

  get holdings(): ReleaseFileInfo[] {
    return this.#screen.release ? holdingsOf(this.#screen.release, this.#playlist.latest?.document) : [];
  }

  ask(url: string, errand: ServerRequest): Promise<Response> {
    return sendServerRequest(this.#client, url, errand);
  }

  /** Rejects when the signal aborts, and goes on until then. */
  run(): Promise<never> {
    this.#options.signal.addEventListener('abort', () => this.#round?.stop.abort());
    return Promise.race([this.#pollPlaylist(), this.#keepFiles()]);
  }

  async #pollPlaylist(): Promise<never> {
    const { signal, clock } = this.#options;
    let isBackOnline = false;
    const onOnline = () => {
      isBackOnline = true;
      this.#bell.dispatchEvent(new Event('poll'));
    };
    window.addEventListener('online', onOnline, { signal });

    for (let failures = 0, emptyPolls = 0; ; ) {
      isBackOnline = false;
      // Storage that was slow or broken a moment ago may be all there is, so an empty screen keeps asking it.
      if (!this.#playlist.latest) await this.#guarded(() => this.#resume());
      const result = (await this.#guarded(() => this.#playlist.poll())) ?? 'failed';
      failures = result === 'failed' ? failures + 1 : 0;
      this.#depot.stamp(clock.now());
      this.#interruptIfOutdated();
      this.#ringForFiles();

      const polledAtMs = performance.now();
      const intervalMs = pollDelayMs((this.#playlist.latest?.document.refresh ?? DEFAULT_REFRESH).playlistMs, failures);
      const hurriedMs = retryDelayMs(emptyPolls + 1, Math.min(intervalMs, LONGEST_RETRY_WHILE_EMPTY_MS));
      const leftMs = () => polledAtMs + (this.#isStuck ? hurriedMs : intervalMs) - performance.now();
      while (!isBackOnline && leftMs() > 0)
        await pause(Math.ceil(leftMs()), signal, { target: this.#bell, type: 'poll' });
      emptyPolls = this.#isStuck ? emptyPolls + 1 : 0;
    }
  }

  async #keepFiles(): Promise<never> {
    const { signal } = this.#options;
    for (let againAtMs = Infinity; ; ) {
      const waitMs = Math.ceil(againAtMs - performance.now());
      if (!this.#areFilesDue) await pause(waitMs, signal, { target: this.#bell, type: 'files' });
      signal.throwIfAborted();
      this.#areFilesDue = false;
      const edition = this.#playlist.latest;
      againAtMs = (edition && (await this.#guarded(() => this.#update(edition)))) ?? Infinity;
      if (this.#playlist.latest?.document !== edition?.document) this.#areFilesDue = true;
    }
  }

  /** Nothing can be played, and nothing is on its way. */
  get #isStuck(): boolean {
    return this.#screen.isEmpty && (!this.#playlist.latest || this.#screen.release !== undefined);
  }

  /** Plays the stored release, if there is one. */
  async #resume(): Promise<void> {
    const { clock, faults, signal } = this.#options;
    const { store, releases } = await this.#depot.recall();
    for (const release of releases) {
      const edition = await this.#playlist.read(release.playlist);
      if (!edition) continue;
      faults.withdraw('playlist/unreadable');
      clock.recall(release.storedAtMs, clock.trustedMs === undefined ? await this.#depot.lastPlayedMs() : undefined);
      this.#playlist.latest = edition;
      const onScreen = this.#screen.show(release, edition.document, store);
      this.#takeStock();
      await Promise.race([onScreen, pause(HEAD_START_MS, signal)]);
      return;
    }
  }

  /** Returns when to do so again at the latest. */
  async #update(edition: Edition): Promise<number | undefined> {
    const { clock, onProgress } = this.#options;
    const screen = this.#screen;
    const stop = new AbortController();
    this.#round = { edition, stop };
    try {
      const outcome = await this.#depot.update((store) => ({
        ...edition,
        signal: stop.signal,
        playing: screen.release,
        inUse: screen.inUse,
        isUrgent: screen.isEmpty,
        observer: screen.release ? undefined : { ...screen.watchFirstDownload(edition, store), onProgress },
        now: () => clock.trustedMs,
        confirm: () => this.#playlist.confirm(edition),
      }));
      this.#interruptions = 0;
      this.#reportObstacles(outcome, edition);
      const { release, store, withheld } = outcome;
      if (release) void this.#guarded(() => screen.show(release, edition.document, store, withheld)).catch(() => {});
      this.#takeStock();
      return outcome.againAtMs;
    } catch (error) {
      if (!stop.signal.aborted) throw error;
      return undefined;
    } finally {
      this.#round = undefined;
      onProgress(undefined);
    }
  }

  #interruptIfOutdated(): void {
    const round = this.#round;
    const isOutdated = round && round.edition.document !== this.#playlist.latest?.document;
    if (isOutdated && this.#interruptions++ < MAX_INTERRUPTIONS) round.stop.abort();
  }

  #ringForFiles(): void {
    this.#areFilesDue = true;
    this.#bell.dispatchEvent(new Event('files'));
  }

  /** The server may have what the screen lacks. */
  #onLibraryChange(library: PlayableFiles): void {
    const suspects = new Set(library.suspectUrls);
    const fresh = [...suspects].filter((url) => !this.#suspects.has(url));
    this.#suspects = suspects;
    for (const url of fresh) this.#depot.suspect(url);
    if (fresh.length > 0) this.#ringForFiles();
    this.#bell.dispatchEvent(new Event('poll'));
  }

  #reportObstacles({ obstacles: all, release }: Outcome, { playlist }: Edition): void {
    const { faults } = this.#options;
    const playing = this.#screen.release;
    // A file that has gone from the release that is playing has a fault of its own.
    const isOwn = (url: string) => playing?.files[url] && isSamePlaylist(playing.playlist, playlist);
    const obstacles = [...all].filter(([url, { failure }]) => failure === 'no-room' || !isOwn(url));
    const codeOf = ({ failure }: FailedFile): FaultCode =>
      failure === 'no-room' ? 'storage/full' : 'playlist/held-back';
    const codes = new Map(obstacles.map(([url, file]) => [url, codeOf(file)]));
    for (const [url, code] of this.#obstacles) if (codes.get(url) !== code) faults.withdraw(code, url);
    this.#obstacles = codes;
    for (const [url, file] of obstacles) {
      const what = release ? `${url} is not updated` : `The new playlist waits for ${url}`;
      faults.report({ code: codeOf(file), message: `${what}: ${file.reason}` }, url);
    }
  }

  #takeStock(): void {
    const { files = {}, storedAtMs } = this.#screen.release ?? {};
    const stored = Object.values(files).filter(isStored);
    const bytes = stored.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
    const release = this.#screen.release ? { storedAt: isoOf(storedAtMs), files: stored.length, bytes } : null;
    if (JSON.stringify(release) !== JSON.stringify(this.#release)) void this.#depot.measure();
    this.#release = release;
    this.#bell.dispatchEvent(new Event('poll'));
    this.#options.onChange();
  }

  /** A bug that stopped the polling could never be mended from the server. */
  async #guarded<T>(work: () => Promise<T>): Promise<T | undefined> {
    const { faults, signal } = this.#options;
    try {
      return await work();
    } catch (error) {
      signal.throwIfAborted();
      faults.report({ code: 'player/error', message: messageOf(error) });
      return undefined;
    }
  }
}

function isoOf(ms: number | undefined): string | null {
  return ms === undefined ? null : new Date(ms).toJSON();
}
