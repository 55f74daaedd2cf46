import { batch, type ReadonlySignal, signal } from '@preact/signals';
import type { ReadingOptions } from '../content/release-playlists.ts';
import type { DownloadProgress } from '../content/update/progress.ts';
import type { Playlist } from '../offline/release.ts';
import { RequestError } from '../offline/request.ts';
import type { Tests } from '../settings/value-types.ts';
import type { Clock } from '../shared/clock.ts';
import { messageOf } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import { FileCache } from './file-cache.ts';
import { makePlayable, type PlayablePlaylist, readSaved, type SavedPlaylist } from './playlist-versions.ts';
import type { PreviewSettings } from './settings.ts';

const POLL_MS = 150;
const POLL_WHILE_STOPPED_MS = 1500;

interface PlaylistLoaderOptions {
  readonly settings: PreviewSettings;
  readonly clock: Clock;
  readonly log: Log;
  readonly readingFor: ReadonlySignal<(choices: Tests) => ReadingOptions>;
  /** Called in the same batch as the change of `playable`. */
  onPlayable(playable: PlayablePlaylist, before: PlayablePlaylist | undefined): void;
  onNotice(text: string): void;
}

/** Loads the playlist and its files again after each save. While a save cannot be played, the last good one stays. */
export class PlaylistLoader {
  readonly saved = signal<SavedPlaylist | undefined>(undefined);
  /** As it is read before a visitor has chosen anything. */
  readonly playable = signal<PlayablePlaylist | undefined>(undefined);
  /** Counts the changes in what is known of the files: their lengths, and whether they can be played. */
  readonly fileChanges = signal(0);
  /** What `placard check` says of the main playlist. Undefined until it has answered. */
  readonly checked = signal<readonly Diagnostic[] | 'failed' | undefined>(undefined);
  readonly progress = signal<DownloadProgress | undefined>(undefined);
  /** Why the playlist could not be fetched. */
  readonly loadError = signal<string | undefined>(undefined);
  /** The playlist that a link has led to, while that is shown in place of the main one. */
  readonly linkedUrl = signal<string | undefined>(undefined);

  readonly #options: PlaylistLoaderOptions;
  readonly #cache: FileCache;
  /** `playable` as it is read with a visitor's choices, by their JSON. */
  readonly #variants = signal<ReadonlyMap<string, PlayablePlaylist>>(new Map());
  #main: Playlist | undefined;
  /** The reading that the latest load is for. */
  #reading: ReadingOptions;
  #version: string | undefined;
  #loading = new AbortController();

  constructor(options: PlaylistLoaderOptions) {
    this.#options = options;
    this.#cache = new FileCache(options.settings, options.clock);
    this.#reading = options.readingFor.peek()({});
    const reload = () => this.saved.peek() && void this.#load();
    options.readingFor.subscribe((readingFor) => {
      this.#reading = readingFor({});
      reload();
    });
    this.linkedUrl.subscribe(reload);
    void this.#poll();
  }

  /** Undefined until `loadVariant` has read it. */
  playableFor(choices: Tests): PlayablePlaylist | undefined {
    return Object.keys(choices).length === 0 ? this.playable.value : this.#variants.value.get(JSON.stringify(choices));
  }

  async loadVariant(choices: Tests): Promise<void> {
    const playable = this.playable.peek();
    const variant = playable && (await this.#variantOf(playable, choices));
    if (!variant || playable !== this.playable.peek()) return;
    this.#variants.value = new Map(this.#variants.peek()).set(JSON.stringify(choices), variant);
  }

  async #poll(): Promise<void> {
    const { version } = (await fetchJson<{ version: string }>('version.json')) ?? {};
    if (version === undefined) this.loadError.value = 'placard preview has stopped. Start it again to continue.';
    else if (version !== this.#version) void this.#load().then(() => this.#check(version));
    this.#version = version;
    this.#options.clock.after(version === undefined ? POLL_WHILE_STOPPED_MS : POLL_MS, () => this.#poll());
  }

  async #check(version: string): Promise<void> {
    const answer = await fetchJson<{ diagnostics?: Diagnostic[] }>('check.json');
    if (version === this.#version) this.checked.value = answer?.diagnostics ?? 'failed';
  }

  /** Loads what has changed, in place of any load that is under way. */
  async #load(): Promise<void> {
    this.#loading.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    try {
      await this.#fetchAndPublish(signal);
    } catch (error) {
      if (signal.aborted) return;
      const { settings, log } = this.#options;
      if (!(error instanceof RequestError)) log.error('Could not load the playlist.', error);
      const isDeleted = settings.isLocal && error instanceof RequestError && error.status === 404;
      const cause = isDeleted ? `there is no file ${settings.name}` : messageOf(error);
      this.loadError.value = `The playlist cannot be read: ${cause}.`;
    } finally {
      if (!signal.aborted) this.progress.value = undefined;
    }
  }

  async #fetchAndPublish(signal: AbortSignal): Promise<void> {
    const cache = this.#cache;
    const playlist = await cache.fetchPlaylist(this.#main);
    const [known, reading] = [this.saved.peek(), this.#reading];
    const main = known?.playlist === playlist && known.reading === reading ? known : await readSaved(playlist, reading);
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

  async #publish(main: SavedPlaylist, hasNewFiles: boolean, signal: AbortSignal): Promise<void> {
    const before = this.playable.peek();
    const linkedUrl = this.linkedUrl.peek();
    if (!linkedUrl && main === before?.saved && !hasNewFiles) return;

    let playable = await this.#makePlayable(main);
    const linked = linkedUrl && (await playable?.files.contents.playlistAt(linkedUrl));
    const saved = linked ? await readSaved(linked, main.reading) : main;
    if (linked) playable = await this.#makePlayable(saved);
    // Read now, so that a save does not show the wrong language for a moment.
    const variants = new Map<string, PlayablePlaylist>();
    for (const key of this.#variants.peek().keys()) {
      if (playable) variants.set(key, await this.#variantOf(playable, JSON.parse(key)));
    }
    signal.throwIfAborted();
    batch(() => {
      if (linkedUrl && !linked) {
        this.linkedUrl.value = undefined;
        this.#options.onNotice(
          `The link leads to ${linkedUrl.replace(/.*\//, '')}, which is missing or cannot be read.`,
        );
      }
      this.saved.value = saved;
      if (!playable) return;
      this.playable.value = playable;
      this.#variants.value = variants;
      this.#options.onPlayable(playable, before);
    });
  }

  async #variantOf(playable: PlayablePlaylist, choices: Tests): Promise<PlayablePlaylist> {
    const saved = await readSaved(playable.saved.playlist, this.#options.readingFor.peek()(choices));
    return (await this.#makePlayable(saved)) ?? playable;
  }

  async #makePlayable(saved: SavedPlaylist): Promise<PlayablePlaylist | undefined> {
    const playable = await makePlayable(saved, this.#cache, this.#options.settings);
    playable?.files.addEventListener('change', () => {
      const isInUse = [this.playable.peek(), ...this.#variants.peek().values()].includes(playable);
      if (isInUse) this.fileChanges.value = this.fileChanges.peek() + 1;
    });
    return playable;
  }
}

/** Asks the `placard preview` command. Undefined if it does not answer. */
function fetchJson<T>(path: string): Promise<T | undefined> {
  return fetch(path)
    .then((response) => response.json())
    .catch(() => undefined);
}
