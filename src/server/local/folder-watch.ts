import { stat } from 'node:fs/promises';
import type { Clock } from '../../shared/clock.ts';
import { hasIndex, listFolder, type Slide } from './folder.ts';

/**
 * A folder's timestamps are coarse on a USB stick and late on a network share, so it is listed again after this long.
 */
const CACHE_MS = 1000;

/** Follows a folder's slides, without listing it again for each of a thousand requests. */
export class FolderWatch {
  readonly #folder: string;
  readonly #clock: Clock;
  #version: string | undefined;
  #slides: Promise<readonly Slide[]> = Promise.resolve([]);

  constructor(folder: string, clock: Clock) {
    this.#clock = clock;
    this.#folder = folder;
  }

  /**
   * Gives the same array until the slides change, and while the folder is missing. Undefined if it has an `index.smil`.
   */
  async slides(): Promise<readonly Slide[] | undefined> {
    if (hasIndex(this.#folder)) return undefined;
    const stats = await stat(this.#folder).catch(() => undefined);
    const version = `${stats?.ctimeMs} ${Math.floor(this.#clock.monotonicMs() / CACHE_MS)}`;
    if (version !== this.#version) this.#slides = this.#slides.then((last) => this.#relist(last));
    this.#version = version;
    return this.#slides;
  }

  async #relist(last: readonly Slide[]): Promise<readonly Slide[]> {
    const { slides } = await listFolder(this.#folder).catch(() => ({ slides: last }));
    return slides.length === last.length && slides.every(({ name }, at) => name === last[at]?.name) ? last : slides;
  }
}
