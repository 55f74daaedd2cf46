// What the screens of a group tell each other, by channel. Instants are by the clock that they share.

import * as v from 'valibot';

const Name = v.pipe(v.string(), v.maxLength(300));
const Instant = v.pipe(v.number(), v.finite());

/** An element goes by its id, since its place means nothing in another screen's playlist. */
const SharedInput = v.union([
  v.object({ notify: Name }),
  v.object({ key: Name }),
  v.object({ activate: v.nullable(Name) }),
]);

const Trigger = v.object({ input: SharedInput, epochMs: Instant, from: Name });
export type Trigger = v.InferOutput<typeof Trigger>;

/** A leader's `emitDynamic`. Its end is null until that is near. */
const Emission = v.object({ name: Name, beginEpochMs: Instant, endEpochMs: v.nullable(Instant) });
export type Emission = v.InferOutput<typeof Emission>;

/** With no trigger older than these, a message stays well within what a broker takes. */
export const MAX_TRIGGERS = 500;

export const CHANNELS = {
  /** One that is new, or in answer to `hello`, those so far. */
  triggers: v.object({ anchorEpochMs: Instant, triggers: v.pipe(v.array(Trigger), v.maxLength(MAX_TRIGGERS)) }),
  hello: v.object({ anchorEpochMs: Instant }),
  dynamic: v.object({ emissions: v.pipe(v.array(Emission), v.maxLength(200)) }),
};

export type Messages = { [Channel in keyof typeof CHANNELS]: v.InferOutput<(typeof CHANNELS)[Channel]> };
