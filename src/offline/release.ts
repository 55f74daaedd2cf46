// The stored record of a release. Screens in the field hold these field names, so none may change.

import type { FileFacts } from '../probe/probe.ts';

/** Raised with every change to `Release` that an older player would misread. Older records lack the optional fields. */
export const RELEASE_FORMAT = 1;

/** A playlist with every file that it needs. */
export interface Release {
  readonly format: typeof RELEASE_FORMAT;
  readonly playlist: Playlist;
  /** By URL. */
  readonly files: ReleaseFiles;
  /** By the server's clock, where that is known. */
  readonly storedAtMs?: number | undefined;
}

export type ReleaseFiles = Readonly<Record<string, StoredFile | FailedFile>>;

export interface Playlist {
  /** The URL after redirects. Relative URLs in the playlist are resolved against it. */
  readonly url: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly validators?: Validators | undefined;
}

export interface StoredFile {
  /** Names the body in the store. New content gets a new key, so the release that is playing is never touched. */
  readonly key: string;
  readonly sizeBytes: number;
  readonly validators: Validators;
  readonly facts: FileFacts;
  /** The version of `probe` that found the facts. */
  readonly probeEdition?: number | undefined;
  /** Where a redirect led, if there was one. A nested playlist's relative URLs are resolved against it. */
  readonly finalUrl?: string | undefined;
  readonly fingerprint?: number | undefined;
  /** The version that signageOS's `updateCheckUrl` or `updateMechanism="location"` gave for this content. */
  readonly mark?: string | undefined;
}

/** The response headers that identify a version of a file. */
export interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
  readonly contentLength: string | null;
}

/** A file that the release does not hold, and why. */
export interface FailedFile {
  /**
   * Only `unreachable` is likely to be temporary. A `withheld` file is skipped because its playlist and server say so.
   * An `unneeded` one is no fault: a web page, or a file of which `prefetch` wants only a part.
   */
  readonly failure: 'unreachable' | 'missing' | 'not-media' | 'no-room' | 'withheld' | 'unneeded';
  readonly reason: string;
}

export function isStored(file: StoredFile | FailedFile | undefined): file is StoredFile {
  return file !== undefined && 'key' in file;
}

export function keyOf(file: StoredFile | FailedFile | undefined): string | undefined {
  return isStored(file) ? file.key : undefined;
}

/** False for a damaged record, and for one in a format that this player does not know. */
export function isRelease(record: unknown): record is Release {
  const { format, playlist, files } = (record ?? {}) as Partial<Release>;
  const hasPlaylist = playlist?.bytes instanceof Uint8Array && URL.canParse(playlist.url);
  return (
    format === RELEASE_FORMAT && hasPlaylist && files instanceof Object && Object.values(files).every(isFileRecord)
  );
}

function isFileRecord(record: unknown): boolean {
  const { key, validators, facts, failure } = (record ?? {}) as Partial<StoredFile & FailedFile>;
  return typeof key === 'string'
    ? validators instanceof Object && facts instanceof Object
    : typeof failure === 'string';
}
