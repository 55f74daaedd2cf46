import mqtt, { type IClientOptions, type MqttClient } from 'mqtt';
import type { Key } from '../protocol/key.ts';
import { OFFLINE, ONLINE } from '../protocol/messages.ts';
import { rightsOf, topicOf } from '../protocol/topics.ts';

/** The broker publishes the last will after one and a half of these in silence. */
const KEEPALIVE_S = 30;
const GOODBYE_MS = 2000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;

export interface Message {
  readonly topic: string;
  readonly payload: Uint8Array;
  /** The broker had kept it from before this connection. */
  readonly isRetained: boolean;
}

/** Whether the broker lets this key in now. */
export async function isAccepted(brokerUrl: string, key: Key): Promise<boolean> {
  try {
    await (await mqtt.connectAsync(brokerUrl, { ...optionsOf(key), reconnectPeriod: 0 }, false)).endAsync();
    return true;
  } catch {
    return false;
  }
}

function optionsOf({ screen, secret }: Key): IClientOptions {
  // The other kind of timer needs a worker from a blob, which the page's policy forbids.
  return { clientId: screen, username: screen, password: secret, timerVariant: 'native' };
}

/**
 * A screen's connection to the broker. It never gives up, and keeps nothing while it is down: what must arrive is sent
 * again by whoever owns it.
 */
export class Link {
  /** This screen's name. */
  readonly screen: string;
  readonly #client: MqttClient;
  readonly #changeListeners = new Set<() => void>();
  readonly #messageListeners = new Set<(message: Message) => void>();
  #isUp = false;
  #upSinceMs = 0;
  #failures = 0;
  #trouble: string | undefined;

  constructor(brokerUrl: string, key: Key) {
    this.screen = key.screen;
    this.#client = mqtt.connect(brokerUrl, {
      ...optionsOf(key),
      will: { topic: topicOf(key.screen, 'presence'), payload: OFFLINE, retain: true, qos: 0 },
      keepalive: KEEPALIVE_S,
      reconnectPeriod: FIRST_RETRY_MS,
      reconnectOnConnackError: true,
      resubscribe: false,
      queueQoSZero: false,
    });
    this.#client
      .on('connect', () => this.#onConnect())
      .on('message', (topic, payload, { retain }) => this.#onMessage({ topic, payload, isRetained: retain }))
      .on('error', ({ message }) => {
        this.#trouble = message;
      })
      // Before the client's own listener, which reads the period.
      .prependListener('close', () => this.#onClose());
  }

  /** Connected, and subscribed to all that is meant for this screen. */
  get isUp(): boolean {
    return this.#isUp;
  }

  /** Why it is down. */
  get trouble(): string {
    return this.#trouble ?? 'it does not answer';
  }

  /** It has come up, gone down, or failed once more to come up. */
  onChange(listener: () => void): void {
    this.#changeListeners.add(listener);
  }

  onMessage(listener: (message: Message) => void): void {
    this.#messageListeners.add(listener);
  }

  /** Publishes under this screen's name. False if the link is down. */
  send(leaf: Parameters<typeof topicOf>[1], payload: string | Uint8Array, { retain = false } = {}): boolean {
    if (this.#isUp) this.#client.publish(topicOf(this.screen, leaf), payload as string, { retain });
    return this.#isUp;
  }

  /** Says goodbye, since a broker keeps the last will of one that leaves in good order to itself. */
  async close(): Promise<void> {
    const wasUp = this.send('presence', OFFLINE, { retain: true });
    this.#setUp(false);
    await Promise.race([this.#client.endAsync(!wasUp), new Promise((resolve) => setTimeout(resolve, GOODBYE_MS))]);
  }

  #onConnect(): void {
    this.#client.subscribe([...rightsOf(this.screen).subscribe], (error) => {
      if (error) {
        this.#trouble = error.message;
        this.#client.stream.destroy();
        return;
      }
      this.#trouble = undefined;
      this.#upSinceMs = performance.now();
      this.#client.publish(topicOf(this.screen, 'presence'), ONLINE, { retain: true });
      this.#setUp(true);
    });
  }

  #onMessage(message: Message): void {
    const isOwnPresence = message.topic === topicOf(this.screen, 'presence');
    // The will of an earlier connection can come after this one's greeting.
    if (isOwnPresence && !message.isRetained && String(message.payload) === OFFLINE) {
      this.send('presence', ONLINE, { retain: true });
    }
    for (const listener of this.#messageListeners) listener(message);
  }

  /** The waits grow and are scattered, so that a fleet does not fall on a restarted broker all at once. */
  #onClose(): void {
    // Two screens with one key throw each other out, which is no success.
    const hasLasted = this.#isUp && performance.now() - this.#upSinceMs > LONGEST_RETRY_MS;
    this.#failures = hasLasted ? 0 : this.#failures + 1;
    const longestMs = Math.min(FIRST_RETRY_MS * 2 ** this.#failures, LONGEST_RETRY_MS);
    this.#client.options.reconnectPeriod = longestMs * (0.5 + Math.random() / 2);
    this.#setUp(false);
  }

  #setUp(isUp: boolean): void {
    this.#isUp = isUp;
    for (const listener of this.#changeListeners) listener();
  }
}
