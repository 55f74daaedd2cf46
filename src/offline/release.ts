import type { FileFacts } from '../probe/probe.ts';

/** Raised with every change to `Release` that an older player would misread. Optional fields came later. */
export const RELEASE_FORMAT = 1;

/** A playlist with every file that it needs. This is the stored record. */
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
  /** After redirects: what its relative URLs are resolved against. */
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
  /** Which `probe` found the facts. */
  readonly probeEdition?: number | undefined;
  /** Where a redirect led: what a playlist's relative URLs are resolved against. */
  readonly finalUrl?: string | undefined;
  readonly fingerprint?: number | undefined;
  /** What its `updateCheckUrl` or location said of this version. */
  readonly mark?: string | undefined;
}

/** The response's headers of these names. */
export interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
  readonly contentLength: string | null;
}

export interface FailedFile {
  /**
   * Only `unreachable` may well pass by itself. A `withheld` file is skipped because its playlist and server say so.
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

/** Whether a viewer could tell the two apart; their validators may differ all the same. */
export function playTheSame(a: Release, b: Release): boolean {
  return (
    isSamePlaylist(a.playlist, b.playlist) &&
    Object.keys({ ...a.files, ...b.files }).every((url) => keyOf(a.files[url]) === keyOf(b.files[url]))
  );
}

/** Servers put the time of day in a comment, and a session in the query that they redirect to. */
export function isSamePlaylist(a: Playlist, b: Playlist): boolean {
  return isSamePlace(a.url, b.url) && (areEqual(a.bytes, b.bytes) || uncommented(a) === uncommented(b));
}

/** Redirects to storage services carry a new signature in their query each time. */
export function isSamePlace(a: string, b: string): boolean {
  return a.split('?', 1)[0] === b.split('?', 1)[0];
}

function uncommented({ bytes }: Playlist): string {
  // What is never closed runs to the end, so that no text is searched twice.
  const commentOrData = /<!--.*?(-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)/gs;
  return new TextDecoder('latin1').decode(bytes).replace(commentOrData, (whole, end) => (end ? '' : whole));
}

export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
