import type { ScheduledInput, SharedTrigger } from '../playback/input-schedule.ts';
import type { Playhead } from '../playback/playhead.ts';
import type { Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import { ALL_BACK } from '../smil/dialects/sync.ts';
import { walk } from '../smil/elements.ts';
import type { Input } from '../timing/types.ts';
import type { GroupMessenger } from './group-messenger.ts';
import { type GroupMessages, MAX_TRIGGERS } from './messages.ts';
import type { SyncedPlayback } from './synced-playback.ts';

/** A notification is put off by this long, so that it reaches every screen before it takes effect. */
const NOTIFY_DELAY_MS = 250;
/** The same notification from two screens within this time has one cause, such as a command to their group. */
const SAME_EVENT_MS = 1000;
/** A trigger that lies further ahead comes from a wrong clock, and an alarm must not wait for it. */
const FURTHEST_AHEAD_MS = 2000;

/** Shares inputs between the screens of a group that have one anchor, so that each takes effect at one instant on all. */
export class SharedTriggers {
  /** Emits when a visitor has touched another screen of the group, or pressed a key on it. */
  readonly remoteActivity = new Emitter();
  /** Emits each notification that is shared, with the instant that the group has given it. */
  readonly notifications = new Emitter<{ readonly name: string; readonly epochMs: number }>();
  readonly #messenger: GroupMessenger;
  readonly #playback: SyncedPlayback;
  readonly #clock: Clock;
  #lastNotifyEpochMs = -Infinity;
  #ignoredUntilEpochMs = -Infinity;
  /** The playhead for which past triggers have been exchanged since the last reconnection. */
  #caughtUp: Playhead | undefined;

  constructor(messenger: GroupMessenger, playback: SyncedPlayback, clock: Clock) {
    this.#messenger = messenger;
    this.#playback = playback;
    this.#clock = clock;
    messenger.on('triggers', (message) => this.#receive(message));
    messenger.on('hello', ({ anchorEpochMs }) => {
      const playhead = playback.current?.playhead;
      if (playhead?.anchorEpochMs === anchorEpochMs) this.#send(playhead, triggersOf(playhead));
    });
  }

  /** Exchanges past triggers with the group after a restart or a reconnection, when either side may have missed some. */
  update(): void {
    const playhead = this.#messenger.peers.isConnected ? this.#playback.current?.playhead : undefined;
    if (playhead !== this.#caughtUp && playhead?.anchorEpochMs !== undefined) {
      this.#messenger.send('hello', { anchorEpochMs: playhead.anchorEpochMs });
      this.#send(playhead, triggersOf(playhead));
    }
    this.#caughtUp = playhead;
  }

  /** Ignores the triggers up to now, so that a screen that has yet to go idle cannot bring a visitor's touches back. */
  forgetVisitor(): void {
    this.#ignoredUntilEpochMs = this.#clock.epochMs();
  }

  /** Gives one of this screen's inputs to the playhead and the group. Returns whether it had any effect, or may yet. */
  deliver(playhead: Playhead, input: Input): boolean {
    const { anchorEpochMs, isPaused } = playhead;
    const shared = anchorEpochMs === undefined || isPaused ? undefined : sharedFormOf(input, playhead);
    if (!shared || anchorEpochMs === undefined) return playhead.input(input);
    const { self: from, isConnected } = this.#messenger.peers;

    if ('notify' in shared) {
      const epochMs = Math.ceil(this.#clock.epochMs()) + (isConnected ? NOTIFY_DELAY_MS : 0);
      // The instants always rise, so that two notifications in one millisecond keep their order on every screen.
      this.#lastNotifyEpochMs = Math.max(epochMs, this.#lastNotifyEpochMs + 1);
      const trigger = { input: shared, epochMs: this.#lastNotifyEpochMs, from };
      const added = scheduleNew(playhead, [trigger]);
      this.#send(playhead, added);
      this.#announce(playhead, added);
      return true;
    }
    // A visitor is answered at once. The other screens replay from that instant when they learn of it.
    playhead.advance();
    const trigger = { input: shared, epochMs: anchorEpochMs + playhead.timeline.nowMs, from };
    const hadEffect = playhead.input(input, trigger);
    if (hadEffect) this.#send(playhead, [trigger]);
    return hadEffect;
  }

  #send({ anchorEpochMs }: Playhead, triggers: SharedTrigger[]): void {
    if (anchorEpochMs === undefined || triggers.length === 0) return;
    this.#messenger.send('triggers', { anchorEpochMs, triggers });
  }

  #receive({ anchorEpochMs, triggers }: GroupMessages['triggers']): void {
    const presentation = this.#playback.current;
    if (presentation?.playhead.anchorEpochMs !== anchorEpochMs) return;
    presentation.control((playhead) => {
      const recent = triggers.filter(({ epochMs }) => epochMs > this.#ignoredUntilEpochMs);
      const added = scheduleNew(playhead, recent, this.#clock.epochMs());
      if (added.some(({ input }) => !('notify' in input))) this.remoteActivity.emit();
      this.#announce(playhead, added);
    });
  }

  #announce({ timeline }: Playhead, triggers: readonly SharedTrigger[]): void {
    for (const { input, epochMs } of triggers) {
      if (!('notify' in input)) continue;
      // Who is missing is found out anew after a restart.
      const isFailover = timeline.notificationStateOf(input.notify)?.endedBy.includes(ALL_BACK);
      const isTooFarAhead = epochMs > this.#clock.epochMs() + FURTHEST_AHEAD_MS;
      if (isFailover || input.notify === ALL_BACK) continue;
      this.notifications.emit({ name: input.notify, epochMs: isTooFarAhead ? this.#clock.epochMs() : epochMs });
    }
  }
}

/** Undefined for an input that stays on its own screen, such as a hover. */
function sharedFormOf(input: Input, { timeline }: Playhead): SharedTrigger['input'] | undefined {
  if ('notify' in input || 'key' in input) return input;
  if (!('activate' in input)) return undefined;
  let activate = typeof input.activate === 'string' ? input.activate : null;
  walk(timeline.document.body, ({ order, id }) => {
    if (order === input.activate && id !== undefined) activate = id;
  });
  return { activate };
}

function triggersOf({ inputs }: Playhead): SharedTrigger[] {
  return inputs.flatMap(({ trigger }) => trigger ?? []).slice(-MAX_TRIGGERS);
}

/** Schedules the triggers that the playhead lacks, and returns them. Of two for one event, the earlier is kept. */
function scheduleNew(playhead: Playhead, triggers: readonly SharedTrigger[], nowEpochMs = Infinity): SharedTrigger[] {
  const known = playhead.inputs.filter(({ trigger }) => trigger);
  const withdrawn: ScheduledInput[] = [];
  const added = triggers.filter((trigger) => {
    const duplicates = known.filter((other) => other.trigger && isSameEvent(other.trigger, trigger));
    if (duplicates.some((other) => (other.trigger?.epochMs ?? 0) <= trigger.epochMs)) return false;
    withdrawn.push(...duplicates, ...recalledAs(trigger, playhead));
    return true;
  });
  const inputs = added.map((trigger) => {
    const epochMs = trigger.epochMs > nowEpochMs + FURTHEST_AHEAD_MS ? nowEpochMs : trigger.epochMs;
    return { input: trigger.input, atMs: playhead.msAt(epochMs), trigger };
  });
  playhead.schedule(inputs, withdrawn);
  return added;
}

/** The inputs that stand for this trigger because the screen had stored it. */
function recalledAs({ input, epochMs }: SharedTrigger, playhead: Playhead): ScheduledInput[] {
  const atMs = playhead.msAt(epochMs);
  return playhead.inputs
    .filter((other) => other.isRecalled && Math.abs(other.atMs - atMs) <= SAME_EVENT_MS)
    .filter((other) => JSON.stringify(other.input) === JSON.stringify(input));
}

function isSameEvent(a: SharedTrigger, b: SharedTrigger): boolean {
  const withinMs = a.from !== b.from && 'notify' in a.input ? SAME_EVENT_MS : 0;
  return Math.abs(a.epochMs - b.epochMs) <= withinMs && JSON.stringify(a.input) === JSON.stringify(b.input);
}
