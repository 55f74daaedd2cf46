import type { Outbox, Queue } from './queue.ts';

/** A killed browser loses this much of the time of the plays under way. More often would wear a memory card. */
const SAVE_EVERY_MS = 10_000;
/** While storage fails. */
const MAX_UNSAVED = 50_000;

export interface RecorderOptions<T> {
  /** The records that would be due if the page died now. */
  current?(): readonly T[];
  /** Records cannot be stored, or with undefined, can again. */
  onTrouble(message: string | undefined): void;
}

/** Writes one page's records to a queue, and those that pages before it have left unfinished. */
export class Recorder<T> {
  readonly #queue: Queue<T>;
  readonly #options: RecorderOptions<T>;
  readonly #writer = `placard writer ${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  readonly #listeners = new Set<() => void>();
  #unsaved: T[] = [];
  #dropped = 0;
  #hasWill = false;
  #isSaveQueued = false;
  #saved: Promise<void>;

  constructor(queue: Queue<T>, options: RecorderOptions<T>) {
    this.#queue = queue;
    this.#options = options;
    this.#saved = this.#succeed();
    setInterval(() => this.save(), SAVE_EVERY_MS);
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
  outbox(destination: string, onAdded?: () => void): Outbox<T> {
    const outbox = this.#queue.outbox(destination);
    if (onAdded) this.#listeners.add(onAdded);
    // Using it makes it known, before another destination can have taken everything.
    outbox.backlog().catch(() => undefined);
    return outbox;
  }

  async #write(): Promise<void> {
    this.#isSaveQueued = false;
    const records = this.#unsaved.slice();
    const current = this.#options.current?.() ?? [];
    if (records.length === 0 && current.length === 0 && !this.#hasWill) return;
    try {
      await this.#queue.add(records, { writer: this.#writer, records: current });
    } catch (error) {
      const dropped = this.#dropped > 0 ? `, and ${this.#dropped} have been dropped` : '';
      return this.#options.onTrouble(`Records cannot be stored${dropped}: ${error}`);
    }
    this.#unsaved = this.#unsaved.slice(records.length);
    this.#hasWill = current.length > 0;
    this.#options.onTrouble(undefined);
    if (records.length > 0) this.#tell();
  }

  /** A page holds a lock for as long as it lives, which tells its will from that of a page that has died. */
  async #succeed(): Promise<void> {
    const locks: LockManager | undefined = navigator.locks;
    locks?.request(this.#writer, () => new Promise(() => undefined)).catch(() => undefined);
    for (const writer of await this.#queue.writers().catch(() => [])) {
      const execute = () => this.#queue.executeWill(writer).then(() => this.#tell());
      (locks ? locks.request(writer, execute) : execute()).catch(() => undefined);
    }
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}
