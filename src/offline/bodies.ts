import type { Body } from './request.ts';

/** A write that is cut off leaves nothing, so this is the most that a power cut takes from a download. */
const PART_BYTES = 32 * 1024 * 1024;
/** On a slow line, a part is closed after this much for each part so far. */
const PART_STEP_MS = 2000;

/** Named blobs, each written whole or not at all. */
export interface Shelf {
  put(name: string, content: Body): Promise<void>;
  get(name: string): Promise<Blob | undefined>;
  names(): Promise<string[]>;
  delete(name: string): Promise<unknown>;
}

/** The contents of files. A body is kept in parts, `<key>?0` and onwards, or else whole under its key. */
export class Bodies {
  readonly #shelf: Shelf;

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  /** A cache takes only URLs for names. This one is never fetched. */
  newKey(): string {
    return `https://placard.invalid/${crypto.getRandomValues(new BigUint64Array(2)).join('-')}`;
  }

  /** Adds to a body's end. If `more` breaks off, what has come of it is kept, and its error is passed on. */
  async append(key: string, more: Body): Promise<void> {
    const reader = more.getReader();
    let breakage: { readonly error: unknown } | undefined;
    const read = () =>
      reader.read().then(
        ({ value }) => value,
        (error) => {
          breakage = { error };
          return undefined;
        },
      );

    let chunk = await read();
    for (let index = (await this.#partsOf(key)).length; chunk || index === 0; index++) {
      const closesAtMs = performance.now() + PART_STEP_MS * (index + 1);
      let sizeBytes = 0;
      const part: Body = new ReadableStream({
        async pull(stream) {
          const isFull = sizeBytes >= PART_BYTES || (sizeBytes > 0 && performance.now() > closesAtMs);
          if (!chunk || isFull) return stream.close();
          sizeBytes += chunk.length;
          stream.enqueue(chunk);
          chunk = await read();
        },
      });
      await this.#shelf.put(`${key}?${index}`, part);
    }
    if (breakage) throw breakage.error;
  }

  async read(key: string): Promise<Blob | undefined> {
    const parts = await this.#partsOf(key);
    return parts.length > 1 ? new Blob(parts) : (parts[0] ?? this.#shelf.get(key));
  }

  /** Deletes the bodies that are not wanted, and returns the keys of the rest. */
  async keep(isWanted: (key: string) => boolean): Promise<Set<string>> {
    const kept = new Set<string>();
    for (const name of await this.#shelf.names()) {
      const key = name.replace(/\?\d+$/, '');
      if (isWanted(key)) kept.add(key);
      else await this.#shelf.delete(name);
    }
    return kept;
  }

  async delete(key: string): Promise<void> {
    for (let index = 0; await this.#shelf.delete(`${key}?${index}`); index++);
  }

  async #partsOf(key: string): Promise<Blob[]> {
    const parts: Blob[] = [];
    for (;;) {
      const part = await this.#shelf.get(`${key}?${parts.length}`);
      if (!part) return parts;
      parts.push(part);
    }
  }
}
