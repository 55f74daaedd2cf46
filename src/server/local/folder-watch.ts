import { stat } from 'node:fs/promises';
import { hasIndex, listFolder, type Slide } from './folder.ts';

/** A folder's own times are coarse on a stick and late on a network share, so no listing is trusted for longer. */
const TRUSTED_MS = 1000;

/** Follows a folder's slides, without listing it again for each of a thousand requests. */
export class FolderWatch {
  readonly #folder: string;
  #version: string | undefined;
  #slides: Promise<readonly Slide[]> = Promise.resolve([]);

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** The same array until they change, and while the folder is gone. Undefined while it has a playlist of its own. */
  async slides(): Promise<readonly Slide[] | undefined> {
    if (hasIndex(this.#folder)) return undefined;
    const stats = await stat(this.#folder).catch(() => undefined);
    const version = `${stats?.ctimeMs} ${Math.floor(performance.now() / TRUSTED_MS)}`;
    if (version !== this.#version) this.#slides = this.#slides.then((last) => this.#listAfter(last));
    this.#version = version;
    return this.#slides;
  }

  async #listAfter(last: readonly Slide[]): Promise<readonly Slide[]> {
    const { slides } = await listFolder(this.#folder).catch(() => ({ slides: last }));
    return slides.length === last.length && slides.every(({ name }, at) => name === last[at]?.name) ? last : slides;
  }
}
