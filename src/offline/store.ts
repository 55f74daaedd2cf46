import { Bodies } from './bodies.ts';
import type { Release } from './release.ts';

/** Holds one playlist's current release, and the bodies of its files. */
export interface Store {
  /** What it holds outlives the page. */
  readonly isDurable: boolean;
  readonly bodies: Bodies;
  /** The current release, then the spare copy that stands in if that one is of no use. Either may be missing. */
  releases(): Promise<Release[]>;
  /** One write makes a release current. The spare copy follows. */
  commit(release: Release): Promise<void>;
  /** A note is whatever was last written under its name, if that has survived. */
  readNote(name: NoteName): Promise<unknown>;
  writeNote(name: NoteName, value: unknown): Promise<void>;
  /** Undefined where the browser does not say. */
  freeBytes(): Promise<number | undefined>;
  /** Deletes the release of one playlist that has not been played for long. False if there is none. */
  evictAbandoned(): Promise<boolean>;
  /** Keeps other tabs from changing the store until the work is done. */
  exclusively<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T>;
}

/** What it takes to play from a store. */
export interface ReadableStore extends Pick<Store, 'isDurable'> {
  readonly bodies: Pick<Bodies, 'read'>;
}

/** The downloads under way, and when the playlist was last played. */
export type NoteName = 'drafts' | 'played';

/** The browser would not read or write its storage. */
export class StorageError extends Error {}

export class StorageFullError extends StorageError {}

/** For a page without storage: it plays from the network, and forgets everything when it is closed. */
export function volatileStore(): Store {
  const blobs = new Map<string, Blob>();
  const notes = new Map<NoteName, unknown>();
  let release: Release | undefined;

  return {
    isDurable: false,
    bodies: new Bodies({
      async put(name, content) {
        const blob = await new Response(content).blob().catch((cause) => {
          throw new StorageFullError('there is not enough memory', { cause });
        });
        blobs.set(name, blob);
      },
      get: async (name) => blobs.get(name),
      names: async () => [...blobs.keys()],
      delete: async (name) => blobs.delete(name),
    }),
    releases: async () => (release ? [release, release] : []),
    async commit(next) {
      release = next;
    },
    readNote: async (name) => notes.get(name),
    async writeNote(name, value) {
      notes.set(name, value);
    },
    freeBytes: async () => undefined,
    evictAbandoned: async () => false,
    exclusively: (work) => work(),
  };
}
