import type { NewestAddresses } from '../offline/newest-addresses.ts';
import {
  type FailedFile,
  isStored,
  keyOf,
  type Release,
  type ReleaseFiles,
  type StoredFile,
} from '../offline/release.ts';
import type { Store } from '../offline/store.ts';
import type { Document } from '../smil/document.ts';
import { sourcesOf } from '../smil/sources.ts';
import { PlayableFiles } from './playable-files.ts';
import type { ContentOptions, ReleaseScreen } from './ports.ts';
import { recurringUrlsOf } from './recurring-files.ts';
import { ReleaseContents } from './release-contents.ts';
import { ReleasePlaylists } from './release-playlists.ts';
import type { DownloadObserver } from './update/check-round.ts';
import { isPlaylist, type ParsedPlaylist } from './update/needed-files.ts';
import { isSamePlaylist } from './update/sameness.ts';

type ReleaseSwitcherOptions = Pick<ContentOptions, 'settings' | 'clock' | 'log' | 'signal'> & {
  readonly addresses: NewestAddresses;
};

/** A release's files, and the store that has their bodies. */
interface FileSet {
  readonly store: Store;
  readonly files: ReleaseFiles;
}

/** A playlist that has been handed to the screen. */
interface ShownPlaylist extends ParsedPlaylist {
  readonly playable: PlayableFiles;
  /** The files that `playable` has now. */
  fileSet: FileSet;
}

/**
 * Decides how a release takes over the screen. A new playlist is handed to the screen. New files for the same playlist
 * are swapped in while it plays, all at once and between two items.
 *
 * Fires `release` when it is given one, and `playability` when what can be played of the current one changes.
 */
export class ReleaseSwitcher extends EventTarget {
  /** The release that is playing, or about to. */
  release: Release | undefined;
  /** Its playlist, as it was read. */
  document: Document | undefined;

  readonly #screen: ReleaseScreen;
  readonly #options: ReleaseSwitcherOptions;
  #shown: ShownPlaylist | undefined;
  /** Set while a playlist's loading screen plays, and the rest of its files are still arriving. */
  #loading: { readonly shown: ShownPlaylist; readonly onScreen: Promise<void> } | undefined;
  /** Oldest first: the files on the screen, and then those that are on their way there. */
  #inUse: FileSet[] = [];

  constructor(screen: ReleaseScreen, options: ReleaseSwitcherOptions) {
    super();
    this.#screen = screen;
    this.#options = options;
  }

  /** Nothing is being played, or nothing that can be seen or heard. */
  get isEmpty(): boolean {
    return this.#shown?.playable.hasNothingToPlay ?? true;
  }

  /** The files whose bodies must not be deleted yet. */
  get filesInUse(): ReleaseFiles[] {
    return this.#inUse.map(({ files }) => files);
  }

  /** The stored files that would not open or play. */
  get suspectUrls(): string[] {
    return this.#shown?.playable.suspectUrls ?? [];
  }

  /** For a screen with no release yet: the playlist's own loading screen plays while the rest of its files arrive. */
  observeFirstDownload(parsed: ParsedPlaylist, store: Store): DownloadObserver {
    const files: Record<string, StoredFile | FailedFile> = {};
    const shown = this.#prepare(parsed, { store, files }, new ReleaseContents(store));
    this.#loading = undefined;
    return {
      onFile: (url, file) => {
        files[url] = file;
        shown.playable.contents.set(url, file);
      },
      onLoadingScreen: () => {
        this.#loading = { shown, onScreen: this.#play(shown) };
      },
    };
  }

  /** Resolves once the release is on the screen, or has been overtaken. The `withheld` files are skipped. */
  async show(release: Release, document: Document, store: Store, withheld: ReleaseFiles = {}): Promise<void> {
    this.release = release;
    this.document = document;
    const fileSet = { store, files: { ...release.files, ...withheld } };
    const onScreen = this.#takeOver({ playlist: release.playlist, document }, fileSet);
    this.dispatchEvent(new Event('release'));
    await onScreen;
  }

  /** Chooses the least disruptive way to show these files. */
  #takeOver(parsed: ParsedPlaylist, fileSet: FileSet): Promise<void> | undefined {
    const [shown, loading] = [this.#shown, this.#loading];
    if (loading) return this.#finishLoading(loading.shown, fileSet, loading.onScreen);
    if (!shown || !isSamePlaylist(shown.playlist, parsed.playlist)) return this.#replacePlaylist(parsed, fileSet);

    const lastSent = this.#inUse.at(-1);
    if (lastSent?.store === fileSet.store && changedUrls(lastSent, fileSet).length === 0) return undefined;
    // Any other change is only in the wording of a fault, or in what is known about a file.
    const replacedUrls = changedUrls(shown.fileSet, fileSet).filter(
      (url) => keyOf(shown.fileSet.files[url]) !== keyOf(fileSet.files[url]),
    );
    const needsNewPlaylist = replacedUrls.length > 0 && this.#needsNewPlaylist(shown, fileSet, replacedUrls);
    return needsNewPlaylist ? this.#replacePlaylist(parsed, fileSet) : this.#swapFiles(shown, fileSet, replacedUrls);
  }

  #needsNewPlaylist(
    { playable, document }: ShownPlaylist,
    { files }: FileSet,
    replacedUrls: readonly string[],
  ): boolean {
    // A playlist that follows the clock loses nothing by it, and so finds the place where other screens are.
    if (this.#followsClock(document) || playable.hasNothingToPlay) return true;
    const kinds = new Map(sourcesOf(document).map(({ source, kind }) => [source.url, kind]));
    return replacedUrls.some((url) => isStored(files[url]) && isPlaylist(files[url], kinds.get(url)));
  }

  #finishLoading(shown: ShownPlaylist, fileSet: FileSet, onScreen: Promise<void>): Promise<void> {
    this.#loading = undefined;
    this.#shown = shown;
    this.#inUse = [];
    this.#setFiles(shown, fileSet);
    shown.playable.contents.complete();
    return onScreen;
  }

  #replacePlaylist(parsed: ParsedPlaylist, fileSet: FileSet): Promise<void> {
    this.#options.log.info(`Playing a release of ${parsed.playlist.url}.`);
    this.#shown = this.#prepare(parsed, fileSet, ReleaseContents.of(fileSet.store, fileSet.files));
    return this.#play(this.#shown);
  }

  #swapFiles(shown: ShownPlaylist, fileSet: FileSet, replacedUrls: readonly string[]): Promise<void> {
    this.#inUse.push(fileSet);
    return new Promise((resolve) => {
      const swap = () => {
        const isOvertaken = fileSet !== this.#inUse.at(-1);
        if (!isOvertaken) this.#swapNow(shown, fileSet, replacedUrls);
        resolve();
      };
      if (replacedUrls.length > 0) this.#screen.betweenItems(swap);
      else swap();
    });
  }

  #swapNow(shown: ShownPlaylist, fileSet: FileSet, replacedUrls: readonly string[]): void {
    const { playable, document } = shown;
    const lateUrls = replacedUrls.filter((url) => isStored(fileSet.files[url]) && !playable.playableFactsOf(url));
    if (replacedUrls.length > 0) this.#options.log.info(`Replacing files while playing: ${replacedUrls.join(' ')}`);
    this.#setFiles(shown, fileSet);
    if (lateUrls.length === 0) return;
    // An element that was skipped, and gets no other turn, appears only if the playlist is read again.
    const recurringUrls = recurringUrlsOf(document);
    if (lateUrls.some((url) => !recurringUrls.has(url))) this.#screen.reread();
  }

  #setFiles(shown: ShownPlaylist, fileSet: FileSet): void {
    const { contents } = shown.playable;
    const old = shown.fileSet;
    shown.fileSet = fileSet;
    contents.store = fileSet.store;
    const { files } = fileSet;
    for (const url of changedUrls(old, fileSet)) if (files[url]) contents.set(url, files[url]);
    // The file sets before the old one stay, because an earlier playlist may still be on the screen.
    this.#inUse = [...this.#inUse.slice(0, Math.max(0, this.#inUse.indexOf(old))), fileSet];
  }

  async #play(shown: ShownPlaylist): Promise<void> {
    const { playlist, document, playable } = shown;
    this.#inUse.push(shown.fileSet);
    await this.#screen.play(new ReleasePlaylists(playlist, playable), document);
    const index = this.#inUse.indexOf(shown.fileSet);
    if (shown === this.#shown && index > 0) this.#inUse = this.#inUse.slice(index);
  }

  #prepare({ playlist, document }: ParsedPlaylist, fileSet: FileSet, contents: ReleaseContents): ShownPlaylist {
    const { settings } = this.#options;
    const keepsSlots = this.#followsClock(document);
    const playable = new PlayableFiles(document, contents, {
      ...this.#options,
      keepsSlots,
      relayUrl: settings.relayUrl,
    });
    playable.addEventListener('change', () => {
      if (playable === this.#shown?.playable) this.dispatchEvent(new Event('playability'));
    });
    return { playlist, document, playable, fileSet };
  }

  #followsClock({ isSynced }: Document): boolean {
    return this.#options.settings.isAnchored || isSynced;
  }
}

function changedUrls(old: FileSet, { files }: FileSet): string[] {
  const versionOf = (file: StoredFile | FailedFile | undefined) =>
    isStored(file) ? `${file.key} ${file.probeEdition}` : `${file?.failure} ${file?.reason}`;
  return Object.keys(files).filter((url) => versionOf(old.files[url]) !== versionOf(files[url]));
}
