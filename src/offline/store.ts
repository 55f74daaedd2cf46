import type { Clock } from '../shared/clock.ts';
import { BodyStore } from './body-store.ts';
import type { Release } from './release.ts';

/** Holds one playlist's current release, and the bodies of its files. */
export interface Store {
  /** What it holds outlives the page. */
  readonly isDurable: boolean;
  readonly bodies: BodyStore;
  /** The current release, followed by the spare copy of its record. Either may be missing. */
  releases(): Promise<Release[]>;
  /** Makes a release current in one write, and then writes the spare copy. */
  commit(release: Release): Promise<void>;
  /** Notes are small values that may be lost. Neither method rejects. */
  readNote(name: NoteName): Promise<unknown>;
  writeNote(name: NoteName, value: unknown): Promise<void>;
  /** The other playlists whose releases share this store's space. `playedAtMs` is 0 where it is not known. */
  otherPlaylists(): Promise<{ readonly url: string; readonly playedAtMs: number }[]>;
  /** Deletes all that is stored for one of them. False if there was nothing. */
  erase(playlistUrl: string): Promise<boolean>;
  /** Keeps other tabs from changing the store until the work is done. */
  exclusively<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T>;
}

/** The part of a store that playing needs. */
export interface ReadableStore extends Pick<Store, 'isDurable'> {
  readonly bodies: Pick<BodyStore, 'read'>;
}

/**
 * `drafts` lists the partial downloads, `played` is when the playlist was last played, and `waited` is how long an
 * incomplete release has been held back.
 */
export const NOTE_NAMES = ['drafts', 'played', 'waited'] as const;
export type NoteName = (typeof NOTE_NAMES)[number];

/** The browser would not read or write its storage. */
export class StorageError extends Error {}

export class StorageFullError extends StorageError {}

/** A store in memory, for a page without storage. It forgets everything when the page is closed. */
export function memoryStore(clock: Clock): Store {
  const blobs = new Map<string, Blob>();
  const notes = new Map<NoteName, unknown>();
  let release: Release | undefined;

  return {
    isDurable: false,
    bodies: new BodyStore(
      {
        async put(name, content) {
          const blob = await new Response(content).blob().catch((cause) => {
            throw new StorageFullError('there is not enough memory', { cause });
          });
          blobs.set(name, blob);
        },
        get: async (name) => blobs.get(name),
        names: async () => [...blobs.keys()],
        delete: async (name) => blobs.delete(name),
      },
      clock,
    ),
    releases: async () => (release ? [release, release] : []),
    async commit(next) {
      release = next;
    },
    readNote: async (name) => notes.get(name),
    async writeNote(name, value) {
      notes.set(name, value);
    },
    otherPlaylists: async () => [],
    erase: async () => false,
    exclusively: (work) => work(),
  };
}
