import { isPlaylist } from '../offline/needs.ts';
import { isSamePlaylist, isStored, keyOf, type Playlist, type Release, type ReleaseFiles } from '../offline/release.ts';
import type { UpdateObserver } from '../offline/round.ts';
import type { ReadableStore, Store } from '../offline/store.ts';
import type { Document, TimedElement } from '../smil/document.ts';
import { repeats } from '../smil/elements.ts';
import { sourcesOf } from '../smil/sources.ts';
import { PlayableFiles } from './playable-files.ts';
import type { Edition } from './playlist-poller.ts';

export interface ScreenOptions {
  readonly isAnchored: boolean;
  readonly relayUrl: string | undefined;
  /** Resolves once it has taken the screen over, or a later one has been asked for. */
  play(document: Document, library: PlayableFiles, playlist: Playlist): Promise<void>;
  /** Calls back when an item has ended, before the next is painted. */
  betweenItems(callback: () => void): void;
  /** Works out again what is due, without starting from the top. */
  replay(): void;
}

/** Files, and the store that has their bodies. */
interface Stock {
  readonly store: Store;
  readonly files: ReleaseFiles;
}

interface Showing extends Edition {
  readonly library: PlayableFiles;
  /** What the library has been given. */
  stock: Stock;
}

/**
 * Brings releases to the screen. Another playlist starts from its top. Other files for the same playlist are put into
 * the library that is playing, all at once and between two items.
 */
export class Screen {
  release: Release | undefined;

  readonly #options: ScreenOptions;
  readonly #onLibraryChange: (library: PlayableFiles) => void;
  #showing: Showing | undefined;
  /** A loading screen, whose library is being filled. */
  #loading: { readonly showing: Showing; readonly onScreen: Promise<void> } | undefined;
  /** From what is on the screen to what was last sent on its way there. */
  #inUse: Stock[] = [];

  constructor(options: ScreenOptions, onLibraryChange: (library: PlayableFiles) => void) {
    this.#options = options;
    this.#onLibraryChange = onLibraryChange;
  }

  /** Nothing is being played, or nothing that can be seen or heard. */
  get isEmpty(): boolean {
    return this.#showing?.library.isBarren ?? true;
  }

  get inUse(): ReleaseFiles[] {
    return this.#inUse.map(({ files }) => files);
  }

  /** With nothing else to show, a playlist's own loading screen plays while the rest of it arrives. */
  watchFirstDownload(edition: Edition, store: Store): UpdateObserver {
    const showing = this.#prepare(edition, { store, files: {} });
    this.#loading = undefined;
    return {
      onFile: (url, file) => {
        showing.stock = { store, files: Object.assign(showing.stock.files, { [url]: file }) };
        showing.library.add(url, file);
      },
      onLoadingScreen: () => {
        this.#loading = { showing, onScreen: this.#play(showing) };
      },
    };
  }

  /** Resolves when the change has been seen to. Whatever is `withheld` is skipped. */
  async show(release: Release, document: Document, store: Store, withheld: ReleaseFiles = {}): Promise<void> {
    const stock = { store, files: { ...release.files, ...withheld } };
    const [showing, loading] = [this.#showing, this.#loading];
    this.release = release;
    this.#loading = undefined;

    if (loading) {
      this.#showing = loading.showing;
      this.#inUse = [];
      this.#restock(loading.showing, stock);
      loading.showing.library.complete();
      return loading.onScreen;
    }
    if (showing && isSamePlaylist(showing.playlist, release.playlist)) {
      if (changesBetween(this.#inUse.at(-1), stock).length === 0 && store === this.#inUse.at(-1)?.store) return;
      const isSeen = changesBetween(showing.stock, stock).filter((url) => isNoticed(showing.stock, stock, url));
      if (isSeen.length === 0 || !this.#needsRestart(showing, stock, isSeen)) return this.#swap(showing, stock, isSeen);
    }

    const next = this.#prepare({ playlist: release.playlist, document }, stock);
    for (const [url, file] of Object.entries(stock.files)) next.library.add(url, file);
    next.library.complete();
    this.#showing = next;
    return this.#play(next);
  }

  /** An anchored playlist loses nothing by it, and finds the place at which other screens with these files are. */
  #needsRestart({ library, document }: Showing, { files }: Stock, changed: readonly string[]): boolean {
    if (this.#options.isAnchored || document.isSynced || library.isBarren) return true;
    const kinds = new Map(sourcesOf(document).map(({ source, kind }) => [source.url, kind]));
    return changed.some((url) => isStored(files[url]) && isPlaylist(files[url], kinds.get(url)));
  }

  async #swap(showing: Showing, stock: Stock, seen: readonly string[]): Promise<void> {
    this.#inUse.push(stock);
    await new Promise<void>((resolve) => {
      const swap = () => {
        if (stock === this.#inUse.at(-1)) {
          const { library, document } = showing;
          const late = seen.filter((url) => isStored(stock.files[url]) && !library.playableFactsOf(url));
          this.#restock(showing, stock);
          const comingRound = late.length > 0 ? urlsThatComeRound(document) : undefined;
          if (late.some((url) => !comingRound?.has(url))) this.#options.replay();
        }
        resolve();
      };
      if (seen.length > 0) this.#options.betweenItems(swap);
      else swap();
    });
  }

  #restock(showing: Showing, stock: Stock): void {
    const old = showing.stock;
    showing.stock = stock;
    const { files } = stock;
    for (const url of changesBetween(old, stock)) if (files[url]) showing.library.add(url, files[url]);
    // An earlier playlist may be on the screen still.
    const index = this.#inUse.findIndex((some) => some.files === old.files);
    this.#inUse = [...this.#inUse.slice(0, Math.max(0, index)), stock];
  }

  async #play(showing: Showing): Promise<void> {
    const { document, library, playlist } = showing;
    this.#inUse.push(showing.stock);
    await this.#options.play(document, library, playlist);
    const index = this.#inUse.indexOf(showing.stock);
    if (showing === this.#showing && index > 0) this.#inUse = this.#inUse.slice(index);
  }

  #prepare(edition: Edition, stock: Stock): Showing {
    const source: ReadableStore = {
      get isDurable() {
        return showing.stock.store.isDurable;
      },
      bodies: { read: (key) => showing.stock.store.bodies.read(key) },
    };
    const keepsSlots = this.#options.isAnchored || edition.document.isSynced;
    const library = new PlayableFiles(edition.document, source, keepsSlots, this.#options.relayUrl);
    const showing: Showing = { ...edition, library, stock };
    library.addEventListener('change', () => showing === this.#showing && this.#onLibraryChange(library));
    return showing;
  }
}

function changesBetween(old: Stock | undefined, { files }: Stock): string[] {
  const versionOf = (file: ReleaseFiles[string] | undefined) =>
    isStored(file) ? `${file.key} ${file.probeEdition}` : `${file?.failure} ${file?.reason}`;
  return Object.keys(files).filter((url) => versionOf(old?.files[url]) !== versionOf(files[url]));
}

/** Whether a change is more than one in the wording of a fault. */
function isNoticed(old: Stock, next: Stock, url: string): boolean {
  return keyOf(old.files[url]) !== keyOf(next.files[url]);
}

/** The files of the elements that, once skipped, are sure to get another turn. A logo that stays for ever gets none. */
function urlsThatComeRound({ body }: Document): Set<string> {
  const [taking, standing] = [new Set<string>(), new Set<string>()];
  function visit(element: TimedElement, hasTurns: boolean): void {
    const { type, timing, children } = element;
    if (type === 'media' && element.source)
      (hasTurns && !isEndless(element) ? taking : standing).add(element.source.url);
    const givesTurns =
      type === 'seq' ? hasTurns || children.length > 1 || repeats(timing) : hasTurns && !children.some(isEndless);
    for (const child of children) visit(child, givesTurns);
  }
  visit(body, false);
  return new Set([...taking].filter((url) => !standing.has(url)));
}

function isEndless({ timing: { dur, repeatCount, repeatDurMs } }: TimedElement): boolean {
  return dur === Infinity || (repeatDurMs ?? repeatCount) === Infinity;
}
