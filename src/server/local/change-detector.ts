import { randomUUID } from 'node:crypto';
import { type LocalContent, type LocalPlaylist, versionOf } from './content.ts';

/** A call checks only this many files, in rotation, so that it stays cheap for a playlist of any size. */
const FILES_PER_CHECK = 300;

/** Tells whether a local playlist or one of its files has changed. It checks the disk only when it is called. */
export class ChangeDetector {
  readonly #playlist: LocalPlaylist;
  readonly #versions = new Map<string, string | undefined>();
  #content: LocalContent | undefined;
  #paths: readonly string[] = [];
  #nextIndex = 0;
  #version = '';

  constructor(playlist: LocalPlaylist) {
    this.#playlist = playlist;
  }

  /** A token that differs from the last one after any change. */
  async version(): Promise<string> {
    const content = await this.#playlist.content();
    if (content !== this.#content) {
      this.#content = content;
      this.#paths = [...content.files.values(), ...content.rootFiles.values()].map(({ path }) => path);
      this.#version = randomUUID();
      await this.#haveChanged(this.#paths.filter((path) => !this.#versions.has(path)));
    }
    const some = this.#paths.slice(this.#nextIndex, this.#nextIndex + FILES_PER_CHECK);
    this.#nextIndex = this.#nextIndex + FILES_PER_CHECK < this.#paths.length ? this.#nextIndex + FILES_PER_CHECK : 0;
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
