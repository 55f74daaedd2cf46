import type { Peers } from '../../index.ts';
import { jsonIn, OFFLINE } from '../protocol/messages.ts';
import { readTopic } from '../protocol/topics.ts';
import type { Link, Message } from './link.ts';

const PEERS = 'peers/';

/** The screens that share this one's group, through the broker. Each goes by its place: `left`, of `shop-12/left`. */
export class Group implements Peers {
  readonly #link: Link;
  /** Kept while the link is down, since being cut off says nothing about the others. */
  readonly #missing = new Set<string>();
  readonly #subscribers = new Set<{ channel: string; hear(value: unknown, from: string): void }>();

  constructor(link: Link) {
    this.#link = link;
    link.onMessage((message) => this.#onMessage(message));
  }

  get self(): string {
    return placeOf(this.#link.screen);
  }

  get isConnected(): boolean {
    return this.#link.isUp;
  }

  get missing(): string[] {
    return [...this.#missing].sort();
  }

  /** A channel is one word. */
  publish(channel: string, value: unknown): void {
    this.#link.send(`${PEERS}${channel}`, JSON.stringify(value));
  }

  /** The broker vouches for `from`. The value may be any JSON. */
  subscribe(channel: string, hear: (value: unknown, from: string) => void): void {
    this.#subscribers.add({ channel, hear });
  }

  #onMessage({ topic, payload, isRetained }: Message): void {
    const { screen = '', leaf = '' } = readTopic(topic) ?? {};
    const place = placeOf(screen);
    if (leaf === 'presence') {
      if (new TextDecoder().decode(payload) === OFFLINE && place !== this.self) this.#missing.add(place);
      else this.#missing.delete(place);
    } else if (leaf.startsWith(PEERS) && !isRetained) {
      const value = jsonIn(payload);
      for (const { channel, hear } of this.#subscribers) {
        if (value !== undefined && leaf === PEERS + channel) hear(value, place);
      }
    }
  }
}

function placeOf(screen: string): string {
  return screen.slice(screen.indexOf('/') + 1);
}
