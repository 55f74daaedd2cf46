import { randomUUID } from 'node:crypto';
import { unescape as percentDecode } from 'node:querystring';
import mqtt, { type IClientOptions, MqttClient } from 'mqtt';
import type { CancelTimer, Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import { isScreenName } from '../protocol/topics.ts';
import type { DropCounts, FleetView } from '../protocol/views.ts';
import { Accounts, COLLECTOR, PUBLISHER_ACCOUNTS } from './accounts.ts';
import { EmbeddedBroker } from './broker.ts';
import { Collector } from './collector.ts';
import type { Database } from './database.ts';

/** How soon it notices what `placard fleet enrol` and `remove` have done in another process. */
const POLL_EVERY_MS = 1000;
const PUBLISHER_RETRY_MS = 5000;

export interface FleetOptions {
  /**
   * An external broker, with a user and password unless it has the collector's own account. Default: an embedded one.
   */
  readonly brokerUrl?: string | undefined;
  readonly clock: Clock;
  readonly log: Log;
}

/** The running fleet server: a collector and its broker, which follow changes to the accounts. */
export class Fleet {
  readonly collector: Collector;
  readonly broker: EmbeddedBroker | undefined;
  readonly #database: Database;
  readonly #accounts: Accounts;
  readonly #dropped: DropCounts;
  readonly #clock: Clock;
  readonly #stopTimer: CancelTimer;
  #hashes = new Map<string, string>();
  #dataVersion: unknown;
  #troubles = '';

  static async start(database: Database, options: FleetOptions): Promise<Fleet> {
    const dropped = { malformed: 0, oversized: 0, refused: 0 };
    const broker = options.brokerUrl ? undefined : await EmbeddedBroker.start(new Accounts(database), dropped);
    return new Fleet(database, broker, dropped, options);
  }

  private constructor(
    database: Database,
    broker: EmbeddedBroker | undefined,
    dropped: DropCounts,
    options: FleetOptions,
  ) {
    const { brokerUrl = '', clock, log } = options;
    this.#clock = clock;
    this.broker = broker;
    this.#database = database;
    this.#accounts = new Accounts(database);
    this.#dropped = dropped;
    const [client, publishers] = this.#connect(brokerUrl);
    this.collector = new Collector({ database, client, publishers, dropped, clock, log });
    this.#syncAccounts();
    this.#stopTimer = clock.every(POLL_EVERY_MS, () => {
      this.#pollAccounts();
      this.#logTroubles(log);
    });
  }

  get view(): FleetView {
    const { troubles, screens, commands } = this.collector;
    return {
      nowEpochMs: this.#clock.epochMs(),
      isEmbedded: this.broker !== undefined,
      troubles,
      screenCount: screens.all.length,
      dropped: this.#dropped,
      dispatches: commands.recent,
    };
  }

  /** Returns their keys. */
  enrol(screens: readonly string[], { replace = false } = {}): string[] {
    const keys = this.#accounts.enrol(screens, { replace });
    this.#syncAccounts();
    return keys;
  }

  remove(screen: string): void {
    this.#removeScreen(screen);
    this.#hashes.delete(screen);
    this.#syncAccounts();
  }

  async close(): Promise<void> {
    this.#stopTimer();
    await this.collector.close();
    await this.broker?.close();
  }

  #connect(brokerUrl: string): [main: MqttClient, publishers: MqttClient[]] {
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
    const publisherOf = (username: string) => {
      const clientId = `${username}-${randomUUID()}`;
      return mqtt.connect(href, { ...options, ...own, username, clientId, reconnectPeriod: PUBLISHER_RETRY_MS });
    };
    return [mqtt.connect(href, { ...options, ...own }), PUBLISHER_ACCOUNTS.map(publisherOf)];
  }

  /** SQLite's `data_version` changes when another process has written. */
  #pollAccounts(): void {
    const dataVersion = this.#database.pragma('data_version', { simple: true });
    if (dataVersion !== this.#dataVersion) this.#syncAccounts();
    this.#dataVersion = dataVersion;
  }

  #logTroubles(log: Log): void {
    const { troubles } = this.collector;
    if (troubles.join() === this.#troubles) return;
    if (troubles.length > 0) log.warn(troubles.join(' '));
    else log.info('All is well again.');
    this.#troubles = troubles.join();
  }

  #syncAccounts(): void {
    const [before, hashes] = [this.#hashes, this.#accounts.all()];
    this.#hashes = hashes;
    this.broker?.disconnectRevoked(hashes);
    for (const name of hashes.keys()) if (isScreenName(name)) this.collector.screens.register(name);
    for (const name of before.keys()) if (isScreenName(name) && !hashes.has(name)) this.#removeScreen(name);
  }

  #removeScreen(screen: string): void {
    this.#accounts.remove(screen);
    this.collector.remove(screen);
  }
}
