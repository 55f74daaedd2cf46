import type { Clock } from '../../shared/clock.ts';
import { type CommandMessage, STATUS_EVERY_MS, type StatusMessage } from '../protocol/messages.ts';
import { scopesOf } from '../protocol/topics.ts';
import type { Database } from './database.ts';

/** A screen that is silent for this long is offline, since a broker that has crashed publishes no MQTT wills. */
const OFFLINE_AFTER_MS = 3.5 * STATUS_EVERY_MS;
/** A routine status is saved only this often: it is soon outdated, and the broker retains the last one too. */
const SAVE_EVERY_MS = 5 * 60_000;
/** An external broker may let anyone in, under any name. */
const MAX_SCREENS = 100_000;

export interface ScreenRecord {
  readonly name: string;
  isPresent: boolean;
  /** When its last message arrived, even a retained one, by the monotonic clock. */
  lastMessageMs: number;
  savedAtMs: number;
  seenEpochMs: number | null;
  status: StatusMessage | null;
  pictureEpochMs: number | null;
  /** A change of playlist that the screen has not yet answered. */
  pendingCommand: CommandMessage | null;
}

interface StoredScreen {
  readonly name: string;
  readonly seen_ms: number | null;
  readonly status: string | null;
  readonly owed: string | null;
  readonly taken_ms: number | null;
}

/** Every screen's latest state. It is read from memory, and saved to the database in batches. */
export class ScreenRegistry {
  readonly #database: Database;
  readonly #clock: Clock;
  readonly #screens = new Map<string, ScreenRecord>();
  readonly #unsaved = new Set<ScreenRecord>();
  readonly #unsavedPictures = new Map<ScreenRecord, Uint8Array>();
  #sorted: ScreenRecord[] | undefined;

  constructor(database: Database, clock: Clock) {
    this.#clock = clock;
    this.#database = database;
    const sql = 'SELECT screens.*, taken_ms FROM screens LEFT JOIN pictures ON screen = name';
    for (const row of database.prepare<[], StoredScreen>(sql).iterate()) {
      Object.assign(this.register(row.name) ?? {}, {
        seenEpochMs: row.seen_ms,
        status: JSON.parse(row.status ?? 'null'),
        pendingCommand: JSON.parse(row.owed ?? 'null'),
        pictureEpochMs: row.taken_ms,
      });
    }
  }

  /** By name, with `shop-2` before `shop-10`. */
  get all(): readonly ScreenRecord[] {
    if (!this.#sorted) {
      const { compare } = new Intl.Collator('en', { numeric: true });
      this.#sorted = [...this.#screens.values()].sort((a, b) => compare(a.name, b.name));
    }
    return this.#sorted;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  isOnline({ isPresent, lastMessageMs }: ScreenRecord): boolean {
    return isPresent && this.#clock.monotonicMs() - lastMessageMs < OFFLINE_AFTER_MS;
  }

  get(name: string): ScreenRecord | undefined {
    return this.#screens.get(name);
  }

  within(scope: string): ScreenRecord[] {
    return this.all.filter(({ name }) => scopesOf(name).includes(scope));
  }

  /** Adds the screen if it is new. Undefined if there is no room. */
  register(name: string): ScreenRecord | undefined {
    if (!this.#screens.has(name) && this.#screens.size < MAX_SCREENS) {
      const never = { lastMessageMs: -Infinity, savedAtMs: -Infinity, seenEpochMs: null, pictureEpochMs: null };
      this.#screens.set(name, { name, isPresent: false, status: null, pendingCommand: null, ...never });
      this.#sorted = undefined;
    }
    return this.#screens.get(name);
  }

  remove(screen: ScreenRecord): void {
    this.#screens.delete(screen.name);
    this.#unsaved.delete(screen);
    this.#sorted = undefined;
  }

  /** Includes the screen in the next `save`. A routine change counts only if the last save was long ago. */
  markUnsaved(screen: ScreenRecord, { isRoutine = false } = {}): void {
    if (!isRoutine || this.#clock.monotonicMs() - screen.savedAtMs > SAVE_EVERY_MS) this.#unsaved.add(screen);
  }

  setPicture(screen: ScreenRecord, jpeg: Uint8Array): void {
    screen.pictureEpochMs = this.#clock.epochMs();
    this.#unsavedPictures.set(screen, jpeg);
    this.markUnsaved(screen);
  }

  pictureOf(screen: ScreenRecord): Uint8Array | undefined {
    const read = this.#database.prepare<[string], Buffer>('SELECT jpeg FROM pictures WHERE screen = ?').pluck();
    return this.#unsavedPictures.get(screen) ?? read.get(screen.name);
  }

  /** To be called within a transaction, and followed by `markSaved` if that succeeds. */
  save(): void {
    const writeScreen = this.#database.prepare('REPLACE INTO screens VALUES (?, ?, ?, ?)');
    const writePicture = this.#database.prepare('REPLACE INTO pictures VALUES (?, ?, ?)');
    for (const screen of this.#unsaved) {
      const { name, seenEpochMs, status, pendingCommand, pictureEpochMs } = screen;
      writeScreen.run(
        name,
        seenEpochMs,
        status && JSON.stringify(status),
        pendingCommand && JSON.stringify(pendingCommand),
      );
      const jpeg = this.#unsavedPictures.get(screen);
      if (jpeg) writePicture.run(name, pictureEpochMs, jpeg);
    }
  }

  markSaved(): void {
    for (const screen of this.#unsaved) if (screen.status) screen.savedAtMs = this.#clock.monotonicMs();
    this.#unsaved.clear();
    this.#unsavedPictures.clear();
  }

  /** While the disk fails, pictures must not fill the memory. */
  dropUnsavedPictures(): void {
    this.#unsavedPictures.clear();
  }
}
