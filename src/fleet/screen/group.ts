import { jsonIn, ONLINE } from '../messages/messages.ts';
import { readTopic } from '../messages/topics.ts';
import type { Link, Message } from './link.ts';

const PEERS = 'peers/';

/** The screens that share this one's group: who is there, and channels on which they hear each other. */
export class Group {
  readonly #link: Link;
  readonly #online = new Set<string>();
  readonly #memberListeners = new Set<() => void>();
  readonly #subscribers = new Set<{ channel: string; hear(value: unknown, from: string): void }>();

  constructor(link: Link) {
    this.#link = link;
    link.onMessage((message) => this.#onMessage(message));
    link.onChange(() => {
      if (!link.isUp) this.#online.clear();
      this.#announce();
    });
  }

  /** This screen's name, such as `shop-12/left`. */
  get self(): string {
    return this.#link.screen;
  }

  get isConnected(): boolean {
    return this.#link.isUp;
  }

  /** The names of those that are online, sorted. This screen is always among them, and alone while it is cut off. */
  get members(): string[] {
    return [...new Set([this.self, ...this.#online])].sort();
  }

  /** `members` or `isConnected` may have changed. */
  onChange(listener: () => void): void {
    this.#memberListeners.add(listener);
  }

  /** Sends JSON to every member, this one included. A channel is one word. False if it cannot be sent now. */
  publish(channel: string, value: unknown): boolean {
    return this.#link.send(`${PEERS}${channel}`, JSON.stringify(value));
  }

  /** The broker vouches for `from`. The value may be any JSON. */
  subscribe(channel: string, hear: (value: unknown, from: string) => void): void {
    this.#subscribers.add({ channel, hear });
  }

  #onMessage({ topic, payload, isRetained }: Message): void {
    const { screen = '', leaf = '' } = readTopic(topic) ?? {};
    if (leaf === 'presence') {
      if (new TextDecoder().decode(payload) === ONLINE) this.#online.add(screen);
      else this.#online.delete(screen);
      this.#announce();
    } else if (leaf.startsWith(PEERS) && !isRetained) {
      const value = jsonIn(payload);
      for (const { channel, hear } of this.#subscribers) {
        if (value !== undefined && leaf === PEERS + channel) hear(value, screen);
      }
    }
  }

  #announce(): void {
    for (const listener of this.#memberListeners) listener();
  }
}
