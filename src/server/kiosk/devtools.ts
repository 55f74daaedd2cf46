// Chrome's DevTools protocol over a pipe, which no other process can join. Playwright would do this too, but it keeps a
// record of every page and request, and a kiosk runs for a year.

import type { Readable, Writable } from 'node:stream';

type Listener<T> = (params: T, sessionId: string | undefined) => unknown;

export class DevTools {
  readonly #output: Writable;
  readonly #awaited = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  readonly #listeners = new Map<string, Listener<unknown>>();
  #lastId = 0;
  #isClosed = false;

  constructor(output: Writable, input: Readable) {
    this.#output = output.on('error', () => {});
    let rest = '';
    input.setEncoding('utf8').on('error', () => {});
    input.on('data', (chunk: string) => {
      const messages = (rest + chunk).split('\0');
      rest = messages.pop() ?? '';
      for (const message of messages) this.#receive(message);
    });
    input.on('close', () => {
      this.#isClosed = true;
      for (const { reject } of this.#awaited.values()) reject(new Error('the browser has gone'));
    });
  }

  /** To the browser, or with a `sessionId` to one of its pages or frames. */
  ask<T>(method: string, params: object = {}, sessionId?: string): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) return reject(new Error('the browser has gone'));
      this.#awaited.set(this.tell(method, params, sessionId), { resolve, reject });
    });
  }

  /** Where no answer is needed: a frame may go at any moment, and then gives none. */
  tell(method: string, params: object = {}, sessionId?: string): number {
    this.#output.write(`${JSON.stringify({ id: ++this.#lastId, method, params, sessionId })}\0`);
    return this.#lastId;
  }

  /** An event has one listener. */
  on<T>(event: string, listener: Listener<T>): void {
    this.#listeners.set(event, listener as Listener<unknown>);
  }

  #receive(message: string): void {
    const { id, result, error, method, params, sessionId } = JSON.parse(message);
    if (method) return void this.#listeners.get(method)?.(params, sessionId);
    const awaited = this.#awaited.get(id);
    this.#awaited.delete(id);
    if (error) awaited?.reject(new Error(error.message));
    else awaited?.resolve(result);
  }
}
