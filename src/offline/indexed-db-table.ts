import { createStore, del, get, set, type UseStore } from 'idb-keyval';

/** One IndexedDB object store. In a long-lived page a connection can close, so a failed call reconnects and retries. */
export class IndexedDbTable {
  readonly #connect: () => UseStore;
  #connection: UseStore | undefined;

  constructor(database: string, name: string) {
    this.#connect = () => createStore(database, name);
  }

  get(key: string): Promise<unknown> {
    return this.#use((connection) => get(key, connection));
  }

  set(key: string, value: unknown): Promise<void> {
    return this.#use((connection) => set(key, value, connection));
  }

  delete(key: string): Promise<void> {
    return this.#use((connection) => del(key, connection));
  }

  async #use<T>(work: (connection: UseStore) => Promise<T>): Promise<T> {
    try {
      this.#connection ??= this.#connect();
      return await work(this.#connection);
    } catch {
      this.#connection = this.#connect();
      return work(this.#connection);
    }
  }
}
