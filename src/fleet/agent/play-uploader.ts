import type { Play } from '../../reporting/plays.ts';
import type { Backlog, DestinationOutbox } from '../../reporting/queue/queue.ts';
import {
  check,
  clip,
  jsonIn,
  MAX_MESSAGE_BYTES,
  MAX_PLAYS,
  MAX_SHOWN_MS,
  type PlaysMessage,
  ReceiptMessage,
} from '../protocol/messages.ts';
import { topicOf } from '../protocol/topics.ts';
import type { BrokerConnection } from './broker-connection.ts';

/** Sends plays to the collector, a batch at a time. They leave the outbox only when its receipt arrives. */
export class PlayUploader {
  readonly #connection: BrokerConnection;
  readonly #outbox: DestinationOutbox<Play>;
  readonly #timeZone: () => string;
  /** The last batch that was sent, and whether more was waiting behind it. */
  #sent: { readonly ids: readonly string[]; readonly through: number; readonly isFull: boolean } | undefined;

  constructor(connection: BrokerConnection, outbox: DestinationOutbox<Play>, timeZone: () => string) {
    this.#connection = connection;
    this.#outbox = outbox;
    this.#timeZone = timeZone;
    connection.onMessage(({ topic, payload }) => {
      const receipt = topic === topicOf(connection.screen, 'receipts') && check(ReceiptMessage, jsonIn(payload));
      if (receipt && !(receipt instanceof Error)) this.#onReceipt(new Set(receipt.ids)).catch(() => {});
    });
  }

  /** Undefined while storage fails. */
  backlog(): Promise<Backlog | undefined> {
    return this.#outbox.backlog().catch(() => undefined);
  }

  /** Sends the oldest plays, whether or not they have been sent before. If storage fails, the next call tries again. */
  async send(limit = MAX_PLAYS): Promise<void> {
    const batch = await this.#outbox.peek(limit).catch(() => undefined);
    if (!batch?.records.length) return;
    const message: PlaysMessage = { timeZone: this.#timeZone(), plays: batch.records.map(clamped) };
    const payload = JSON.stringify(message);
    if (new Blob([payload]).size > MAX_MESSAGE_BYTES) return this.send(Math.floor(batch.records.length / 2));
    const ids = message.plays.map(({ id }) => id);
    this.#sent = { ids, through: batch.through, isFull: ids.length === limit };
    this.#connection.send('plays', payload);
  }

  async #onReceipt(ids: ReadonlySet<string>): Promise<void> {
    const sent = this.#sent;
    if (!sent?.ids.every((id) => ids.has(id))) return;
    this.#sent = undefined;
    await this.#outbox.acknowledge(sent);
    if (sent.isFull) await this.send();
  }
}

/** Brings a play within the message's limits. One that the collector refused would hold up all behind it for ever. */
function clamped(play: Play): PlaysMessage['plays'][number] {
  return {
    id: clip(play.id),
    itemId: clip(play.itemId),
    src: clip(play.src),
    region: clip(play.region),
    contentId: clip(play.contentId),
    beganAtMs: Math.max(0, play.beganAtMs),
    endedAtMs: Math.max(0, play.endedAtMs),
    shownMs: Math.min(Math.max(0, play.shownMs), MAX_SHOWN_MS),
    completed: play.completed,
    fault: play.fault,
  };
}
