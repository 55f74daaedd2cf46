import type { Peers } from '../../sync/peers.ts';
import { jsonIn, OFFLINE } from '../protocol/messages.ts';
import { readTopic } from '../protocol/topics.ts';
import type { BrokerConnection, BrokerMessage } from './broker-connection.ts';

const PEERS = 'peers/';

/**
 * Talks to the other screens of this one's group through the broker. Each goes by its own name: `left`, of
 * `shop-12/left`.
 */
export class BrokerPeers implements Peers {
  readonly #connection: BrokerConnection;
  /** The members that are offline. It is kept while the connection is down, which says nothing about the others. */
  readonly #missing = new Set<string>();
  readonly #subscribers = new Set<{ channel: string; listener(value: unknown, from: string): void }>();

  constructor(connection: BrokerConnection) {
    this.#connection = connection;
    connection.onMessage((message) => this.#onMessage(message));
  }

  get self(): string {
    return memberNameOf(this.#connection.screen);
  }

  get isConnected(): boolean {
    return this.#connection.isUp;
  }

  get missing(): string[] {
    return [...this.#missing].sort();
  }

  /** A channel is one word. */
  publish(channel: string, value: unknown): void {
    this.#connection.send(`${PEERS}${channel}`, JSON.stringify(value));
  }

  /** The broker's access rules make `from` trustworthy. The value may be any JSON. */
  subscribe(channel: string, listener: (value: unknown, from: string) => void): void {
    this.#subscribers.add({ channel, listener });
  }

  #onMessage({ topic, payload, isRetained }: BrokerMessage): void {
    const { screen = '', leaf = '' } = readTopic(topic) ?? {};
    const member = memberNameOf(screen);
    if (leaf === 'presence') {
      if (new TextDecoder().decode(payload) === OFFLINE && member !== this.self) this.#missing.add(member);
      else this.#missing.delete(member);
    } else if (leaf.startsWith(PEERS) && !isRetained) {
      const value = jsonIn(payload);
      for (const { channel, listener } of this.#subscribers) {
        if (value !== undefined && leaf === PEERS + channel) listener(value, member);
      }
    }
  }
}

function memberNameOf(screen: string): string {
  return screen.slice(screen.indexOf('/') + 1);
}
