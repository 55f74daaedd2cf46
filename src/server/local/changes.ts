import { randomUUID } from 'node:crypto';
import { type Content, type LocalPlaylist, versionOf } from './content.ts';

/** Each look costs little however many files there are, and a few hundred are still all seen at every one. */
const FILES_PER_LOOK = 300;

/** Tells whether a local playlist or one of its files has changed. It looks only when it is asked. */
export class Changes {
  readonly #playlist: LocalPlaylist;
  readonly #versions = new Map<string, string | undefined>();
  #content: Content | undefined;
  #paths: readonly string[] = [];
  #nextIndex = 0;
  #version = '';

  constructor(playlist: LocalPlaylist) {
    this.#playlist = playlist;
  }

  /** Differs from the last answer after any change. */
  async version(): Promise<string> {
    const content = await this.#playlist.content();
    if (content !== this.#content) {
      this.#content = content;
      this.#paths = [...content.files.values(), ...content.rootFiles.values()].map(({ path }) => path);
      this.#version = randomUUID();
      await this.#haveChanged(this.#paths.filter((path) => !this.#versions.has(path)));
    }
    const some = this.#paths.slice(this.#nextIndex, this.#nextIndex + FILES_PER_LOOK);
    this.#nextIndex = this.#nextIndex + FILES_PER_LOOK < this.#paths.length ? this.#nextIndex + FILES_PER_LOOK : 0;
    if (await this.#haveChanged(some)) this.#version = randomUUID();
    return this.#version;
  }

  async #haveChanged(paths: readonly string[]): Promise<boolean> {
    const changes = paths.map(async (path) => {
      const version = await versionOf(path);
      const hasChanged = version !== this.#versions.get(path);
      this.#versions.set(path, version);
      return hasChanged;
    });
    return (await Promise.all(changes)).includes(true);
  }
}
