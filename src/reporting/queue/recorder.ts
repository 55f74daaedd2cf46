import type { Player } from '../../index.ts';
import type { Outbox, Queue } from './queue.ts';

/** A killed browser loses this much of the time of the plays under way. More often would wear a memory card. */
const SAVE_EVERY_MS = 10_000;
/** While storage fails. */
const MAX_UNSAVED = 50_000;

export interface RecorderOptions<T> {
  /** The records that would be due if the page died now. */
  current?(): readonly T[];
  /** What the records are, in the plural. */
  readonly noun: string;
  readonly player: Pick<Player, 'setFault' | 'signal'>;
}

interface Reader<T> {
  readonly destination: string;
  readonly onAdded: ((records: readonly T[]) => void) | undefined;
}

/** Writes one page's records to a queue, and those that pages before it have left unfinished. */
export class Recorder<T> {
  readonly #queue: Queue<T>;
  readonly #options: RecorderOptions<T>;
  readonly #writer = `placard writer ${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  readonly #readers = new Set<Reader<T>>();
  #unsaved: T[] = [];
  #dropped = 0;
  #hasWill = false;
  #isSaveQueued = false;
  #saved: Promise<void>;

  constructor(queue: Queue<T>, options: RecorderOptions<T>) {
    this.#queue = queue;
    this.#options = options;
    this.#saved = this.#succeed();
    const saving = setInterval(() => this.save().then(() => this.#readers.forEach(this.#checkOn)), SAVE_EVERY_MS);
    options.player.signal.addEventListener('abort', () => clearInterval(saving));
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
  outbox(destination: string, onAdded?: Reader<T>['onAdded'], until?: AbortSignal): Outbox<T> {
    const reader = { destination, onAdded };
    this.#readers.add(reader);
    until?.addEventListener('abort', () => {
      this.#readers.delete(reader);
      this.#options.player.setFault('reports/overflow', destination, undefined);
    });
    // This also makes it known, before another destination can have taken everything.
    void this.#checkOn(reader);
    return this.#queue.outbox(destination);
  }

  readonly #checkOn = async (reader: Reader<T>): Promise<void> => {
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
    if (records.length === 0 && current.length === 0 && !this.#hasWill) return;
    try {
      await this.#queue.add(records, { writer: this.#writer, records: current });
    } catch (error) {
      const dropped = this.#dropped > 0 ? `, and ${this.#dropped} have been dropped` : '';
      return player.setFault('reports/unstored', noun, `The ${noun} cannot be stored${dropped}: ${error}`);
    }
    this.#unsaved = this.#unsaved.slice(records.length);
    this.#hasWill = current.length > 0;
    player.setFault('reports/unstored', noun, undefined);
    this.#tell(records);
  }

  /** A page holds a lock for as long as it lives, which tells its will from that of a page that has died. */
  async #succeed(): Promise<void> {
    const locks: LockManager | undefined = navigator.locks;
    const destroyed = new Promise((resolve) => this.#options.player.signal.addEventListener('abort', resolve));
    locks?.request(this.#writer, () => destroyed.then(() => this.save())).catch(() => undefined);
    for (const writer of await this.#queue.writers().catch(() => [])) {
      const execute = () => this.#queue.executeWill(writer).then((records) => this.#tell(records));
      const nowOrOnceDead = (lock: Lock | null) =>
        lock ? execute() : void locks?.request(writer, execute).catch(() => undefined);
      await (locks ? locks.request(writer, { ifAvailable: true }, nowOrOnceDead) : execute()).catch(() => undefined);
    }
  }

  #tell(records: readonly T[]): void {
    if (records.length > 0) for (const { onAdded } of this.#readers) onAdded?.(records);
  }
}
