import { stat } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../shared/clock.ts';
import { type FolderListing, hasIndex, listFolder } from './folder.ts';

/**
 * A folder's timestamps are coarse on a USB stick and late on a network share, so it is listed again after this long.
 */
const CACHE_MS = 1000;

/** Follows a folder's files, without listing it again for each of a thousand requests. */
export class FolderWatch {
  readonly #folder: string;
  readonly #clock: Clock;
  #version: string | undefined;
  #files: Promise<FolderListing> = Promise.resolve({ slides: [], leftOut: [], playlists: [] });

  constructor(folder: string, clock: Clock) {
    this.#clock = clock;
    this.#folder = folder;
  }

  /**
   * Gives the same object until the files change, and while the folder is missing. Undefined if it has an `index.smil`.
   */
  async files(): Promise<FolderListing | undefined> {
    if (hasIndex(this.#folder)) return undefined;
    const stats = await stat(this.#folder).catch(() => undefined);
    const version = `${stats?.ctimeMs} ${Math.floor(this.#clock.monotonicMs() / CACHE_MS)}`;
    if (version !== this.#version) this.#files = this.#files.then((last) => this.#relist(last));
    this.#version = version;
    return this.#files;
  }

  async #relist(last: FolderListing): Promise<FolderListing> {
    const files = await listFolder(this.#folder).catch(() => last);
    return isDeepStrictEqual(files, last) ? last : files;
  }
}
