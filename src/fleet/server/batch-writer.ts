import type { CancelTimer, Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import type { PlaysMessage } from '../protocol/messages.ts';
import type { Database } from './database.ts';
import { dayOf } from './days.ts';
import type { PlayStore } from './play-store.ts';
import type { ScreenRegistry } from './screen-registry.ts';

/** Everything that arrives within this time is written in one transaction. */
const WRITE_EVERY_MS = 250;
/** After an outage a fleet sends days of plays, and one transaction must not block the dashboard for long. */
const MAX_PLAYS_AT_ONCE = 2000;

interface BatchWriterOptions {
  readonly database: Database;
  readonly plays: PlayStore;
  readonly screens: ScreenRegistry;
  /** Sends a screen the receipt for plays that are now on disk. */
  acknowledge(screen: string, ids: string[]): void;
  readonly clock: Clock;
  readonly log: Log;
}

interface ScreenPlays extends PlaysMessage {
  readonly screen: string;
}

/**
 * Writes plays and screens' states in batches, and only then sends receipts. Screens send again what has no receipt.
 */
export class BatchWriter {
  readonly #screens: ScreenRegistry;
  readonly #acknowledge: (screen: string, ids: string[]) => void;
  readonly #commit: (batches: readonly ScreenPlays[]) => void;
  readonly #log: Log;
  readonly #stopTimer: CancelTimer;
  #batches: ScreenPlays[] = [];
  #playCount = 0;
  #lastError: string | undefined;

  constructor({ database, plays: store, screens, acknowledge, clock, log }: BatchWriterOptions) {
    this.#log = log;
    this.#stopTimer = clock.every(WRITE_EVERY_MS, () => this.#write());
    this.#screens = screens;
    this.#acknowledge = acknowledge;
    this.#commit = database.transaction((batches: readonly ScreenPlays[]) => {
      for (const { screen, timeZone, plays } of batches) {
        for (const play of plays) store.add({ ...play, screen, day: dayOf(play.beganAtMs, timeZone) });
      }
      screens.save();
    }).immediate;
  }

  /** Why the last write failed. */
  get lastError(): string | undefined {
    return this.#lastError;
  }

  add(screen: string, message: PlaysMessage): void {
    this.#batches.push({ screen, ...message });
    this.#playCount += message.plays.length;
    if (this.#playCount >= MAX_PLAYS_AT_ONCE) this.#write();
  }

  close(): void {
    this.#stopTimer();
    for (const screen of this.#screens.all) this.#screens.markUnsaved(screen);
    this.#write();
  }

  #write(): void {
    const batches = this.#batches;
    if (batches.length === 0 && !this.#screens.hasUnsaved) return;
    this.#batches = [];
    this.#playCount = 0;
    try {
      this.#commit(batches);
    } catch (error) {
      const { name, message } = error as Error;
      // The database's own failures are among the fleet's troubles. Any other is a bug.
      if (name !== 'SqliteError' && message !== this.#lastError) this.#log.error('Could not store plays.', error);
      this.#lastError = message;
      this.#screens.dropUnsavedPictures();
      return;
    }
    this.#lastError = undefined;
    this.#screens.markSaved();
    for (const { screen, plays } of batches) {
      const ids = plays.map(({ id }) => id);
      this.#acknowledge(screen, ids);
    }
  }
}
