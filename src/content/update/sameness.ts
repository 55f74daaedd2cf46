// Decides whether a playlist or a release has changed in a way that a viewer could see.

import { areEqualBytes } from '../../offline/compare-bytes.ts';
import { isStored, keyOf, type Playlist, type Release, type ReleaseFiles } from '../../offline/release.ts';
import { areSameWithoutQuery } from '../../offline/route.ts';
import { type AddressChanges, addressChangesBetween, areOnlySignatures } from '../../smil/compare.ts';
import type { Dialect, Document } from '../../smil/document.ts';
import { readPlaylist } from '../../smil/read.ts';
import { isSameFile } from '../../smil/signatures.ts';
import { fileNameOf } from './former-addresses.ts';

/**
 * The last comparison of each playlist with an older one, since a release that is held back is compared at every poll.
 * The older one is held weakly, or each playlist would keep all those before it.
 */
const comparisons = new WeakMap<Uint8Array, { olderBytes: WeakRef<Uint8Array>; changes: AddressChanges | undefined }>();

/** Whether two releases have the same playlist and the same stored files. Their validators may differ. */
export function playTheSame(a: Release, b: Release): boolean {
  return (
    isSamePlaylist(a.playlist, b.playlist) &&
    Object.keys({ ...a.files, ...b.files }).every((url) => keyOf(a.files[url]) === keyOf(b.files[url]))
  );
}

/**
 * The bytes decide, since an answer that plays the same as the playlist before it never takes that one's place. The
 * query of a redirect, where servers put a session, is ignored.
 */
export function isSamePlaylist(a: Playlist, b: Playlist): boolean {
  return areSameWithoutQuery(a.url, b.url) && areEqualBytes(a.bytes, b.bytes);
}

/** The new signatures in a playlist that plays the same as an older one. Undefined if it has really changed. */
export async function newSignaturesIn(
  newer: Playlist,
  older: Playlist,
  dialect?: Dialect,
): Promise<AddressChanges | undefined> {
  const changes = await changedAddressesIn(newer, older, dialect);
  return changes && areOnlySignatures(changes) ? changes : undefined;
}

/**
 * The new addresses in a release whose playlist plays the same as the older one's, because each of them has led to the
 * same bytes as before. Undefined if the playlist has really changed, as it has if a file goes by another name.
 */
export async function harmlessChangesIn(
  newer: Release,
  older: Release,
  dialect: Dialect,
): Promise<AddressChanges | undefined> {
  const changes = await changedAddressesIn(newer.playlist, older.playlist, dialect);
  const isHarmless = ([was, is]: [string, string]) =>
    isSameFile(was, is) ||
    (fileNameOf(was) === fileNameOf(is) && (contentOf(older.files, was) ?? was) === contentOf(newer.files, is));
  return changes && [...changes].every(isHarmless) ? changes : undefined;
}

/** Puts files back under the addresses that they had before these changes. */
export function underOlderAddresses(files: ReleaseFiles, changes: AddressChanges): ReleaseFiles {
  const newUrls = new Set(changes.values());
  const kept = Object.entries(files).filter(([url]) => !newUrls.has(url));
  const moved = [...changes].flatMap(([was, is]) => (files[is] ? [[was, files[is]] as const] : []));
  return Object.fromEntries([...kept, ...moved]);
}

/** Undefined for a web page or a stream, whose content cannot be compared. */
function contentOf(files: ReleaseFiles, url: string): string | undefined {
  const file = files[url];
  if (isStored(file)) return file.key;
  return file && file.failure !== 'unneeded' ? 'absent' : undefined;
}

async function changedAddressesIn(newer: Playlist, older: Playlist, dialect: Dialect | undefined) {
  if (isSamePlaylist(older, newer)) return new Map<string, string>();
  const known = comparisons.get(newer.bytes);
  if (known?.olderBytes.deref() === older.bytes) return known.changes;
  const [was, is] = [await withEveryBranch(older, dialect), await withEveryBranch(newer, dialect)];
  const changes = was && is && addressChangesBetween(was, is);
  comparisons.set(newer.bytes, { olderBytes: new WeakRef(older.bytes), changes });
  return changes;
}

/** A branch that is not taken counts too, since it is taken when the screen is turned or its language is changed. */
async function withEveryBranch({ url, bytes }: Playlist, dialect: Dialect | undefined): Promise<Document | undefined> {
  return (await readPlaylist(bytes, { url, dialect, environment: 'any' })).document;
}
