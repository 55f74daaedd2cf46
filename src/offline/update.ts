import pLimit from 'p-limit';
import type { Document } from '../smil/document.ts';
import { loadingScreenOf, type SourceUse } from '../smil/sources.ts';
import { downloadFile, downloadPlaylist } from './download.ts';
import { followPlaylists, readWhole } from './needs.ts';
import {
  type FailedFile,
  isSamePlaylist,
  isStored,
  type Playlist,
  RELEASE_FORMAT,
  type Release,
  type StoredFile,
} from './release.ts';
import type { Store } from './store.ts';

const DOWNLOADS_AT_ONCE = 3;

export interface Progress {
  readonly doneFiles: number;
  readonly totalFiles: number;
  /** From 0 to 1, with every file counting the same. */
  readonly fraction: number;
}

export interface UpdateObserver {
  onProgress?(progress: Progress): void;
  onFile?(url: string, file: StoredFile | FailedFile): void;
  /** The playlist has a loading screen, and its files are in. */
  onLoadingScreen?(): void;
}

/**
 * Downloads what a playlist needs beside the current release, and then makes the two change places in one write.
 * If it rejects, the current release stands.
 */
export function update(
  store: Store,
  playlist: Playlist,
  document: Document,
  signal: AbortSignal,
  observer: UpdateObserver = {},
): Promise<Release> {
  return store.exclusively(async () => {
    const current = await store.current();
    const held = await sweep(store, current);
    const lastTry = current && isSamePlaylist(current.playlist, playlist) ? current.files : {};

    const files: Record<string, StoredFile | FailedFile> = {};
    const progress = new ProgressMeter(observer);
    const limit = pLimit(DOWNLOADS_AT_ONCE);
    const failure = new AbortController();
    const untilFailure = AbortSignal.any([signal, failure.signal]);

    async function download({ source: { url }, kind }: SourceUse): Promise<void> {
      const isMedia = kind === 'image' || kind === 'video' || kind === 'audio';
      const order = { url, isMedia, held: held.get(url), isOverdue: isAwaited(lastTry[url]) };
      const onProgress = (fraction: number) => progress.advance(url, fraction);
      const file = await downloadFile(order, store, { signal: untilFailure, onProgress });
      untilFailure.throwIfAborted();
      files[url] = file;
      progress.finish(url);
      observer.onFile?.(url, file);
    }

    async function open(url: string): Promise<Document | undefined> {
      const file = files[url];
      const blob = isStored(file) && (await store.read(file.key));
      if (!isStored(file) || !blob) return undefined;
      return readWhole({ url: file.finalUrl ?? url, bytes: new Uint8Array(await blob.arrayBuffer()) });
    }

    async function fetchAll(sources: SourceUse[]): Promise<void> {
      progress.expect(sources.length);
      const loadingScreen = new Set(loadingScreenOf(document).map(({ url }) => url));
      const first = sources.filter(({ source }) => loadingScreen.has(source.url));
      const rest = sources.filter(({ source }) => !loadingScreen.has(source.url));
      await limit.map(first, download);
      if (first.some(({ source }) => isStored(files[source.url]))) observer.onLoadingScreen?.();
      await limit.map(rest, download);
    }

    try {
      await followPlaylists((await readWhole(playlist, document.dialect)) ?? document, fetchAll, open);
    } finally {
      failure.abort();
    }

    const release: Release = { format: RELEASE_FORMAT, playlist, files };
    // A file whose own server is down is done without. But if the network has gone, a whole release is worth more.
    if (current && awaitsFiles(release)) await downloadPlaylist(playlist.url, signal);
    await store.commit(release);
    return release;
  });
}

/** Whether it lacks a file that a later try may well bring. */
export function awaitsFiles({ files }: Release): boolean {
  return Object.values(files).some(isAwaited);
}

function isAwaited(file: StoredFile | FailedFile | undefined): boolean {
  return file !== undefined && !isStored(file) && file.failure === 'unreachable';
}

/**
 * Deletes what earlier releases and broken-off updates left, and returns the current files whose bodies are there.
 * This comes before an update and not after it, because the outgoing release may then still be on the screen.
 */
async function sweep(store: Store, current: Release | undefined): Promise<Map<string, StoredFile>> {
  const files = Object.entries(current?.files ?? {}).filter((entry): entry is [string, StoredFile] =>
    isStored(entry[1]),
  );
  const present = await store.keepOnly(new Set(files.map(([, { key }]) => key)));
  return new Map(files.filter(([, { key }]) => present.has(key)));
}

class ProgressMeter {
  #totalFiles = 0;
  readonly #observer: UpdateObserver;
  readonly #underWay = new Map<string, number>();
  #doneFiles = 0;

  constructor(observer: UpdateObserver) {
    this.#observer = observer;
  }

  expect(moreFiles: number): void {
    this.#totalFiles += moreFiles;
    this.#report();
  }

  advance(url: string, fraction: number): void {
    this.#underWay.set(url, fraction);
    this.#report();
  }

  finish(url: string): void {
    this.#underWay.delete(url);
    this.#doneFiles++;
    this.#report();
  }

  #report(): void {
    const done = [...this.#underWay.values()].reduce((sum, fraction) => sum + fraction, this.#doneFiles);
    const fraction = this.#totalFiles > 0 ? done / this.#totalFiles : 1;
    this.#observer.onProgress?.({ doneFiles: this.#doneFiles, totalFiles: this.#totalFiles, fraction });
  }
}
