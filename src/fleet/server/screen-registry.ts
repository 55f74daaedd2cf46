import { type CommandMessage, STATUS_EVERY_MS, type StatusMessage } from '../protocol/messages.ts';
import { scopesOf } from '../protocol/topics.ts';
import type { Database } from './database.ts';

/** A broker that has crashed publishes no wills. */
const SILENCE_MS = 3.5 * STATUS_EVERY_MS;
/** A status is soon outdated, and the broker keeps the last one too. */
const SAVE_EVERY_MS = 5 * 60_000;
/** Another broker may let anyone in, under any name. */
const MAX_SCREENS = 100_000;

export interface Screen {
  readonly name: string;
  isPresent: boolean;
  /** When anything last came, even from the broker's memory, on the monotonic clock. */
  heardAtMs: number;
  savedAtMs: number;
  seenEpochMs: number | null;
  status: StatusMessage | null;
  pictureEpochMs: number | null;
  /** A change of playlist that it has not answered. */
  owed: CommandMessage | null;
}

interface Row {
  readonly name: string;
  readonly seen_ms: number | null;
  readonly status: string | null;
  readonly owed: string | null;
  readonly taken_ms: number | null;
}

export function isOnline({ isPresent, heardAtMs }: Screen): boolean {
  return isPresent && performance.now() - heardAtMs < SILENCE_MS;
}

/** All that is known of the screens. It is read from memory, and written behind. */
export class ScreenRegistry {
  readonly #database: Database;
  readonly #screens = new Map<string, Screen>();
  readonly #unsaved = new Set<Screen>();
  readonly #unsavedPictures = new Map<Screen, Uint8Array>();
  #sorted: Screen[] | undefined;

  constructor(database: Database) {
    this.#database = database;
    const sql = 'SELECT screens.*, taken_ms FROM screens LEFT JOIN pictures ON screen = name';
    for (const row of database.prepare<[], Row>(sql).iterate()) {
      Object.assign(this.admit(row.name) ?? {}, {
        seenEpochMs: row.seen_ms,
        status: JSON.parse(row.status ?? 'null'),
        owed: JSON.parse(row.owed ?? 'null'),
        pictureEpochMs: row.taken_ms,
      });
    }
  }

  /** By name, with `shop-2` before `shop-10`. */
  get all(): readonly Screen[] {
    if (!this.#sorted) {
      const { compare } = new Intl.Collator('en', { numeric: true });
      this.#sorted = [...this.#screens.values()].sort((a, b) => compare(a.name, b.name));
    }
    return this.#sorted;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  get(name: string): Screen | undefined {
    return this.#screens.get(name);
  }

  within(scope: string): Screen[] {
    return this.all.filter(({ name }) => scopesOf(name).includes(scope));
  }

  /** Adds the screen if it is new. Undefined if there is no room. */
  admit(name: string): Screen | undefined {
    if (!this.#screens.has(name) && this.#screens.size < MAX_SCREENS) {
      const never = { heardAtMs: -Infinity, savedAtMs: -Infinity, seenEpochMs: null, pictureEpochMs: null };
      this.#screens.set(name, { name, isPresent: false, status: null, owed: null, ...never });
      this.#sorted = undefined;
    }
    return this.#screens.get(name);
  }

  forget(screen: Screen): void {
    this.#screens.delete(screen.name);
    this.#unsaved.delete(screen);
    this.#sorted = undefined;
  }

  /** Has it written soon, or if `isRoutine`, only now and then. */
  touch(screen: Screen, { isRoutine = false } = {}): void {
    if (!isRoutine || performance.now() - screen.savedAtMs > SAVE_EVERY_MS) this.#unsaved.add(screen);
  }

  setPicture(screen: Screen, jpeg: Uint8Array): void {
    screen.pictureEpochMs = Date.now();
    this.#unsavedPictures.set(screen, jpeg);
    this.touch(screen);
  }

  pictureOf(screen: Screen): Uint8Array | undefined {
    const read = this.#database.prepare<[string], Buffer>('SELECT jpeg FROM pictures WHERE screen = ?').pluck();
    return this.#unsavedPictures.get(screen) ?? read.get(screen.name);
  }

  /** To be called within a transaction, and followed by `markSaved` if that succeeds. */
  save(): void {
    const writeScreen = this.#database.prepare('REPLACE INTO screens VALUES (?, ?, ?, ?)');
    const writePicture = this.#database.prepare('REPLACE INTO pictures VALUES (?, ?, ?)');
    for (const screen of this.#unsaved) {
      const { name, seenEpochMs, status, owed, pictureEpochMs } = screen;
      writeScreen.run(name, seenEpochMs, status && JSON.stringify(status), owed && JSON.stringify(owed));
      const jpeg = this.#unsavedPictures.get(screen);
      if (jpeg) writePicture.run(name, pictureEpochMs, jpeg);
    }
  }

  markSaved(): void {
    for (const screen of this.#unsaved) if (screen.status) screen.savedAtMs = performance.now();
    this.#unsaved.clear();
    this.#unsavedPictures.clear();
  }

  /** While the disk fails, pictures must not fill the memory. */
  dropUnsavedPictures(): void {
    this.#unsavedPictures.clear();
  }
}
