import type { DestinationOutbox } from './queue.ts';

const READ_AT_ONCE = 1000;

export interface Delivery<T, Entry> {
  /** The most entries to send at once. */
  readonly limit: number;
  /** Undefined for a record that this destination has no use for. */
  entryOf(record: T): Entry | undefined;
  /** Resolves only once the destination has them. */
  send(entries: readonly [Entry, ...Entry[]]): Promise<void>;
}

/** Sends all that waits, oldest first. After a failure, the next call starts with the same entry. */
export async function drain<T, Entry>(
  outbox: DestinationOutbox<T>,
  { limit, entryOf, send }: Delivery<T, Entry>,
): Promise<void> {
  for (let isMore = true; isMore; ) {
    const entries: Entry[] = [];
    let through = 0;
    while (isMore && entries.length < limit) {
      const batch = await outbox.peek(READ_AT_ONCE, through);
      isMore = batch.records.length > 0;
      through = batch.through - batch.records.length;
      for (const record of batch.records) {
        if (entries.length === limit) break;
        const entry = entryOf(record);
        if (entry !== undefined) entries.push(entry);
        through++;
      }
    }
    const [first, ...rest] = entries;
    if (first !== undefined) await send([first, ...rest]);
    await outbox.acknowledge({ through });
  }
}
