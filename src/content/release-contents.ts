import {
  type FailedFile,
  isStored,
  keyOf,
  type Playlist,
  type ReleaseFiles,
  type StoredFile,
} from '../offline/release.ts';
import type { ReadableStore } from '../offline/store.ts';
import type { FileFacts } from '../probe/probe.ts';

/** A release names a stored file, but the store no longer has its body. */
export class LostFileError extends Error {
  constructor(options?: ErrorOptions) {
    super('it has gone from storage', options);
  }
}

/**
 * Which files a release has, and their bytes. Whether they can be played is a question for `PlayableFiles`.
 *
 * Fires `file`, with the URL as its detail, whenever a file is set. Fires `update` when the release becomes complete,
 * and for each file that is set after that.
 */
export class ReleaseContents extends EventTarget {
  /** Holds the bodies. It changes when the player moves between the browser's storage and memory. */
  store: ReadableStore;
  readonly #files = new Map<string, StoredFile | FailedFile>();
  readonly #outgoingUrls = new Set<string>();
  #isComplete = false;

  /** Starts empty, for a release that is still being downloaded. */
  constructor(store: ReadableStore) {
    super();
    this.store = store;
  }

  /** The contents of a release whose download has finished. */
  static of(store: ReadableStore, files: ReleaseFiles): ReleaseContents {
    const contents = new ReleaseContents(store);
    for (const [url, file] of Object.entries(files)) contents.#files.set(url, file);
    contents.#isComplete = true;
    return contents;
  }

  /** The first download has finished, so a file that is absent is not on its way. */
  get isComplete(): boolean {
    return this.#isComplete;
  }

  set(url: string, file: StoredFile | FailedFile): void {
    this.#files.set(url, file);
    this.#outgoingUrls.delete(url);
    this.dispatchEvent(new CustomEvent('file', { detail: url }));
    if (this.#isComplete) this.dispatchEvent(new Event('update'));
  }

  /** Adds those of an earlier release's files that this one lacks, because they are still fading out. Fires nothing. */
  keepOutgoing(earlier: ReleaseContents, urls: readonly string[]): void {
    for (const url of urls) {
      const file = earlier.fileAt(url);
      if (!file || this.#files.has(url)) continue;
      this.#files.set(url, file);
      this.#outgoingUrls.add(url);
    }
  }

  /** The file is no part of this release, and its body may be deleted at any moment. */
  isOutgoing(url: string): boolean {
    return this.#outgoingUrls.has(url);
  }

  complete(): void {
    this.#isComplete = true;
    this.dispatchEvent(new Event('update'));
  }

  fileAt(url: string): StoredFile | FailedFile | undefined {
    return this.#files.get(url);
  }

  /** Changes when the file's content does. Undefined for a file that is not stored. */
  versionOf(url: string): string | undefined {
    return keyOf(this.#files.get(url));
  }

  storedFactsOf(url: string): FileFacts | undefined {
    return this.#storedAt(url)?.facts;
  }

  /** Where a stored file's redirects led. */
  finalUrlOf(url: string): string {
    return this.#storedAt(url)?.finalUrl ?? url;
  }

  /** Rejects with a `LostFileError`. */
  async open(url: string): Promise<Blob> {
    const key = this.versionOf(url);
    const blob = key === undefined ? undefined : await this.store.bodies.read(key).catch(asLost);
    if (!blob) throw new LostFileError();
    return blob;
  }

  /** A nested or linked playlist. Undefined if the release does not hold it. Rejects with a `LostFileError`. */
  async playlistAt(url: string): Promise<Playlist | undefined> {
    if (!this.#storedAt(url)) return undefined;
    const finalUrl = this.finalUrlOf(url);
    const buffer = await (await this.open(url)).arrayBuffer().catch(asLost);
    return { url: finalUrl, bytes: new Uint8Array(buffer) };
  }

  #storedAt(url: string): StoredFile | undefined {
    const file = this.#files.get(url);
    return isStored(file) ? file : undefined;
  }
}

function asLost(cause: unknown): never {
  throw new LostFileError({ cause });
}
