import { keyOf, type Release, type ReleaseFiles, type Validators } from './release.ts';
import type { Store } from './store.ts';
import { identifyVersion } from './validators.ts';

/** Downloading a smaller file again costs less than keeping a note of it. */
const NOTED_FROM_BYTES = 256 * 1024;

/** A download that no release holds yet. It may have all of its bytes or only some. These fields are stored. */
export interface PartialDownload {
  readonly key: string;
  readonly validators: Validators;
  /** After redirects. */
  readonly url: string;
  readonly contentType: string;
}

/** Resuming is safe only if the server's version can be compared with the one that was begun. */
export function isResumable({ validators }: PartialDownload): boolean {
  return identifyVersion(validators) && Number(validators.contentLength) > 0;
}

/** One store's partial downloads, by URL. The large ones are noted in the store, to be resumed after a power cut. */
export class PartialDownloads {
  readonly #store: Store;
  readonly #unfinished = new Map<string, PartialDownload>();
  readonly #finished = new Map<string, PartialDownload>();
  #isLoaded = false;

  constructor(store: Store) {
    this.#store = store;
  }

  get keys(): string[] {
    return [...this.#unfinished.values()].map(({ key }) => key);
  }

  /** Reads the note once. It may be out of date, so a body that one of these releases now holds is left out. */
  async load(releases: readonly Release[]): Promise<void> {
    if (this.#isLoaded) return;
    this.#isLoaded = true;
    const note = await this.#store.readNote('drafts');
    const heldKeys = new Set(releases.flatMap(({ files }) => Object.values(files).map(keyOf)));
    for (const [url, download] of note instanceof Map ? note : []) {
      const isWellFormed = typeof download?.key === 'string' && download.validators instanceof Object;
      if (isWellFormed && !heldKeys.has(download.key)) this.#unfinished.set(url, download);
    }
  }

  get urls(): string[] {
    return [...this.#unfinished.keys()];
  }

  /** The file has a new address. */
  move(formerUrl: string, url: string): void {
    const download = this.#unfinished.get(formerUrl);
    this.#unfinished.delete(formerUrl);
    if (download) this.#unfinished.set(url, download);
  }

  get(url: string): PartialDownload | undefined {
    return this.#unfinished.get(url);
  }

  async begin(url: string, details: Omit<PartialDownload, 'key'>): Promise<PartialDownload> {
    await this.discard(url);
    const download = { ...details, key: this.#store.bodies.newKey() };
    this.#unfinished.set(url, download);
    if (isWorthNoting(download)) await this.#save();
    return download;
  }

  /** Call when a release has become current. Forgets all but the unfinished downloads of that release's files. */
  async prune(files: ReleaseFiles): Promise<void> {
    const countBefore = this.#finished.size + this.#unfinished.size;
    this.#finished.clear();
    for (const [url, { key }] of this.#unfinished)
      if (!files[url] || keyOf(files[url]) === key) this.#unfinished.delete(url);
    if (this.#unfinished.size < countBefore) await this.#save();
  }

  async discard(url: string): Promise<void> {
    const download = this.#unfinished.get(url);
    if (!download) return;
    this.#unfinished.delete(url);
    await this.#store.bodies.delete(download.key);
  }

  /** The download is whole. It stays in the note until a release holds it. */
  finish(url: string): void {
    const download = this.#unfinished.get(url);
    this.#unfinished.delete(url);
    if (download && isWorthNoting(download)) this.#finished.set(url, download);
  }

  #save(): Promise<void> {
    const noted = [...this.#finished, ...this.#unfinished].filter(([, download]) => isWorthNoting(download));
    return this.#store.writeNote('drafts', new Map(noted));
  }
}

function isWorthNoting(download: PartialDownload): boolean {
  return isResumable(download) && Number(download.validators.contentLength) >= NOTED_FROM_BYTES;
}
