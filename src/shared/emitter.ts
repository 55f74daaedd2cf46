/** Calls its subscribers at once, in the order in which they subscribed. */
export class Emitter<Value = void> {
  readonly #subscribers: ((value: Value) => void)[] = [];

  /** A subscription lasts as long as the emitter. */
  subscribe(subscriber: (value: Value) => void): void {
    this.#subscribers.push(subscriber);
  }

  emit(value: Value): void {
    for (const subscriber of this.#subscribers) subscriber(value);
  }
}

/** Returns a function that runs `work` in a microtask: once, however often it has been called by then. */
export function coalesced(work: () => void): () => void {
  let isQueued = false;
  const run = () => {
    isQueued = false;
    work();
  };
  return () => {
    if (!isQueued) queueMicrotask(run);
    isQueued = true;
  };
}
