// Records that wait in IndexedDB until every destination has acknowledged them. docs/proof-of-play.md gives the format.

import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import { type NumberedRecord, pack, unpack } from './pages.ts';

const FORMAT = 1;
const PAGE_RECORDS = 1000;

/** The oldest records that one destination has not acknowledged. */
export interface RecordBatch<T> {
  readonly records: readonly T[];
  /** The number of the last of them. They are numbered without gaps, unless the queue has overflowed. */
  readonly through: number;
}

export interface Backlog {
  readonly waiting: number;
  /** How many, in all, were dropped from the full queue before this destination had them. */
  readonly lost: number;
  /** The destination has lost records, and has not caught up since. */
  readonly isOverflowing: boolean;
}

/** One destination's view of a queue. Its calls reject while storage fails. */
export interface DestinationOutbox<T> {
  /** Gives the same records again until they are acknowledged. It is empty only if nothing waits beyond `after`. */
  peek(limit: number, after?: number): Promise<RecordBatch<T>>;
  acknowledge(batch: Pick<RecordBatch<T>, 'through'>): Promise<void>;
  backlog(): Promise<Backlog>;
}

interface DestinationState extends Omit<Backlog, 'waiting'> {
  readonly through: number;
}

interface QueueSchema extends DBSchema {
  /** The newest records, one a row, by their numbers. */
  recent: { key: number; value: unknown };
  /** Older ones, compressed, by the number of each page's last. */
  pages: { key: number; value: Uint8Array<ArrayBuffer> };
  destinations: { key: string; value: DestinationState };
  /** For each writer, the records of what it has under way. They are added to the queue if that writer dies. */
  wills: { key: string; value: readonly unknown[] };
  /** `gone`: every record up to this number has been removed. */
  state: { key: 'gone'; value: number };
}

const STORES = ['recent', 'pages', 'destinations', 'wills', 'state'] as const;
type QueueTransaction = IDBPTransaction<QueueSchema, typeof STORES, 'readwrite'>;

/**
 * A queue in IndexedDB, which several browser tabs may share. It keeps to its capacity to within `PAGE_RECORDS`: when
 * it is full, the oldest records are dropped and counted.
 */
export class DurableQueue<T> {
  readonly #name: string;
  readonly #capacity: number;
  #database: IDBPDatabase<QueueSchema> | undefined;

  constructor(name: string, capacity: number) {
    this.#name = name;
    this.#capacity = capacity;
  }

  /** Adds records and replaces their writer's unfinished ones, in one transaction. */
  async add(
    records: readonly T[],
    unfinished?: { readonly writer: string; readonly records: readonly T[] },
  ): Promise<void> {
    const numbers = await this.#transact((transaction) => {
      const added = records.map((record) => transaction.objectStore('recent').add(record));
      const store = transaction.objectStore('wills');
      const noted =
        unfinished &&
        (unfinished.records.length > 0
          ? store.put(unfinished.records, unfinished.writer)
          : store.delete(unfinished.writer));
      // An explicit commit lets the write finish even if the page unloads now.
      transaction.commit();
      return Promise.all([Promise.all(added), noted]).then(([keys]) => keys);
    });
    // The records are stored, so a failure here must not have them added again. It is retried after the next thousand.
    const endsPage = (number: number) => number % PAGE_RECORDS === 0;
    if (numbers.some(endsPage)) await this.#compact().catch(() => undefined);
  }

  /** The writers that have unfinished records. */
  writers(): Promise<string[]> {
    return this.#transact((transaction) => transaction.objectStore('wills').getAllKeys());
  }

  /** Moves a dead writer's unfinished records into the queue, and returns them. */
  recoverUnfinished(writer: string): Promise<readonly T[]> {
    return this.#transact(async (transaction) => {
      const store = transaction.objectStore('wills');
      const records = (await store.get(writer)) ?? [];
      await Promise.all([
        ...records.map((record) => transaction.objectStore('recent').add(record)),
        store.delete(writer),
      ]);
      return records as readonly T[];
    });
  }

  /**
   * From its first use on, records are kept for this destination too. A new one starts with the oldest record there is.
   */
  outbox(name: string): DestinationOutbox<T> {
    return {
      peek: (limit, after = 0) => this.#peek(name, limit, after),
      acknowledge: ({ through }) => this.#acknowledge(name, through),
      backlog: () =>
        this.#transact(async (transaction) => {
          const { through, ...losses } = await destinationOf(transaction, name);
          return { waiting: (await lastNumberOf(transaction)) - through, ...losses };
        }),
    };
  }

  async #peek(name: string, limit: number, after: number): Promise<RecordBatch<T>> {
    const found = await this.#transact(async (transaction) => {
      const through = Math.max(after, (await destinationOf(transaction, name)).through);
      const rest = IDBKeyRange.lowerBound(through, true);
      const page = await transaction.objectStore('pages').openCursor(rest);
      return page
        ? { through, page: { last: page.key, bytes: page.value } }
        : { through, recent: await readRecent(transaction, rest, limit) };
    });
    const numbered = found.page ? await unpack(found.page.bytes).catch(() => undefined) : found.recent;
    if (!numbered) {
      // A damaged page must not hold up all that is behind it.
      await this.#transact((transaction) => drop(transaction, found.page?.last ?? 0));
      return this.#peek(name, limit, after);
    }
    const due = numbered.filter(([number]) => number > found.through).slice(0, limit);
    return { records: due.map(([, record]) => record as T), through: due.at(-1)?.[0] ?? found.through };
  }

  #acknowledge(name: string, through: number): Promise<void> {
    return this.#transact(async (transaction) => {
      const destinations = transaction.objectStore('destinations');
      const destination = await destinationOf(transaction, name);
      const last = await lastNumberOf(transaction);
      // A number from before the storage was cleared says nothing of what has come since.
      if (through <= destination.through || through > last) return;
      await destinations.put(
        { ...destination, through, isOverflowing: destination.isOverflowing && through < last },
        name,
      );
      await drop(transaction, Math.min(...(await destinations.getAll()).map((each) => each.through)));
    });
  }

  /** Drops what is beyond the capacity, and compresses the older records into pages. */
  async #compact(): Promise<void> {
    await this.#transact(async (transaction) => drop(transaction, (await lastNumberOf(transaction)) - this.#capacity));
    for (;;) {
      const oldest = await this.#transact((transaction) => readRecent(transaction, null, PAGE_RECORDS));
      const last = oldest[PAGE_RECORDS - 1]?.[0];
      if (last === undefined) return;
      const page = await pack(oldest);
      await this.#transact(async (transaction) => {
        await transaction.objectStore('pages').put(page, last);
        await transaction.objectStore('recent').delete(IDBKeyRange.upperBound(last));
      });
    }
  }

  async #transact<R>(work: (transaction: QueueTransaction) => Promise<R>): Promise<R> {
    try {
      const transaction = (await this.#open()).transaction(STORES, 'readwrite', { durability: 'strict' });
      const [result] = await Promise.all([(async () => work(transaction))(), transaction.done]);
      return result;
    } catch (error) {
      // A connection can close by itself in a long-lived tab, so the next call opens a new one.
      this.#close();
      throw error;
    }
  }

  /** An `open` may never answer, so later calls do not wait for an earlier one's. */
  async #open(): Promise<IDBPDatabase<QueueSchema>> {
    if (this.#database) return this.#database;
    const opened = await openDB<QueueSchema>(this.#name, FORMAT, {
      upgrade(database) {
        for (const name of STORES) database.createObjectStore(name, { autoIncrement: name === 'recent' });
      },
      blocking: () => this.#close(),
      terminated: () => this.#close(),
    });
    this.#database ??= opened;
    if (this.#database !== opened) opened.close();
    return this.#database;
  }

  #close(): void {
    this.#database?.close();
    this.#database = undefined;
  }
}

async function destinationOf(transaction: QueueTransaction, name: string): Promise<DestinationState> {
  const destinations = transaction.objectStore('destinations');
  const known = await destinations.get(name);
  if (known) return known;
  const destination = { through: await lastRemovedOf(transaction), lost: 0, isOverflowing: false };
  await destinations.put(destination, name);
  return destination;
}

async function lastRemovedOf(transaction: QueueTransaction): Promise<number> {
  return (await transaction.objectStore('state').get('gone')) ?? 0;
}

async function lastNumberOf(transaction: QueueTransaction): Promise<number> {
  const lastOf = async (store: 'recent' | 'pages') =>
    (await transaction.objectStore(store).openKeyCursor(null, 'prev'))?.key ?? 0;
  return Math.max(await lastOf('recent'), await lastOf('pages'), await lastRemovedOf(transaction));
}

async function readRecent(
  transaction: QueueTransaction,
  range: IDBKeyRange | null,
  limit: number,
): Promise<NumberedRecord[]> {
  const recent = transaction.objectStore('recent');
  const [numbers, records] = await Promise.all([recent.getAllKeys(range, limit), recent.getAll(range, limit)]);
  return numbers.map((number, index) => [number, records[index]]);
}

/** Removes the records up to a number. To a destination that has not had them, they are lost. */
async function drop(transaction: QueueTransaction, through: number): Promise<void> {
  if (through <= (await lastRemovedOf(transaction))) return;
  for await (const cursor of transaction.objectStore('destinations')) {
    const missed = through - cursor.value.through;
    if (missed > 0) await cursor.update({ through, lost: cursor.value.lost + missed, isOverflowing: true });
  }
  await transaction.objectStore('recent').delete(IDBKeyRange.upperBound(through));
  await transaction.objectStore('pages').delete(IDBKeyRange.upperBound(through));
  await transaction.objectStore('state').put(through, 'gone');
}
