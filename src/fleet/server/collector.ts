import type { MqttClient } from 'mqtt';
import type * as v from 'valibot';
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
import { REPORTS, type Report, readTopic, topicOf } from '../protocol/topics.ts';
import type { Dropped } from '../protocol/views.ts';
import { BatchWriter } from './batch-writer.ts';
import type { Database } from './database.ts';
import { Dispatcher } from './dispatcher.ts';
import { Lanes } from './lanes.ts';
import { PlayStore } from './play-store.ts';
import { isOnline, type Screen, ScreenRegistry } from './screen-registry.ts';

const JPEG_START = Buffer.from([0xff, 0xd8, 0xff]);

/** Hears what the screens report, on any broker. Nothing in a message is trusted but the name in its topic. */
export class Collector {
  readonly roster: ScreenRegistry;
  readonly ledger: PlayStore;
  readonly dispatcher: Dispatcher;
  readonly #client: MqttClient;
  readonly #lanes: Lanes;
  readonly #scribe: BatchWriter;
  readonly #dropped: Dropped;
  #isListening = false;
  #brokerTrouble = 'it has not answered yet';

  constructor(database: Database, client: MqttClient, lanes: readonly MqttClient[], dropped: Dropped) {
    this.#lanes = new Lanes(client, lanes);
    this.roster = new ScreenRegistry(database);
    this.ledger = new PlayStore(database);
    this.dispatcher = new Dispatcher(this.roster, (topic, payload) => this.#lanes.sendCommand(topic, payload));
    this.#client = client;
    this.#dropped = dropped;
    this.#scribe = new BatchWriter(database, this.ledger, this.roster, (screen, ids) =>
      this.#lanes.sendReceipt(topicOf(screen, 'receipts'), JSON.stringify({ ids })),
    );
    client
      .on('connect', () => this.#subscribe())
      .on('message', (topic, payload, { retain }) => this.#hear(topic, payload, retain))
      .on('error', (error) => {
        this.#brokerTrouble = error.message || String(Reflect.get(error, 'code'));
      })
      .on('close', () => {
        this.#isListening = false;
      });
  }

  get isListening(): boolean {
    return this.#isListening;
  }

  get troubles(): string[] {
    const { trouble } = this.#scribe;
    return [
      ...(this.#isListening ? [] : [`The broker cannot be used: ${this.#brokerTrouble}.`]),
      ...(trouble ? [`Nothing can be stored, so screens keep their plays: ${trouble}.`] : []),
    ];
  }

  /** Takes a screen off the list and out of the broker's memory. Its plays stay. */
  forget(name: string): void {
    const screen = this.roster.get(name);
    if (screen) this.roster.forget(screen);
    for (const leaf of ['presence', 'status'] as const) this.#client.publish(topicOf(name, leaf), '', { retain: true });
  }

  async close(): Promise<void> {
    this.#client.removeAllListeners('message');
    this.#scribe.close();
    await Promise.all([this.#client.endAsync(!this.#isListening), this.#lanes.close()]);
  }

  #subscribe(): void {
    const filters = REPORTS.map((report) => topicOf('+/+', report));
    this.#client.subscribe(filters, (error) => {
      this.#isListening = !error;
      this.#brokerTrouble = error?.message ?? 'it has closed the connection';
    });
  }

  #hear(topic: string, payload: Buffer, isRetained: boolean): void {
    // An empty message only clears a retained one.
    if (payload.length === 0) return;
    if (payload.length > MAX_MESSAGE_BYTES) return void this.#dropped.oversized++;
    const { screen: name, leaf } = readTopic(topic) ?? {};
    const apply = this.#read(leaf as Report | undefined, payload, isRetained);
    // The will of a screen that has been removed must not bring it back.
    if (name && leaf === 'presence' && String(payload) === OFFLINE && !this.roster.get(name)) return;
    const screen = name && apply && this.roster.admit(name);
    if (screen) apply(screen);
    else this.#dropped.malformed++;
  }

  /** What a message does to its screen. Undefined if it is malformed. */
  #read(report: Report | undefined, payload: Buffer, isRetained: boolean): ((screen: Screen) => void) | undefined {
    const given = <Schema extends v.GenericSchema>(
      schema: Schema,
      use: (screen: Screen, message: v.InferOutput<Schema>) => void,
    ) => {
      const message = check(schema, jsonIn(payload));
      return message instanceof Error ? undefined : (screen: Screen) => use(screen, message);
    };
    switch (report) {
      case 'presence': {
        const word = String(payload);
        if (word !== ONLINE && word !== OFFLINE) return undefined;
        return (screen) => this.#onPresence(screen, word === ONLINE, isRetained);
      }
      case 'status':
        return given(StatusMessage, (screen, status) => this.#onStatus(screen, status, isRetained));
      case 'plays':
        return given(PlaysMessage, ({ name }, plays) => this.#scribe.take(name, plays));
      case 'results':
        return given(ResultMessage, (screen, result) => this.dispatcher.hear(screen, result));
      case 'picture':
        return JPEG_START.equals(payload.subarray(0, JPEG_START.length))
          ? (screen) => this.roster.setPicture(screen, payload)
          : undefined;
      default:
        return undefined;
    }
  }

  #onPresence(screen: Screen, isPresent: boolean, isRetained: boolean): void {
    screen.isPresent = isPresent;
    screen.heardAtMs = performance.now();
    if (isPresent) this.dispatcher.remind(screen);
    if (isRetained) return;
    screen.seenEpochMs = Date.now();
    this.roster.touch(screen);
  }

  #onStatus(screen: Screen, status: StatusMessage, isRetained: boolean): void {
    screen.status = status;
    if (isRetained) {
      screen.seenEpochMs = Math.round(Math.max(screen.seenEpochMs ?? 0, Math.min(status.sentEpochMs, Date.now())));
    } else {
      if (!isOnline(screen)) this.#onPresence(screen, true, false);
      screen.heardAtMs = performance.now();
      screen.seenEpochMs = Date.now();
      // A screen that no server has told the time still shows by how much it is out, to within the network's delay.
      status.clockOffsetMs ??= Math.trunc((screen.seenEpochMs - status.sentEpochMs) / 1000) * 1000 || 0;
    }
    this.roster.touch(screen, { isRoutine: true });
  }
}
