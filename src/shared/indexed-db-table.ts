import { createStore, del, get, set, type UseStore, update } from 'idb-keyval';

/**
 * One IndexedDB object store. In a long-lived page a connection can close, so a failed call reconnects and retries. An
 * `open` may also never answer, so a connection is kept for later calls only once it has worked.
 */
export class IndexedDbTable {
  readonly #connect: () => UseStore;
  #connection: UseStore | undefined;

  constructor(database: string, name: string) {
    this.#connect = () => createStore(database, name);
  }

  get<T>(key: string): Promise<T | undefined> {
    return this.#use((connection) => get<T>(key, connection));
  }

  set(key: string, value: unknown): Promise<void> {
    return this.#use((connection) => set(key, value, connection));
  }

  /** Reads and writes in one transaction. */
  update<T>(key: string, change: (old: T | undefined) => T): Promise<void> {
    return this.#use((connection) => update(key, change, connection));
  }

  delete(key: string): Promise<void> {
    return this.#use((connection) => del(key, connection));
  }

  async #use<T>(work: (connection: UseStore) => Promise<T>): Promise<T> {
    try {
      return await this.#useAndKeep(this.#connection ?? this.#connect(), work);
    } catch {
      this.#connection = undefined;
      return this.#useAndKeep(this.#connect(), work);
    }
  }

  async #useAndKeep<T>(connection: UseStore, work: (connection: UseStore) => Promise<T>): Promise<T> {
    const result = await work(connection);
    this.#connection ??= connection;
    return result;
  }
}
