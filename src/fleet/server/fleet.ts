import { randomUUID } from 'node:crypto';
import { unescape as percentDecode } from 'node:querystring';
import mqtt, { type IClientOptions, MqttClient } from 'mqtt';
import { isScreenName } from '../protocol/topics.ts';
import type { Dropped, FleetView } from '../protocol/views.ts';
import { Accounts, COLLECTOR, LANES } from './accounts.ts';
import { EmbeddedBroker } from './broker.ts';
import { Collector } from './collector.ts';
import type { Database } from './database.ts';

/** How soon it notices what `placard fleet enrol` and `remove` have done. */
const LOOK_EVERY_MS = 1000;
const LANE_RETRY_MS = 5000;

export interface FleetOptions {
  /** With a user and password, unless the broker has the collector's own account. Default: an embedded broker. */
  readonly brokerUrl?: string | undefined;
  /** `view.troubles` has changed. */
  readonly onTroubles?: (troubles: readonly string[]) => void;
}

/** A collector on its broker, kept in line with the accounts. */
export class Fleet {
  readonly collector: Collector;
  readonly broker: EmbeddedBroker | undefined;
  readonly #database: Database;
  readonly #accounts: Accounts;
  readonly #dropped: Dropped;
  readonly #timer: ReturnType<typeof setInterval>;
  #hashes = new Map<string, string>();
  #dataVersion: unknown;
  #troubles = '';

  static async start(database: Database, options: FleetOptions): Promise<Fleet> {
    const dropped = { malformed: 0, oversized: 0, refused: 0 };
    const broker = options.brokerUrl ? undefined : await EmbeddedBroker.start(new Accounts(database), dropped);
    return new Fleet(database, broker, dropped, options);
  }

  private constructor(database: Database, broker: EmbeddedBroker | undefined, dropped: Dropped, options: FleetOptions) {
    this.broker = broker;
    this.#database = database;
    this.#accounts = new Accounts(database);
    this.#dropped = dropped;
    this.collector = new Collector(database, ...this.#connect(options.brokerUrl ?? ''), dropped);
    this.#followAccounts();
    this.#timer = setInterval(() => this.#lookRound(options), LOOK_EVERY_MS);
  }

  get view(): FleetView {
    const { troubles, roster, dispatcher } = this.collector;
    return {
      nowEpochMs: Date.now(),
      isEmbedded: this.broker !== undefined,
      troubles,
      screenCount: roster.all.length,
      dropped: this.#dropped,
      dispatches: dispatcher.recent,
    };
  }

  /** Returns their keys. */
  enrol(screens: readonly string[], { replace = false } = {}): string[] {
    const keys = this.#accounts.enrol(screens, { replace });
    this.#followAccounts();
    return keys;
  }

  remove(screen: string): void {
    this.#forget(screen);
    this.#hashes.delete(screen);
    this.#followAccounts();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.collector.close();
    await this.broker?.close();
  }

  #connect(brokerUrl: string): [main: MqttClient, lanes: MqttClient[]] {
    const { broker } = this;
    const own = { username: COLLECTOR, password: this.#accounts.collectorSecret() };
    const options: IClientOptions = {
      clientId: `${COLLECTOR}-${randomUUID()}`,
      reconnectOnConnackError: true,
      resubscribe: false,
      queueQoSZero: false,
    };
    if (broker) return [new MqttClient(() => broker.connect(), { ...options, ...own }), []];

    const url = new URL(brokerUrl);
    const given = { username: percentDecode(url.username), password: percentDecode(url.password) };
    const { href } = Object.assign(url, { username: '', password: '' });
    if (given.username) return [mqtt.connect(href, { ...options, ...given }), []];
    const laneOf = (username: string) => {
      const clientId = `${username}-${randomUUID()}`;
      return mqtt.connect(href, { ...options, ...own, username, clientId, reconnectPeriod: LANE_RETRY_MS });
    };
    return [mqtt.connect(href, { ...options, ...own }), LANES.map(laneOf)];
  }

  #lookRound({ onTroubles }: FleetOptions): void {
    const dataVersion = this.#database.pragma('data_version', { simple: true });
    if (dataVersion !== this.#dataVersion) this.#followAccounts();
    this.#dataVersion = dataVersion;

    const { troubles } = this.collector;
    if (troubles.join() !== this.#troubles) onTroubles?.(troubles);
    this.#troubles = troubles.join();
  }

  #followAccounts(): void {
    const [before, hashes] = [this.#hashes, this.#accounts.all()];
    this.#hashes = hashes;
    this.broker?.expelAllBut(hashes);
    for (const name of hashes.keys()) if (isScreenName(name)) this.collector.roster.admit(name);
    for (const name of before.keys()) if (isScreenName(name) && !hashes.has(name)) this.#forget(name);
  }

  #forget(screen: string): void {
    this.#accounts.remove(screen);
    this.collector.forget(screen);
  }
}
