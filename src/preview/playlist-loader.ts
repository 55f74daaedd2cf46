import { batch, signal } from '@preact/signals';
import type { ReadingOptions } from '../content/release-playlists.ts';
import type { Progress } from '../offline/progress.ts';
import type { Playlist } from '../offline/release.ts';
import { messageOf } from '../shared/faults.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import { FileCache } from './file-cache.ts';
import { makePlayable, type PlayablePlaylist, readSaved, type SavedPlaylist } from './playlist-versions.ts';
import type { PreviewSettings } from './settings.ts';

const POLL_MS = 150;

export interface PlaylistLoaderOptions {
  readonly settings: PreviewSettings;
  reading(): ReadingOptions;
  /** In the same batch as the change of `edition`. */
  onPlayable(playable: PlayablePlaylist, before: PlayablePlaylist | undefined): void;
}

/** Keeps up with the author's saves. While a draft cannot be played, the last edition stands. */
export class PlaylistLoader {
  readonly saved = signal<SavedPlaylist | undefined>(undefined);
  readonly playable = signal<PlayablePlaylist | undefined>(undefined);
  /** What `placard check` says of the main playlist, once it has had the time. */
  readonly checked = signal<readonly Diagnostic[] | undefined>(undefined);
  readonly progress = signal<Progress | undefined>(undefined);
  /** Why the playlist cannot be had. */
  readonly loadError = signal<string | undefined>(undefined);
  /** The playlist that a link has led to, while that is shown in place of the main one. */
  readonly linkedUrl = signal<string | undefined>(undefined);

  readonly #options: PlaylistLoaderOptions;
  readonly #cache: FileCache;
  #main: Playlist | undefined;
  #version: string | undefined;
  #loading = new AbortController();

  constructor(options: PlaylistLoaderOptions) {
    this.#options = options;
    this.#cache = new FileCache(options.settings);
    void this.#poll();
  }

  /** Loads what has changed, in place of any load that is under way. */
  async load(): Promise<void> {
    this.#loading.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    try {
      await this.#load(signal);
    } catch (error) {
      if (!signal.aborted) this.loadError.value = `The playlist cannot be read: ${messageOf(error)}.`;
    } finally {
      if (!signal.aborted) this.progress.value = undefined;
    }
  }

  async #poll(): Promise<void> {
    try {
      const { version } = await (await fetch('version.json')).json();
      if (version !== this.#version) {
        this.#version = version;
        void this.load().then(() => this.#check(version));
      }
    } catch {
      this.#version = undefined;
      this.loadError.value = 'placard preview has stopped. Start it again, and this page goes on.';
    }
    setTimeout(() => this.#poll(), this.#version === undefined ? 10 * POLL_MS : POLL_MS);
  }

  async #check(version: string): Promise<void> {
    const answer = await fetch('check.json')
      .then((response) => response.json())
      .catch(() => undefined);
    if (version === this.#version && answer?.diagnostics) this.checked.value = answer.diagnostics;
  }

  async #load(signal: AbortSignal): Promise<void> {
    const cache = this.#cache;
    const playlist = await cache.fetchPlaylist(this.#main);
    const main = await this.#readSaved(playlist);
    signal.throwIfAborted();
    if (playlist !== this.#main) this.checked.value = undefined;
    this.#main = playlist;
    this.loadError.value = undefined;
    const { document } = main;
    if (!document) {
      this.saved.value = main;
      return;
    }

    // An edit is shown without waiting for every file to be checked.
    if (cache.covers(document) || this.linkedUrl.peek()) await this.#publish(main, false, signal);
    const hasNewFiles = await cache.update({ playlist, document, signal }, (progress) => {
      if (!signal.aborted) this.progress.value = progress;
    });
    await this.#publish(main, hasNewFiles, signal);
  }

  async #readSaved(playlist: Playlist): Promise<SavedPlaylist> {
    const [known, reading] = [this.saved.peek(), this.#options.reading()];
    return known?.playlist === playlist && known.reading === reading ? known : readSaved(playlist, reading);
  }

  async #publish(main: SavedPlaylist, hasNewFiles: boolean, signal: AbortSignal): Promise<void> {
    const { settings, onPlayable } = this.#options;
    const before = this.playable.peek();
    const linkedUrl = this.linkedUrl.peek();
    if (!linkedUrl && main === before?.saved && !hasNewFiles) return;

    let playable = await makePlayable(main, this.#cache, settings);
    const linked = linkedUrl && (await playable?.library.playlistAt(linkedUrl));
    const saved = linked ? await readSaved(linked, main.reading) : main;
    if (linked) playable = await makePlayable(saved, this.#cache, settings);
    signal.throwIfAborted();
    batch(() => {
      if (linkedUrl && !linked) this.linkedUrl.value = undefined;
      this.saved.value = saved;
      if (!playable) return;
      this.playable.value = playable;
      onPlayable(playable, before);
    });
  }
}
