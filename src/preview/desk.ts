import { batch, signal } from '@preact/signals';
import type { ReadingOptions } from '../content/release-playlists.ts';
import type { Progress } from '../offline/progress.ts';
import type { Playlist } from '../offline/release.ts';
import { messageOf } from '../shared/faults.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import { type Draft, draftOf, type Edition, editionOf } from './edition.ts';
import type { Settings } from './settings.ts';
import { Stock } from './stock.ts';

const POLL_MS = 150;

export interface DeskOptions {
  readonly settings: Settings;
  reading(): ReadingOptions;
  /** In the same batch as the change of `edition`. */
  onEdition(edition: Edition, before: Edition | undefined): void;
}

/** Keeps up with the author's saves. While a draft cannot be played, the last edition stands. */
export class Desk {
  readonly draft = signal<Draft | undefined>(undefined);
  readonly edition = signal<Edition | undefined>(undefined);
  /** What `placard check` says of the main playlist, once it has had the time. */
  readonly checked = signal<readonly Diagnostic[] | undefined>(undefined);
  readonly progress = signal<Progress | undefined>(undefined);
  /** Why the playlist cannot be had. */
  readonly trouble = signal<string | undefined>(undefined);
  /** The playlist that a link has led to, while that is shown in place of the main one. */
  readonly linkedUrl = signal<string | undefined>(undefined);

  readonly #options: DeskOptions;
  readonly #stock: Stock;
  #main: Playlist | undefined;
  #version: string | undefined;
  #loading = new AbortController();

  constructor(options: DeskOptions) {
    this.#options = options;
    this.#stock = new Stock(options.settings);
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
      if (!signal.aborted) this.trouble.value = `The playlist cannot be read: ${messageOf(error)}.`;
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
      this.trouble.value = 'placard preview has stopped. Start it again, and this page goes on.';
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
    const stock = this.#stock;
    const playlist = await stock.fetchPlaylist(this.#main);
    const main = await this.#draftOf(playlist);
    signal.throwIfAborted();
    if (playlist !== this.#main) this.checked.value = undefined;
    this.#main = playlist;
    this.trouble.value = undefined;
    const { document } = main;
    if (!document) {
      this.draft.value = main;
      return;
    }

    // An edit is shown without waiting for every file to be checked.
    if (stock.covers(document) || this.linkedUrl.peek()) await this.#publish(main, false, signal);
    const hasNewFiles = await stock.replenish({ playlist, document, signal }, (progress) => {
      if (!signal.aborted) this.progress.value = progress;
    });
    await this.#publish(main, hasNewFiles, signal);
  }

  async #draftOf(playlist: Playlist): Promise<Draft> {
    const [known, reading] = [this.draft.peek(), this.#options.reading()];
    return known?.playlist === playlist && known.reading === reading ? known : draftOf(playlist, reading);
  }

  async #publish(main: Draft, hasNewFiles: boolean, signal: AbortSignal): Promise<void> {
    const { settings, onEdition } = this.#options;
    const before = this.edition.peek();
    const linkedUrl = this.linkedUrl.peek();
    if (!linkedUrl && main === before?.draft && !hasNewFiles) return;

    let edition = await editionOf(main, this.#stock, settings);
    const linked = linkedUrl && (await edition?.library.playlistAt(linkedUrl));
    const draft = linked ? await draftOf(linked, main.reading) : main;
    if (linked) edition = await editionOf(draft, this.#stock, settings);
    signal.throwIfAborted();
    batch(() => {
      if (linkedUrl && !linked) this.linkedUrl.value = undefined;
      this.draft.value = draft;
      if (!edition) return;
      this.edition.value = edition;
      onEdition(edition, before);
    });
  }
}
