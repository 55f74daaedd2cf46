// The player's side of a widget. Nothing of it is unpacked or run here: the frame gets the zip, and does that itself.

import runtime from 'virtual:widget-runtime';
import { argumentsOf, frameUrlOf, GREETING, type Order, queryOf, type Report } from '../widget/protocol.ts';
import { WidgetTooLargeError } from './page.ts';
import type { PageFrame } from './page-frame.ts';
import { storageFor, type WidgetStorage } from './page-storage.ts';

/** The stub greets before its frame has loaded, if it may run at all. */
const GREETING_DEADLINE_MS = 3000;
const MAX_REASON_CHARACTERS = 200;
const FORBIDDEN =
  'this page’s Content-Security-Policy forbids its scripts, and no <link rel="placard-frame"> leads to a frame without one';

export interface WidgetObserver {
  onTrigger(data: string): void;
  /** A visitor has touched it or typed in it. */
  onInput(storage: WidgetStorage): void;
}

export class Widget {
  readonly #url: string;
  readonly #archive: Blob;
  readonly #params: ReadonlyMap<string, string>;
  readonly #observer: WidgetObserver;
  #port: MessagePort | undefined;
  #opening: { resolve(): void; reject(error: Error): void } | undefined;

  constructor(url: string, archive: Blob, params: ReadonlyMap<string, string>, observer: WidgetObserver) {
    this.#url = url;
    this.#archive = archive;
    this.#params = argumentsOf(params);
    this.#observer = observer;
  }

  /** Resolves once its start file has loaded. The frame's messages must be passed to `receive`. */
  open(frame: PageFrame): Promise<void> {
    this.close();
    const hash = this.#url.startsWith('data:') ? '' : new URL(this.#url).hash;
    const url = frameUrlOf({ pathname: '', search: queryOf(this.#url, this.#params), hash });
    return new Promise((resolve, reject) => {
      this.#opening = { resolve, reject };
      const awaitGreeting = () => setTimeout(() => this.#port || reject(new Error(FORBIDDEN)), GREETING_DEADLINE_MS);
      frame.open({ url }).then(awaitGreeting, reject);
    });
  }

  /** The frame greets again whenever it reloads, or goes to another of the widget's pages. */
  async receive({ data, ports: [port] }: MessageEvent): Promise<void> {
    if (data !== GREETING || !port) return;
    this.close();
    this.#port = port;
    const storage = await storageFor(this.#url.replace(/#.*/s, ''));
    port.onmessage = (event) => this.#onReport(event.data ?? {}, storage);
    const order: Order = { runtime, archive: this.#archive, params: this.#params, stored: storage.items };
    port.postMessage(order);
  }

  close(): void {
    this.#port?.close();
  }

  #onReport(report: Report, storage: WidgetStorage): void {
    const textOrNull = (value: unknown) => (typeof value === 'string' ? value : null);
    switch (report.type) {
      case 'ready':
        return this.#opening?.resolve();
      case 'failed': {
        const reason = textOrNull(report.reason)?.slice(0, MAX_REASON_CHARACTERS);
        return this.#opening?.reject(report.isTooLarge ? new WidgetTooLargeError(reason) : new Error(reason));
      }
      case 'input':
        return this.#observer.onInput(storage);
      case 'trigger':
        return this.#observer.onTrigger(textOrNull(report.data) ?? '');
      case 'store':
        return void storage.change(textOrNull(report.key), textOrNull(report.value));
    }
  }
}
