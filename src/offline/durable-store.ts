import type { CancelTimer, Clock } from '../shared/clock.ts';
import { IndexedDbTable } from '../shared/indexed-db-table.ts';
import { BodyStore } from './body-store.ts';
import { isRelease, type Release } from './release.ts';
import { NOTE_NAMES, type NoteName, StorageError, StorageFullError, type Store } from './store.ts';

const CACHE_PREFIX = 'placard ';
const SPARES_CACHE = 'placard-spares';
/** A browser's storage sometimes never answers, so each call has a time limit. A start cannot wait long. */
const SHORT_TIMEOUT_MS = 3000;
const TIMEOUT_MS = 60_000;

const releases = new IndexedDbTable('placard', 'releases');
const notes = new IndexedDbTable('placard-notes', 'notes');

/**
 * A store in the browser. Bodies go to Cache Storage and the record to IndexedDB. A spare copy of the record goes to
 * Cache Storage too, since the two are damaged and wiped separately. Every failure is a `StorageError`.
 */
export function durableStore(playlistUrl: string, clock: Clock): Store {
  const guarded = <T>(work: () => Promise<T>, timeoutMs?: number) => withStorage(clock, work, timeoutMs);
  const name = CACHE_PREFIX + playlistUrl;
  // Opened each time: a cache that has been deleted still takes writes, which are then lost.
  const open = () => caches.open(name);
  let readTimeoutMs = SHORT_TIMEOUT_MS;

  return {
    isDurable: true,
    bodies: new BodyStore(
      {
        put: (key, content) => guarded(async () => (await open()).put(key, new Response(content)), Infinity),
        get: (key) => guarded(async () => (await (await open()).match(key))?.blob()),
        names: () => guarded(async () => (await (await open()).keys()).map(({ url }) => url)),
        delete: (key) => guarded(async () => (await open()).delete(key)),
      },
      clock,
    ),

    async releases() {
      const [record, spare] = await Promise.allSettled([
        guarded(() => releases.get(playlistUrl), readTimeoutMs),
        guarded(() => readSpare(playlistUrl), readTimeoutMs),
      ]);
      if (spare.status === 'rejected') throw spare.reason;
      if (record.status === 'rejected' && !isRelease(spare.value)) throw record.reason;
      // Only a start is in a hurry. Later, a disk that is busy with a download must not be taken for dead.
      if (record.status === 'fulfilled') readTimeoutMs = TIMEOUT_MS;
      return [record.status === 'fulfilled' && record.value, spare.value].filter(isRelease);
    },
    async commit(release) {
      await guarded(() => releases.set(playlistUrl, release));
      // A copy that could not be replaced, as in a full store, would keep the files of its old release for ever.
      await guarded(() => writeSpare(playlistUrl, release).catch(() => deleteSpare(playlistUrl))).catch(() => {});
    },

    readNote: (note) => guarded(() => notes.get(noteKey(note, playlistUrl)), SHORT_TIMEOUT_MS).catch(() => undefined),
    writeNote: (note, value) =>
      guarded(() => notes.set(noteKey(note, playlistUrl), value), SHORT_TIMEOUT_MS).catch(() => {}),

    otherPlaylists: () => guarded(() => playlistsOtherThan(playlistUrl)),
    erase: (url) => guarded(() => erase(url)),

    async exclusively(work, signal) {
      assertSecure();
      return navigator.locks.request(name, { signal }, work);
    },
  };
}

function noteKey(note: NoteName, playlistUrl: string): string {
  return `${note} ${playlistUrl}`;
}

function spareKey(playlistUrl: string): string {
  return `https://placard.invalid/${encodeURIComponent(playlistUrl)}`;
}

/** A line of JSON, and then the playlist's bytes. */
async function writeSpare(playlistUrl: string, release: Release): Promise<void> {
  const { bytes, ...playlist } = release.playlist;
  const content = new Blob([JSON.stringify({ ...release, playlist }), '\n', bytes]);
  await (await caches.open(SPARES_CACHE)).put(spareKey(playlistUrl), new Response(content));
}

async function deleteSpare(playlistUrl: string): Promise<void> {
  await (await caches.open(SPARES_CACHE)).delete(spareKey(playlistUrl));
}

async function readSpare(playlistUrl: string): Promise<unknown> {
  const cache = await caches.open(SPARES_CACHE);
  try {
    const response = await cache.match(spareKey(playlistUrl));
    if (!response) return undefined;
    const content = new Uint8Array(await response.arrayBuffer());
    const lineEnd = content.indexOf(0x0a);
    const release = JSON.parse(new TextDecoder().decode(content.subarray(0, lineEnd)));
    return { ...release, playlist: { ...release.playlist, bytes: content.slice(lineEnd + 1) } };
  } catch {
    return undefined;
  }
}

/** Deletes the releases of every playlist. Rejects with a `StorageError`. */
export function eraseReleases(clock: Clock): Promise<void> {
  return withStorage(clock, async () => {
    for (const url of await storedUrls()) await erase(url);
  });
}

async function storedUrls(): Promise<string[]> {
  const names = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
  return names.map((name) => name.slice(CACHE_PREFIX.length));
}

async function playlistsOtherThan(ownUrl: string): ReturnType<Store['otherPlaylists']> {
  const urls = (await storedUrls()).filter((url) => url !== ownUrl);
  return Promise.all(
    urls.map(async (url) => ({ url, playedAtMs: Number(await notes.get(noteKey('played', url))) || 0 })),
  );
}

async function erase(url: string): Promise<boolean> {
  await releases.delete(url);
  await deleteSpare(url);
  await Promise.all(NOTE_NAMES.map((note) => notes.delete(noteKey(note, url))));
  // Deleting an entry frees its space at once, but deleting a cache does so only when nothing refers to it any more.
  const cache = await caches.open(CACHE_PREFIX + url);
  for (const key of await cache.keys()) await cache.delete(key);
  return caches.delete(CACHE_PREFIX + url);
}

function assertSecure(): void {
  if (!isSecureContext) throw new StorageError('browsers give offline storage only to HTTPS and localhost');
}

/** Runs a call to the browser's storage with a time limit, and turns any failure into a `StorageError`. */
async function withStorage<T>(clock: Clock, work: () => Promise<T>, timeoutMs = TIMEOUT_MS): Promise<T> {
  assertSecure();
  let cancelTimeout: CancelTimer | undefined;
  const deadline = new Promise<never>((_, reject) => {
    cancelTimeout = clock.after(timeoutMs, () => reject(new Error('the storage does not answer')));
  });
  try {
    return await Promise.race([work(), deadline]);
  } catch (cause) {
    const { name, message } = cause instanceof Error ? cause : new Error(String(cause));
    throw new (name === 'QuotaExceededError' ? StorageFullError : StorageError)(message || name, { cause });
  } finally {
    cancelTimeout?.();
  }
}
