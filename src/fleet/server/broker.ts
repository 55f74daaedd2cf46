import type { IncomingMessage } from 'node:http';
import { type Duplex, duplexPair } from 'node:stream';
import { Aedes, type Client } from 'aedes';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { MAX_PACKET_BYTES } from '../protocol/messages.ts';
import { covers, isScreenName, type Rights, rightsOf } from '../protocol/topics.ts';
import type { DropCounts } from '../protocol/views.ts';
import type { Accounts } from './accounts.ts';
import { packetLimit } from './packet-limit.ts';

/** The code that `ws` gives a frame that is too long. */
const TOO_LONG = 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';

interface Login {
  readonly name: string;
  readonly hash: string;
  readonly rights: Rights;
}

/** An MQTT broker inside the collector, which lets each account do what `rightsOf` says and no more. */
export class EmbeddedBroker {
  readonly #aedes: Aedes;
  readonly #dropped: DropCounts;
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_PACKET_BYTES });
  readonly #logins = new WeakMap<Client, Login>();
  readonly #clients = new Set<Client>();

  static async start(accounts: Accounts, dropped: DropCounts): Promise<EmbeddedBroker> {
    const broker = new EmbeddedBroker(accounts, dropped);
    await broker.#aedes.listen();
    return broker;
  }

  private constructor(accounts: Accounts, dropped: DropCounts) {
    const counted = (isAllowed: boolean) => {
      if (!isAllowed) dropped.refused++;
      return isAllowed;
    };
    const may = (client: Client | null, verb: keyof Rights, topic: string) =>
      (client && this.#logins.get(client)?.rights[verb].some((filter) => covers(filter, topic))) ?? false;

    this.#dropped = dropped;
    this.#aedes = new Aedes({
      authenticate: (client, name = '', secret, done) => {
        const hash = accounts.verify(name, String(secret));
        // A broker disconnects a client when another uses its id, so only a screen may use that screen's name as one.
        const isOwnId = client.id === name || !(isScreenName(name) || isScreenName(client.id));
        if (hash && isOwnId) this.#logins.set(client, { name, hash, rights: rightsOf(name) });
        done(null, counted(this.#logins.has(client)));
      },
      authorizePublish: (client, { topic }, done) =>
        done(counted(may(client, 'publish', topic)) ? null : new Error(`${topic} is not this account's`)),
      authorizeSubscribe: (client, subscription, done) =>
        done(null, counted(may(client, 'subscribe', subscription.topic)) ? subscription : null),
    });
    this.#aedes.on('client', (client) => this.#clients.add(client));
    this.#aedes.on('clientDisconnect', (client) => this.#clients.delete(client));
  }

  /** Takes over an HTTP request for a WebSocket. Its origin is not checked, since nothing is allowed without a key. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.#sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const stream = createWebSocketStream(webSocket);
      const isWithinLimit = packetLimit(MAX_PACKET_BYTES);
      // A packet may be spread over any number of frames, so the limit on those is not enough.
      webSocket.prependListener('message', (chunk: Buffer) => {
        if (!stream.destroyed && !isWithinLimit(chunk)) stream.destroy(Object.assign(new Error(), { code: TOO_LONG }));
      });
      stream.on('error', ({ code }: NodeJS.ErrnoException) => code === TOO_LONG && this.#dropped.oversized++);
      this.#aedes.handle(stream, request);
    });
  }

  /** A connection from within this process. */
  connect(): Duplex {
    const [near, far] = duplexPair();
    near.on('close', () => far.destroy());
    far.on('close', () => near.destroy());
    this.#aedes.handle(far);
    return near;
  }

  /** Disconnects every client whose account has been removed, or has had its key replaced. */
  disconnectRevoked(hashes: ReadonlyMap<string, string>): void {
    for (const client of this.#clients) {
      const login = this.#logins.get(client);
      if (login && hashes.get(login.name) !== login.hash) client.close();
    }
  }

  async close(): Promise<void> {
    await new Promise<void>((resolve) => this.#aedes.close(resolve));
    for (const socket of this.#sockets.clients) socket.terminate();
  }
}
