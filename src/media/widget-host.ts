// The player's side of a widget. It sends the zip to the widget's frame, which unpacks and runs it.

import runtime from 'virtual:widget-runtime';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { argumentsOf } from '../shared/params.ts';
import { frameUrlOf, HANDSHAKE, queryOf, type StartMessage, type WidgetMessage } from '../widget/protocol.ts';
import { decodeError, MediumError } from './errors.ts';
import type { PageFrame } from './page-frame.ts';
import { storageFor, type WidgetStorage } from './widget-storage.ts';

/** The frame sends its handshake before its `load` event, unless its script is blocked. */
const HANDSHAKE_TIMEOUT_MS = 3000;
const MAX_REASON_CHARACTERS = 200;
const BLOCKED_BY_CSP =
  'the Content-Security-Policy of the player’s page blocks the widget’s scripts. Add a <link rel="placard-frame"> that names an empty page with no policy';

export interface WidgetObserver {
  onTrigger(data: string): void;
  /** A visitor has touched it or typed in it. */
  onInput(storage: WidgetStorage): void;
}

export interface WidgetHostOptions {
  readonly url: string;
  readonly archive: Blob;
  readonly params: ReadonlyMap<string, string>;
  readonly clock: Clock;
  readonly log: Log;
}

export class WidgetHost {
  readonly #options: WidgetHostOptions;
  readonly #params: ReadonlyMap<string, string>;
  readonly #observer: WidgetObserver;
  #port: MessagePort | undefined;
  #opening: { resolve(): void; reject(error: Error): void } | undefined;

  constructor(options: WidgetHostOptions, observer: WidgetObserver) {
    this.#options = options;
    this.#params = argumentsOf(options.params);
    this.#observer = observer;
  }

  /** Resolves once the widget's start file has loaded. The frame's messages must be passed to `receive`. */
  open(frame: PageFrame): Promise<void> {
    this.close();
    const { url, clock } = this.#options;
    const hash = url.startsWith('data:') ? '' : new URL(url).hash;
    const frameUrl = frameUrlOf({ pathname: '', search: queryOf(url, this.#params), hash });
    return new Promise((resolve, reject) => {
      this.#opening = { resolve, reject };
      const awaitHandshake = () =>
        clock.after(HANDSHAKE_TIMEOUT_MS, () => this.#port || reject(decodeError(BLOCKED_BY_CSP)));
      frame.open({ url: frameUrl }).then(awaitHandshake, reject);
    });
  }

  /** The frame sends a new handshake whenever it reloads, or goes to another of the widget's pages. */
  async receive({ data, ports: [port] }: MessageEvent): Promise<void> {
    if (data !== HANDSHAKE || !port) return;
    this.close();
    this.#port = port;
    const { url, archive, clock, log } = this.#options;
    const storage = await storageFor(url.replace(/#.*/s, ''), clock, log);
    port.onmessage = (event) => this.#onMessage(event.data ?? {}, storage);
    const start: StartMessage = { runtime, archive, params: this.#params, stored: storage.items };
    port.postMessage(start);
  }

  close(): void {
    this.#port?.close();
  }

  #onMessage(message: WidgetMessage, storage: WidgetStorage): void {
    const textOrNull = (value: unknown) => (typeof value === 'string' ? value : null);
    switch (message.type) {
      case 'ready':
        return this.#opening?.resolve();
      case 'failed': {
        const reason = textOrNull(message.reason)?.slice(0, MAX_REASON_CHARACTERS) ?? '';
        return this.#opening?.reject(
          new MediumError(message.isTooLarge ? 'media/too-large' : 'media/decode-failed', reason),
        );
      }
      case 'input':
        return this.#observer.onInput(storage);
      case 'trigger':
        return this.#observer.onTrigger(textOrNull(message.data) ?? '');
      case 'store':
        return void storage.change(textOrNull(message.key), textOrNull(message.value));
    }
  }
}
