// The messages that the screens of a group send each other, by channel. Instants are by the clock that they share.

import * as v from 'valibot';

const NAME = v.pipe(v.string(), v.maxLength(300));
const EPOCH_MS = v.pipe(v.number(), v.finite());

const TRIGGER = v.object({
  input: v.union([v.object({ notify: NAME }), v.object({ key: NAME }), v.object({ activate: v.nullable(NAME) })]),
  epochMs: EPOCH_MS,
  from: NAME,
});

const DYNAMIC_BLOCK = v.object({ name: NAME, beginEpochMs: EPOCH_MS, endEpochMs: v.nullable(EPOCH_MS) });

/** When a leader's `emitDynamic` plays the block of this name. The end is null until it is near. */
export type AnnouncedBlock = v.InferOutput<typeof DYNAMIC_BLOCK>;

/** This many keep a message well within the size that a broker accepts. */
export const MAX_TRIGGERS = 500;

export const CHANNELS = {
  /** A new trigger, or in answer to `hello`, all of them so far. */
  triggers: v.object({ anchorEpochMs: EPOCH_MS, triggers: v.pipe(v.array(TRIGGER), v.maxLength(MAX_TRIGGERS)) }),
  /** Asks the screens that have this anchor for their triggers so far. */
  hello: v.object({ anchorEpochMs: EPOCH_MS }),
  /** The blocks that a leader is playing, or is about to. */
  dynamic: v.object({ emissions: v.pipe(v.array(DYNAMIC_BLOCK), v.maxLength(200)) }),
};

export type GroupMessages = { [Channel in keyof typeof CHANNELS]: v.InferOutput<(typeof CHANNELS)[Channel]> };
