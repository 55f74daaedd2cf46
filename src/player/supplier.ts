import { downloadPlaylist } from '../offline/download.ts';
import { isSamePlaylist, type Playlist, playTheSame, type Release } from '../offline/release.ts';
import { RequestError } from '../offline/request.ts';
import { durableStore, StorageError, type Store, volatileStore } from '../offline/store.ts';
import { awaitsFiles, type Progress, type UpdateObserver, update } from '../offline/update.ts';
import type { Environment } from '../smil/content-control.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { readPlaylist } from '../smil/read.ts';
import type { FaultList } from './faults.ts';
import { Library } from './library.ts';

const FIRST_RETRY_MS = 1000;
/** While the screen is empty, someone is probably waiting for it. */
const LONGEST_RETRY_WHILE_EMPTY_MS = 10_000;
const LONGEST_RETRY_MS = 300_000;
/** A browser's storage has been known never to answer. */
const STORAGE_PATIENCE_MS = 3000;

export interface SupplierOptions {
  readonly playlistUrl: string;
  readonly dialect: Dialect | undefined;
  readonly isAnchored: boolean;
  readonly faults: FaultList;
  readonly signal: AbortSignal;
  /** Resolves once it has taken the screen over. */
  play(document: Document, library: Library, playlist: Playlist): Promise<void>;
  /** What test attributes are compared with now. */
  environment(): Environment;
  /** Of a download that the screen is waiting for; undefined when there is none. */
  onProgress(progress: Progress | undefined): void;
}

/** Decides what is played: the stored release at once, and then whatever the network has that is newer. */
export class Supplier {
  readonly #options: SupplierOptions;
  readonly #durable: Store;
  #store: Store;
  #playing: { readonly release: Release; readonly document: Document; readonly library: Library } | undefined;

  constructor(options: SupplierOptions) {
    this.#options = options;
    this.#durable = durableStore(options.playlistUrl);
    this.#store = this.#durable;
  }

  /** Rejects when the signal aborts, and goes on until then. */
  async run(): Promise<never> {
    const { signal } = this.#options;
    for (let waitMs = FIRST_RETRY_MS; ; ) {
      // Storage that was slow or broken a moment ago may be all there is, so an empty screen keeps asking it.
      if (!this.#playing) await this.#resume();
      const isUpToDate = await this.#check();
      const library = this.#playing?.library;

      if (isUpToDate && library && !needsMending(library)) {
        while (!needsMending(library)) await until(library, 'change', signal);
        waitMs = FIRST_RETRY_MS;
      }
      // Cut short when the network comes back.
      await until(window, 'online', signal, waitMs);
      waitMs = Math.min(waitMs * 2, library ? LONGEST_RETRY_MS : LONGEST_RETRY_WHILE_EMPTY_MS);
    }
  }

  /** Plays the stored release, if there is one. */
  async #resume(): Promise<void> {
    let stored: Release | undefined;
    try {
      stored = await inTime(this.#durable.current());
    } catch (error) {
      return this.#giveUpStorage(error);
    }
    this.#store = this.#durable;
    this.#options.faults.withdraw('storage/unavailable');
    const document = stored && (await this.#read(stored.playlist));
    if (stored && document) await this.#play(stored, document);
  }

  /** False if it should be tried again. */
  async #check(): Promise<boolean> {
    const { playlistUrl, faults, signal, onProgress } = this.#options;
    try {
      const playlist = await downloadPlaylist(playlistUrl, signal);
      faults.withdraw('playlist/unreachable');
      const document = await this.#read(playlist);
      if (!document) return false;
      faults.withdraw('playlist/unreadable');
      return !awaitsFiles(await this.#withStore(() => this.#update(playlist, document)));
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      faults.report({ code: 'playlist/unreachable', message: `${playlistUrl} cannot be loaded: ${error.message}` });
      return false;
    } finally {
      onProgress(undefined);
    }
  }

  async #update(playlist: Playlist, document: Document): Promise<Release> {
    const { signal, play, onProgress } = this.#options;
    if (this.#playing) {
      const release = await update(this.#store, playlist, document, signal);
      if (!playTheSame(release, this.#playing.release)) await this.#play(release, document);
      return release;
    }

    // With nothing else to show, a playlist's own loading screen plays while the rest of it arrives.
    const library = this.#newLibrary(document);
    let onScreen: Promise<void> | undefined;
    const observer: UpdateObserver = {
      onProgress,
      onFile: (url, file) => library.add(url, file),
      onLoadingScreen() {
        onScreen = play(document, library, playlist);
      },
    };
    const release = await update(this.#store, playlist, document, signal, observer);
    library.complete();
    this.#playing = { release, document, library };
    await (onScreen ?? play(document, library, playlist));
    return release;
  }

  #play(release: Release, document: Document): Promise<void> {
    const library = this.#newLibrary(document);
    for (const [url, file] of Object.entries(release.files)) library.add(url, file);
    library.complete();
    this.#playing = { release, document, library };
    return this.#options.play(document, library, release.playlist);
  }

  #newLibrary(document: Document): Library {
    return new Library(document, this.#store, this.#options.isAnchored);
  }

  async #read(playlist: Playlist): Promise<Document | undefined> {
    const { dialect, faults } = this.#options;
    const playing = this.#playing;
    if (playing && isSamePlaylist(playlist, playing.release.playlist)) return playing.document;

    const environment = this.#options.environment();
    const { document, diagnostics } = await readPlaylist(playlist.bytes, { url: playlist.url, dialect, environment });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) {
      const { message, line, column } = error;
      faults.report({
        code: 'playlist/unreadable',
        message: `Line ${line}, column ${column}: ${message}`,
        line,
        column,
      });
    }
    return document;
  }

  /** Where storage fails, does the work again without it. */
  async #withStore<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      this.#giveUpStorage(error);
      return work();
    }
  }

  #giveUpStorage(error: unknown): void {
    if (!(error instanceof StorageError)) throw error;
    const message = `Playing from the network, since nothing can be stored: ${error.message}`;
    this.#options.faults.report({ code: 'storage/unavailable', message });
    this.#store = volatileStore();
  }
}

/** The server may have what the screen lacks. */
function needsMending(library: Library): boolean {
  return library.isBarren || library.hasLostFiles;
}

function inTime<T>(reading: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new StorageError('the storage does not answer')), STORAGE_PATIENCE_MS);
    reading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Waits for an event, or for `atMostMs`. Rejects when the signal aborts. */
async function until(target: EventTarget, type: string, signal: AbortSignal, atMostMs?: number): Promise<void> {
  signal.throwIfAborted();
  const woken = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  await new Promise((wake) => {
    if (atMostMs !== undefined) timer = setTimeout(wake, atMostMs);
    target.addEventListener(type, wake, { signal: woken.signal });
    signal.addEventListener('abort', wake, { signal: woken.signal });
  });
  clearTimeout(timer);
  woken.abort();
  signal.throwIfAborted();
}
