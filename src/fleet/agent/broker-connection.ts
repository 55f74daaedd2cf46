import mqtt, { type IClientOptions, type MqttClient } from 'mqtt';
import { type BackoffPolicy, backoffMs } from '../../shared/backoff.ts';
import { type Clock, delay } from '../../shared/clock.ts';
import type { Key } from '../protocol/key.ts';
import { OFFLINE, ONLINE } from '../protocol/messages.ts';
import { rightsOf, topicOf } from '../protocol/topics.ts';

/** The broker publishes the MQTT will, which says `offline`, after one and a half of these in silence. */
const KEEPALIVE_S = 30;
const CLOSE_TIMEOUT_MS = 2000;
/** The jitter keeps a fleet from reconnecting to a restarted broker all at once. */
const RECONNECT_BACKOFF: BackoffPolicy = { firstMs: 1000, longestMs: 30_000, jitter: 0.5 };
/** A connection that ends sooner counts as a failure: two screens with one key keep disconnecting each other. */
const STABLE_MS = 30_000;

export interface BrokerMessage {
  readonly topic: string;
  readonly payload: Uint8Array;
  /** The broker has retained it from before this connection. */
  readonly isRetained: boolean;
}

/** Whether the broker lets this key in now. */
export async function isKeyAccepted(brokerUrl: string, key: Key): Promise<boolean> {
  try {
    await (await mqtt.connectAsync(brokerUrl, { ...optionsOf(key), reconnectPeriod: 0 }, false)).endAsync();
    return true;
  } catch {
    return false;
  }
}

function optionsOf({ screen, secret }: Key): IClientOptions {
  // mqtt.js's default timers need a worker from a blob, which the page's Content-Security-Policy forbids.
  return { clientId: screen, username: screen, password: secret, timerVariant: 'native' };
}

/**
 * A screen's MQTT connection. It reconnects for ever, and queues nothing while it is down: whoever has something that
 * must arrive sends it again.
 */
export class BrokerConnection {
  /** This screen's name. */
  readonly screen: string;
  readonly #client: MqttClient;
  readonly #clock: Clock;
  readonly #changeListeners = new Set<() => void>();
  readonly #messageListeners = new Set<(message: BrokerMessage) => void>();
  #isUp = false;
  #upSinceMs = 0;
  #failures = 0;
  #lastError: string | undefined;

  constructor(brokerUrl: string, key: Key, clock: Clock) {
    this.#clock = clock;
    this.screen = key.screen;
    this.#client = mqtt.connect(brokerUrl, {
      ...optionsOf(key),
      will: { topic: topicOf(key.screen, 'presence'), payload: OFFLINE, retain: true, qos: 0 },
      keepalive: KEEPALIVE_S,
      reconnectPeriod: RECONNECT_BACKOFF.firstMs,
      reconnectOnConnackError: true,
      resubscribe: false,
      queueQoSZero: false,
    });
    this.#client
      .on('connect', () => this.#onConnect())
      .on('message', (topic, payload, { retain }) => this.#onMessage({ topic, payload, isRetained: retain }))
      .on('error', ({ message }) => {
        this.#lastError = message;
      })
      // This must run before the client's own listener, which reads `reconnectPeriod`.
      .prependListener('close', () => this.#onClose());
  }

  /** Connected, and subscribed to all that is meant for this screen. */
  get isUp(): boolean {
    return this.#isUp;
  }

  /** Why the connection is down, as a clause. */
  get lastError(): string {
    return this.#lastError ?? 'it does not answer';
  }

  /** The listener is called when the connection comes up, goes down, or fails again to come up. */
  onChange(listener: () => void): void {
    this.#changeListeners.add(listener);
  }

  onMessage(listener: (message: BrokerMessage) => void): void {
    this.#messageListeners.add(listener);
  }

  /** Publishes under this screen's name. False if the connection is down. */
  send(leaf: Parameters<typeof topicOf>[1], payload: string | Uint8Array, { retain = false } = {}): boolean {
    if (this.#isUp) this.#client.publish(topicOf(this.screen, leaf), payload as string, { retain });
    return this.#isUp;
  }

  /** Publishes `offline` first, since a broker does not publish the will of a client that disconnects cleanly. */
  async close(): Promise<void> {
    const wasUp = this.send('presence', OFFLINE, { retain: true });
    this.#setUp(false);
    await Promise.race([this.#client.endAsync(!wasUp), delay(this.#clock, CLOSE_TIMEOUT_MS)]);
  }

  #onConnect(): void {
    this.#client.subscribe([...rightsOf(this.screen).subscribe], (error) => {
      if (error) {
        this.#lastError = error.message;
        this.#client.stream.destroy();
        return;
      }
      this.#lastError = undefined;
      this.#upSinceMs = this.#clock.monotonicMs();
      this.#client.publish(topicOf(this.screen, 'presence'), ONLINE, { retain: true });
      this.#setUp(true);
    });
  }

  #onMessage(message: BrokerMessage): void {
    const isOwnPresence = message.topic === topicOf(this.screen, 'presence');
    // The will of an earlier connection can arrive after this one's `online`.
    if (isOwnPresence && !message.isRetained && String(message.payload) === OFFLINE) {
      this.send('presence', ONLINE, { retain: true });
    }
    for (const listener of this.#messageListeners) listener(message);
  }

  #onClose(): void {
    const hasLasted = this.#isUp && this.#clock.monotonicMs() - this.#upSinceMs > STABLE_MS;
    this.#failures = hasLasted ? 0 : this.#failures + 1;
    this.#client.options.reconnectPeriod = backoffMs(RECONNECT_BACKOFF, this.#failures + 1);
    this.#setUp(false);
  }

  #setUp(isUp: boolean): void {
    this.#isUp = isUp;
    for (const listener of this.#changeListeners) listener();
  }
}
