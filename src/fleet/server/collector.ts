import type { MqttClient } from 'mqtt';
import type * as v from 'valibot';
import type { Clock } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import {
  check,
  jsonIn,
  MAX_MESSAGE_BYTES,
  OFFLINE,
  ONLINE,
  PlaysMessage,
  ResultMessage,
  StatusMessage,
} from '../protocol/messages.ts';
import { REPORT_TOPICS, type ReportTopic, readTopic, topicOf } from '../protocol/topics.ts';
import type { DropCounts } from '../protocol/views.ts';
import { BatchWriter } from './batch-writer.ts';
import { CommandDispatcher } from './command-dispatcher.ts';
import type { Database } from './database.ts';
import { PlayStore } from './play-store.ts';
import { PublisherPool } from './publisher-pool.ts';
import { type ScreenRecord, ScreenRegistry } from './screen-registry.ts';

const JPEG_START = Buffer.from([0xff, 0xd8, 0xff]);

interface CollectorOptions {
  readonly database: Database;
  readonly client: MqttClient;
  /** Extra connections, for a `PublisherPool`. */
  readonly publishers: readonly MqttClient[];
  readonly dropped: DropCounts;
  readonly clock: Clock;
  readonly log: Log;
}

/**
 * Receives what the screens report, from any broker. Nothing in a message is trusted but the screen's name in its
 * topic.
 */
export class Collector {
  readonly screens: ScreenRegistry;
  readonly plays: PlayStore;
  readonly commands: CommandDispatcher;
  readonly #client: MqttClient;
  readonly #publishers: PublisherPool;
  readonly #writer: BatchWriter;
  readonly #dropped: DropCounts;
  readonly #clock: Clock;
  readonly #log: Log;
  #isListening = false;
  #brokerError = 'it has not answered yet';

  constructor({ database, client, publishers, dropped, clock, log }: CollectorOptions) {
    this.#clock = clock;
    this.#log = log;
    this.#publishers = new PublisherPool(client, publishers);
    this.screens = new ScreenRegistry(database, clock);
    this.plays = new PlayStore(database);
    this.commands = new CommandDispatcher(
      this.screens,
      (topic, payload) => this.#publishers.sendCommand(topic, payload),
      clock,
    );
    this.#client = client;
    this.#dropped = dropped;
    const acknowledge = (screen: string, ids: string[]) =>
      this.#publishers.sendReceipt(topicOf(screen, 'receipts'), JSON.stringify({ ids }));
    this.#writer = new BatchWriter({ database, plays: this.plays, screens: this.screens, acknowledge, clock, log });
    client
      .on('connect', () => this.#subscribe())
      .on('message', (topic, payload, { retain }) => this.#onMessage(topic, payload, retain))
      .on('error', (error) => {
        this.#brokerError = error.message || String(Reflect.get(error, 'code'));
      })
      .on('close', () => {
        this.#isListening = false;
      });
  }

  get isListening(): boolean {
    return this.#isListening;
  }

  get troubles(): string[] {
    const { lastError } = this.#writer;
    return [
      ...(this.#isListening ? [] : [`The broker cannot be used: ${this.#brokerError}.`]),
      ...(lastError ? [`Nothing can be stored, so screens keep their plays: ${lastError}.`] : []),
    ];
  }

  /** Removes a screen from the list, and clears its retained messages. Its plays stay. */
  remove(name: string): void {
    const screen = this.screens.get(name);
    if (screen) this.screens.remove(screen);
    for (const leaf of ['presence', 'status'] as const) this.#client.publish(topicOf(name, leaf), '', { retain: true });
  }

  async close(): Promise<void> {
    this.#client.removeAllListeners('message');
    this.#writer.close();
    await Promise.all([this.#client.endAsync(!this.#isListening), this.#publishers.close()]);
  }

  #subscribe(): void {
    const filters = REPORT_TOPICS.map((report) => topicOf('+/+', report));
    this.#client.subscribe(filters, (error) => {
      this.#isListening = !error;
      this.#brokerError = error?.message ?? 'it has closed the connection';
    });
  }

  #onMessage(topic: string, payload: Buffer, isRetained: boolean): void {
    // An empty message only clears a retained one.
    if (payload.length === 0) return;
    if (payload.length > MAX_MESSAGE_BYTES) return void this.#dropped.oversized++;
    const { screen: name, leaf } = readTopic(topic) ?? {};
    const apply = this.#parse(leaf as ReportTopic | undefined, payload, isRetained);
    // The MQTT will of a screen that has been removed must not register it again.
    if (name && leaf === 'presence' && String(payload) === OFFLINE && !this.screens.get(name)) return;
    const screen = name && apply && this.screens.register(name);
    if (screen) apply(screen);
    else {
      this.#dropped.malformed++;
      this.#log.debug(`Dropped a malformed message on ${topic}.`);
    }
  }

  /** Returns the function that applies a message to its screen, or undefined if the message is malformed. */
  #parse(
    report: ReportTopic | undefined,
    payload: Buffer,
    isRetained: boolean,
  ): ((screen: ScreenRecord) => void) | undefined {
    const withMessage = <Schema extends v.GenericSchema>(
      schema: Schema,
      use: (screen: ScreenRecord, message: v.InferOutput<Schema>) => void,
    ) => {
      const message = check(schema, jsonIn(payload));
      return message instanceof Error ? undefined : (screen: ScreenRecord) => use(screen, message);
    };
    switch (report) {
      case 'presence': {
        const word = String(payload);
        if (word !== ONLINE && word !== OFFLINE) return undefined;
        return (screen) => this.#onPresence(screen, word === ONLINE, isRetained);
      }
      case 'status':
        return withMessage(StatusMessage, (screen, status) => this.#onStatus(screen, status, isRetained));
      case 'plays':
        return withMessage(PlaysMessage, ({ name }, plays) => this.#writer.add(name, plays));
      case 'results':
        return withMessage(ResultMessage, (screen, result) => this.commands.recordResult(screen, result));
      case 'picture':
        return JPEG_START.equals(payload.subarray(0, JPEG_START.length))
          ? (screen) => this.screens.setPicture(screen, payload)
          : undefined;
      default:
        return undefined;
    }
  }

  #onPresence(screen: ScreenRecord, isPresent: boolean, isRetained: boolean): void {
    if (isPresent !== screen.isPresent) this.#log.debug(`${screen.name} is ${isPresent ? ONLINE : OFFLINE}.`);
    screen.isPresent = isPresent;
    screen.lastMessageMs = this.#clock.monotonicMs();
    if (isPresent) this.commands.resendPending(screen);
    if (isRetained) return;
    screen.seenEpochMs = this.#clock.epochMs();
    this.screens.markUnsaved(screen);
  }

  #onStatus(screen: ScreenRecord, status: StatusMessage, isRetained: boolean): void {
    screen.status = status;
    if (isRetained) {
      screen.seenEpochMs = Math.round(
        Math.max(screen.seenEpochMs ?? 0, Math.min(status.sentEpochMs, this.#clock.epochMs())),
      );
    } else {
      if (!this.screens.isOnline(screen)) this.#onPresence(screen, true, false);
      screen.lastMessageMs = this.#clock.monotonicMs();
      screen.seenEpochMs = this.#clock.epochMs();
      // A screen without a time source does not know its clock's error, so it is estimated here, in whole seconds.
      status.clockOffsetMs ??= Math.trunc((screen.seenEpochMs - status.sentEpochMs) / 1000) * 1000 || 0;
    }
    this.screens.markUnsaved(screen, { isRoutine: true });
  }
}
