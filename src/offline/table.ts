import { createStore, del, get, set, type UseStore } from 'idb-keyval';

/** One object store of IndexedDB. Connections close by themselves in a page that lives long, so each call has two tries. */
export class Table {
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
