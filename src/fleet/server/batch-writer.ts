import type { PlaysMessage } from '../protocol/messages.ts';
import type { Database } from './database.ts';
import { dayOf } from './days.ts';
import type { PlayStore } from './play-store.ts';
import type { ScreenRegistry } from './screen-registry.ts';

/** All that comes within this time shares one wait for the disk. */
const WRITE_EVERY_MS = 250;
/** A fleet that returns from an outage has days of plays to tell, and the page must not wait for all of them. */
const MAX_PLAYS_AT_ONCE = 2000;

/** Writes what has been heard, and only then gives receipts. What it cannot write is sent again by the screens. */
export class BatchWriter {
  readonly #roster: ScreenRegistry;
  readonly #acknowledge: (screen: string, ids: string[]) => void;
  readonly #commit: (batches: readonly Batch[]) => void;
  readonly #timer = setInterval(() => this.#write(), WRITE_EVERY_MS);
  #batches: Batch[] = [];
  #playCount = 0;
  #trouble: string | undefined;

  constructor(
    database: Database,
    ledger: PlayStore,
    roster: ScreenRegistry,
    acknowledge: (screen: string, ids: string[]) => void,
  ) {
    this.#roster = roster;
    this.#acknowledge = acknowledge;
    this.#commit = database.transaction((batches: readonly Batch[]) => {
      for (const { screen, timeZone, plays } of batches) {
        for (const play of plays) ledger.add({ ...play, screen, day: dayOf(play.beganAtMs, timeZone) });
      }
      roster.save();
    }).immediate;
  }

  /** Why the last write failed. */
  get trouble(): string | undefined {
    return this.#trouble;
  }

  take(screen: string, message: PlaysMessage): void {
    this.#batches.push({ screen, ...message });
    this.#playCount += message.plays.length;
    if (this.#playCount >= MAX_PLAYS_AT_ONCE) this.#write();
  }

  close(): void {
    clearInterval(this.#timer);
    for (const screen of this.#roster.all) this.#roster.touch(screen);
    this.#write();
  }

  #write(): void {
    const batches = this.#batches;
    if (batches.length === 0 && !this.#roster.hasUnsaved) return;
    this.#batches = [];
    this.#playCount = 0;
    try {
      this.#commit(batches);
    } catch (error) {
      this.#trouble = (error as Error).message;
      this.#roster.dropUnsavedPictures();
      return;
    }
    this.#trouble = undefined;
    this.#roster.markSaved();
    for (const { screen, plays } of batches)
      this.#acknowledge(
        screen,
        plays.map(({ id }) => id),
      );
  }
}

interface Batch extends PlaysMessage {
  readonly screen: string;
}
