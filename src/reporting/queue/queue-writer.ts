import type { Clock } from '../../shared/clock.ts';
import type { FaultSink } from '../sources.ts';
import type { DestinationOutbox, DurableQueue } from './queue.ts';

/** A killed browser loses up to this much of the plays under way. Saving more often would wear out a memory card. */
const SAVE_EVERY_MS = 10_000;
/** How many records wait in memory while storage fails. */
const MAX_UNSAVED = 50_000;

export interface QueueWriterOptions<T> {
  /** The records that would be due if the page died now. */
  current?(): readonly T[];
  /** What the records are, in the plural. */
  readonly noun: string;
  readonly player: FaultSink;
  readonly clock: Clock;
}

interface OutboxReader<T> {
  readonly destination: string;
  readonly onAdded: ((records: readonly T[]) => void) | undefined;
}

/** Writes this page's records to a queue, and recovers those that earlier pages left unfinished. */
export class QueueWriter<T> {
  readonly #queue: DurableQueue<T>;
  readonly #options: QueueWriterOptions<T>;
  readonly #id = `placard writer ${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  readonly #readers = new Set<OutboxReader<T>>();
  #unsaved: T[] = [];
  #dropped = 0;
  #hasUnfinished = false;
  #isSaveQueued = false;
  #saved: Promise<void>;

  constructor(queue: DurableQueue<T>, options: QueueWriterOptions<T>) {
    this.#queue = queue;
    this.#options = options;
    this.#saved = this.#recoverDeadWriters();
    const stopSaving = options.clock.every(SAVE_EVERY_MS, () =>
      this.save().then(() => this.#readers.forEach(this.#reportOverflow)),
    );
    options.player.signal.addEventListener('abort', stopSaving);
  }

  add(record: T): void {
    if (this.#unsaved.length < MAX_UNSAVED) this.#unsaved.push(record);
    else this.#dropped++;
    void this.save();
  }

  /** Resolves once all that is known now has been stored, or has failed to be. */
  save(): Promise<void> {
    if (!this.#isSaveQueued) this.#saved = this.#saved.then(() => this.#write());
    this.#isSaveQueued = true;
    return this.#saved;
  }

  /** `onAdded` is called whenever there are new records to send. */
  outbox(destination: string, onAdded?: OutboxReader<T>['onAdded'], until?: AbortSignal): DestinationOutbox<T> {
    const reader = { destination, onAdded };
    this.#readers.add(reader);
    until?.addEventListener('abort', () => {
      this.#readers.delete(reader);
      this.#options.player.setFault('reports/overflow', destination, undefined);
    });
    // This also registers the destination, before another one can have acknowledged everything.
    void this.#reportOverflow(reader);
    return this.#queue.outbox(destination);
  }

  readonly #reportOverflow = async (reader: OutboxReader<T>): Promise<void> => {
    const { noun, player } = this.#options;
    const { destination } = reader;
    const backlog = await this.#queue
      .outbox(destination)
      .backlog()
      .catch(() => undefined);
    if (!backlog || !this.#readers.has(reader)) return;
    const message = `${backlog.lost} ${noun} were dropped before "${destination}" had taken them`;
    player.setFault('reports/overflow', destination, backlog.isOverflowing ? message : undefined);
  };

  async #write(): Promise<void> {
    this.#isSaveQueued = false;
    const { noun, player } = this.#options;
    const records = this.#unsaved.slice();
    const current = this.#options.current?.() ?? [];
    if (records.length === 0 && current.length === 0 && !this.#hasUnfinished) return;
    try {
      await this.#queue.add(records, { writer: this.#id, records: current });
    } catch (error) {
      const dropped = this.#dropped > 0 ? `, and ${this.#dropped} have been dropped` : '';
      return player.setFault('reports/unstored', noun, `The ${noun} cannot be stored${dropped}: ${error}`);
    }
    this.#unsaved = this.#unsaved.slice(records.length);
    this.#hasUnfinished = current.length > 0;
    player.setFault('reports/unstored', noun, undefined);
    this.#notifyReaders(records);
  }

  /** Each page holds a Web Lock for as long as it lives, so a writer whose lock is free has died. */
  async #recoverDeadWriters(): Promise<void> {
    const locks: LockManager | undefined = navigator.locks;
    const destroyed = new Promise((resolve) => this.#options.player.signal.addEventListener('abort', resolve));
    locks?.request(this.#id, () => destroyed.then(() => this.save())).catch(() => undefined);
    for (const writer of await this.#queue.writers().catch(() => [])) {
      const recover = () => this.#queue.recoverUnfinished(writer).then((records) => this.#notifyReaders(records));
      const nowOrOnceDead = (lock: Lock | null) =>
        lock ? recover() : void locks?.request(writer, recover).catch(() => undefined);
      await (locks ? locks.request(writer, { ifAvailable: true }, nowOrOnceDead) : recover()).catch(() => undefined);
    }
  }

  #notifyReaders(records: readonly T[]): void {
    if (records.length > 0) for (const { onAdded } of this.#readers) onAdded?.(records);
  }
}
