// A small client of Chrome's DevTools protocol. It uses a pipe, which no other process can connect to. Playwright would
// do this too, but it keeps a record of every page and request, and a kiosk runs for a year.

import type { Readable, Writable } from 'node:stream';

type DevToolsListener<T> = (params: T, sessionId: string | undefined) => unknown;

/** The browser has refused a call or has closed, or a script has thrown. */
export class DevToolsError extends Error {}

interface Evaluation<T> {
  readonly result: { readonly value: T };
  readonly exceptionDetails?: { readonly text: string; readonly exception?: { readonly description?: string } };
}

export class DevTools {
  readonly #output: Writable;
  readonly #pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  readonly #listeners = new Map<string, DevToolsListener<unknown>>();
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
      for (const { reject } of this.#pending.values()) reject(new DevToolsError('the browser has closed'));
    });
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Runs a script in a page, awaits its result, and gives that as plain data. */
  async evaluate<T>(expression: string, sessionId: string): Promise<T> {
    const params = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails: thrown } = await this.call<Evaluation<T>>('Runtime.evaluate', params, sessionId);
    if (thrown) throw new DevToolsError(thrown.exception?.description?.split('\n')[0] ?? thrown.text);
    return result.value;
  }

  /** Calls a method of the browser or, with a `sessionId`, of one of its pages or frames. */
  call<T>(method: string, params: object = {}, sessionId?: string): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) return reject(new DevToolsError('the browser has closed'));
      this.#pending.set(this.send(method, params, sessionId), { resolve, reject });
    });
  }

  /** Like `call`, but does not wait for the result: a frame may close at any moment, and then gives none. */
  send(method: string, params: object = {}, sessionId?: string): number {
    this.#output.write(`${JSON.stringify({ id: ++this.#lastId, method, params, sessionId })}\0`);
    return this.#lastId;
  }

  /** Sets the one listener of an event, in place of any earlier one. */
  on<T>(event: string, listener: DevToolsListener<T>): void {
    this.#listeners.set(event, listener as DevToolsListener<unknown>);
  }

  #receive(message: string): void {
    const { id, result, error, method, params, sessionId } = JSON.parse(message);
    if (method) return void this.#listeners.get(method)?.(params, sessionId);
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) pending?.reject(new DevToolsError(error.message));
    else pending?.resolve(result);
  }
}
