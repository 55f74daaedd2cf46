import type { Clock } from '../shared/clock.ts';
import { type Body, firstBytes } from './request.ts';

/** An interrupted write stores nothing, so this is the most that a download can lose to a power cut. */
const PART_BYTES = 32 * 1024 * 1024;
/** On a slow connection, the first part is closed after this long, the second after twice as long, and so on. */
const PART_STEP_MS = 2000;
const FILLER_BYTES = 1024 * 1024;

/** Named blobs, each written whole or not at all. */
interface BlobStorage {
  put(name: string, content: Body): Promise<void>;
  get(name: string): Promise<Blob | undefined>;
  names(): Promise<string[]>;
  delete(name: string): Promise<unknown>;
}

/** Stores the contents of files. A body is kept in parts named `<key>?0` and onwards, or whole under its key. */
export class BodyStore {
  readonly #blobs: BlobStorage;
  readonly #clock: Clock;

  constructor(blobs: BlobStorage, clock: Clock) {
    this.#clock = clock;
    this.#blobs = blobs;
  }

  /** Keys are URLs because Cache Storage accepts no other names. They are never fetched. */
  newKey(): string {
    return `https://placard.invalid/${crypto.getRandomValues(new BigUint64Array(2)).join('-')}`;
  }

  /** Adds to the end of a body. If `more` fails, the bytes read so far are stored and its error is rethrown. */
  async append(key: string, more: Body): Promise<void> {
    const clock = this.#clock;
    const reader = more.getReader();
    let readFailure: { readonly error: unknown } | undefined;
    const read = () =>
      reader.read().then(
        ({ value }) => value,
        (error) => {
          readFailure = { error };
          return undefined;
        },
      );

    let chunk = await read();
    for (let index = (await this.#partsOf(key)).length; chunk || index === 0; index++) {
      const closesAtMs = clock.monotonicMs() + PART_STEP_MS * (index + 1);
      let sizeBytes = 0;
      const part: Body = new ReadableStream({
        async pull(stream) {
          const isFull = sizeBytes >= PART_BYTES || (sizeBytes > 0 && clock.monotonicMs() > closesAtMs);
          if (!chunk || isFull) return stream.close();
          sizeBytes += chunk.length;
          stream.enqueue(chunk);
          chunk = await read();
        },
      });
      await this.#blobs.put(`${key}?${index}`, part);
    }
    if (readFailure) throw readFailure.error;
  }

  /** Finds out by writing that much and deleting it again. Any failure to write counts as a lack of room. */
  async hasRoomFor(sizeBytes: number, signal: AbortSignal): Promise<boolean> {
    const key = this.newKey();
    const filler: Body = new ReadableStream({
      pull: (stream) => (signal.aborted ? stream.error(signal.reason) : stream.enqueue(new Uint8Array(FILLER_BYTES))),
    });
    const isWritten = await this.append(key, firstBytes(filler, sizeBytes)).then(
      () => true,
      () => false,
    );
    await this.delete(key);
    signal.throwIfAborted();
    return isWritten;
  }

  async read(key: string): Promise<Blob | undefined> {
    const parts = await this.#partsOf(key);
    return parts.length > 1 ? new Blob(parts) : (parts[0] ?? this.#blobs.get(key));
  }

  /** Deletes the bodies that are not wanted, and returns the keys of the rest. */
  async keepOnly(isWanted: (key: string) => boolean): Promise<Set<string>> {
    const kept = new Set<string>();
    for (const name of await this.#blobs.names()) {
      const key = name.replace(/\?\d+$/, '');
      if (isWanted(key)) kept.add(key);
      else await this.#blobs.delete(name);
    }
    return kept;
  }

  async delete(key: string): Promise<void> {
    for (let index = 0; await this.#blobs.delete(`${key}?${index}`); index++);
    await this.#blobs.delete(key);
  }

  async #partsOf(key: string): Promise<Blob[]> {
    const parts: Blob[] = [];
    for (;;) {
      const part = await this.#blobs.get(`${key}?${parts.length}`);
      if (!part) return parts;
      parts.push(part);
    }
  }
}
