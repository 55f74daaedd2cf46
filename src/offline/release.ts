import type { FileFacts } from '../probe/probe.ts';

/** Raised with every change to `Release` that an older player would misread. */
export const RELEASE_FORMAT = 1;

/** A playlist with every file that it needs. This is the stored record. */
export interface Release {
  readonly format: typeof RELEASE_FORMAT;
  readonly playlist: Playlist;
  /** By URL. */
  readonly files: Readonly<Record<string, StoredFile | FailedFile>>;
}

export interface Playlist {
  /** After redirects: what its relative URLs are resolved against. */
  readonly url: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface StoredFile {
  /** Names the body in the store. New content gets a new key, so the release that is playing is never touched. */
  readonly key: string;
  readonly sizeBytes: number;
  readonly validators: Validators;
  readonly facts: FileFacts;
  /** Where a redirect led: what a playlist's relative URLs are resolved against. */
  readonly finalUrl?: string | undefined;
}

/** The response's headers of these names. */
export interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
  readonly contentLength: string | null;
}

export interface FailedFile {
  /** Only `unreachable` may well pass by itself. */
  readonly failure: 'unreachable' | 'missing' | 'not-media';
  readonly reason: string;
}

export function isStored(file: StoredFile | FailedFile | undefined): file is StoredFile {
  return file !== undefined && 'key' in file;
}

/** False for a damaged record, and for one in a format that this player does not know. */
export function isRelease(record: unknown): record is Release {
  const { format, playlist, files } = (record ?? {}) as Partial<Release>;
  return format === RELEASE_FORMAT && playlist?.bytes instanceof Uint8Array && files instanceof Object;
}

/** Whether a viewer could tell the two apart; their validators may differ all the same. */
export function playTheSame(a: Release, b: Release): boolean {
  const keyOf = (file: StoredFile | FailedFile | undefined) => (isStored(file) ? file.key : undefined);
  return (
    isSamePlaylist(a.playlist, b.playlist) &&
    Object.keys({ ...a.files, ...b.files }).every((url) => keyOf(a.files[url]) === keyOf(b.files[url]))
  );
}

export function isSamePlaylist(a: Playlist, b: Playlist): boolean {
  return a.url === b.url && areEqual(a.bytes, b.bytes);
}

export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
