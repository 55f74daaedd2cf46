// The schema of the messages on each MQTT topic. Unknown fields are dropped, so either side may be newer than the
// other.

import * as v from 'valibot';

export const STATUS_EVERY_MS = 30_000;
export const MAX_MESSAGE_BYTES = 256 * 1024;
/** The largest packet that a broker has to accept. */
export const MAX_PACKET_BYTES = 2 * MAX_MESSAGE_BYTES;
export const MAX_TEXT_CHARACTERS = 300;
export const MAX_LISTED = 10;
export const MAX_PLAYS = 100;

/** Presence is not JSON, but one of these words, which Home Assistant takes as they are. */
export const ONLINE = 'online';
export const OFFLINE = 'offline';

/** Longer than any real play, and short enough that sums stay exact. */
export const MAX_SHOWN_MS = 400 * 86_400_000;
const YEAR_10000_MS = Date.UTC(10_000, 0) - 86_400_000;

const Text = v.pipe(v.string(), v.maxLength(MAX_TEXT_CHARACTERS));
const Id = v.pipe(Text, v.nonEmpty());
const Amount = v.pipe(v.number(), v.finite());
const wholeUpTo = (most: number) => v.pipe(v.number(), v.minValue(0), v.maxValue(most), v.transform(Math.round));
const EpochMs = wholeUpTo(YEAR_10000_MS);
const WebUrl = v.pipe(v.string(), v.maxLength(2000), v.regex(/^https?:\/\//i), v.url());
const orNull = <Schema extends v.GenericSchema>(schema: Schema) => v.nullish(schema, null);
const listOf = <Schema extends v.GenericSchema>(schema: Schema, most: number) =>
  v.pipe(v.array(schema), v.maxLength(most));

const Item = { id: orNull(Text), src: orNull(Text), region: orNull(Text) };

/** A shortened `Player.status()`, with a few more facts about the page. */
export const StatusMessage = v.object({
  sentEpochMs: EpochMs,
  version: Text,
  state: v.picklist(['loading', 'playing', 'fallback']),
  offlineReady: v.boolean(),
  playing: listOf(v.object(Item), MAX_LISTED),
  faults: listOf(v.object({ code: Text, message: Text }), MAX_LISTED),
  playlist: orNull(Text),
  release: orNull(v.object({ storedAt: orNull(Text), files: Amount, bytes: Amount })),
  storage: orNull(v.object({ usageBytes: Amount, quotaBytes: Amount, isQuotaNominal: v.optional(v.boolean()) })),
  clockOffsetMs: orNull(Amount),
  timeZone: orNull(Text),
  renderer: orNull(Text),
  playerId: orNull(Text),
  uptimeMs: orNull(Amount),
  /** Plays that are yet to be acknowledged. */
  queuedPlays: orNull(Amount),
});
export type StatusMessage = v.InferOutput<typeof StatusMessage>;

/** A play as a screen reports it. Its id has to be unique only on that screen. */
export const ReportedPlay = v.object({
  id: Id,
  itemId: orNull(Text),
  src: orNull(Text),
  region: orNull(Text),
  contentId: orNull(Text),
  beganAtMs: EpochMs,
  endedAtMs: EpochMs,
  shownMs: wholeUpTo(MAX_SHOWN_MS),
  completed: v.boolean(),
  fault: orNull(Text),
});
export type ReportedPlay = v.InferOutput<typeof ReportedPlay>;

/** A play belongs to the day on which it began in this zone. */
export const PlaysMessage = v.object({ timeZone: Text, plays: listOf(ReportedPlay, MAX_PLAYS) });
export type PlaysMessage = v.InferOutput<typeof PlaysMessage>;

/** Tells a screen that these plays are on the collector's disk. */
export const ReceiptMessage = v.object({ ids: listOf(Id, MAX_PLAYS) });

const commandOf = <Name extends string, Entries extends v.ObjectEntries>(name: Name, entries: Entries) =>
  v.object({ id: v.optional(Id), command: v.literal(name), ...entries });

export const CommandMessage = v.variant('command', [
  commandOf('reload', {}),
  /** Null goes back to the screen's own playlist. */
  commandOf('playlist', { url: v.nullable(WebUrl) }),
  commandOf('notify', { name: Id }),
  commandOf('screenshot', {}),
  commandOf('report', {}),
  commandOf('clear-cache', {}),
]);
export type CommandMessage = v.InferOutput<typeof CommandMessage>;

/** `id` is the command's. `error` is null if it was carried out. */
export const ResultMessage = v.object({ id: orNull(Id), command: orNull(Text), error: orNull(Text) });
export type ResultMessage = v.InferOutput<typeof ResultMessage>;

/** Validates a value. Returns the schema's output, or an error that says what does not fit. */
export function check<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> | Error {
  const { success, output, issues } = v.safeParse(schema, value, { abortEarly: true });
  if (success) return output;
  return new Error(clip(`${v.getDotPath(issues[0]) ?? 'message'}: ${issues[0].message}`));
}

/** Undefined for what is too long, or is not JSON. */
export function jsonIn(payload: Uint8Array): unknown {
  try {
    return payload.length > MAX_MESSAGE_BYTES ? undefined : JSON.parse(new TextDecoder().decode(payload));
  } catch {
    return undefined;
  }
}

/** Shortens a text to fit a message. Both ends are kept, since the end of a URL says which file it is. */
export function clip<T extends string | null>(text: T): T {
  if (text === null || text.length <= MAX_TEXT_CHARACTERS) return text;
  const half = MAX_TEXT_CHARACTERS / 2;
  return `${text.slice(0, half - 1)}…${text.slice(-half)}` as T;
}
