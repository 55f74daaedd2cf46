import type { Playhead, TimedInput } from '../playback/playhead.ts';
import { walk } from '../smil/elements.ts';
import type { Input } from '../timing/types.ts';
import type { Line, Seat } from './line.ts';
import { MAX_TRIGGERS, type Messages, type Trigger } from './messages.ts';

/** A notification waits this long, so that it has reached every screen before its instant. */
export const LEAD_MS = 250;
/** Two screens that notify the same within this have heard the same thing, such as one command to their group. */
const SAME_EVENT_MS = 1000;
/** A sender that is further ahead has a wrong clock, and an alarm must not wait for it. */
const FURTHEST_AHEAD_MS = 2000;

/** Has the screens of a group that share an anchor take each other's inputs, each at one instant. */
export class SharedTriggers {
  readonly #line: Line;
  readonly #seat: Seat;
  #lastEpochMs = -Infinity;
  #forgottenUntilEpochMs = -Infinity;
  /** The playhead for which the group's past has been asked, on this connection. */
  #informed: Playhead | undefined;

  constructor(line: Line, seat: Seat) {
    this.#line = line;
    this.#seat = seat;
    line.on('triggers', (message) => this.#hear(message));
    line.on('hello', ({ anchorEpochMs }) => {
      const playhead = seat.playhead();
      if (playhead?.anchorEpochMs === anchorEpochMs) this.#tell(playhead, pastOf(playhead));
    });
  }

  /** A screen that has restarted or was cut off has missed some, and may have had some of its own. */
  review(): void {
    const playhead = this.#line.peers.isConnected ? this.#seat.playhead() : undefined;
    if (playhead !== this.#informed && playhead?.anchorEpochMs !== undefined) {
      this.#line.say('hello', { anchorEpochMs: playhead.anchorEpochMs });
      this.#tell(playhead, pastOf(playhead));
    }
    this.#informed = playhead;
  }

  /** The visitor has gone. A screen that has yet to notice must not bring their touches back. */
  forget(): void {
    this.#forgottenUntilEpochMs = this.#seat.now();
  }

  /** An input of this screen's own. Returns whether it has had any effect, or may yet. */
  take(playhead: Playhead, input: Input): boolean {
    const { anchorEpochMs, isPaused } = playhead;
    const shared = anchorEpochMs === undefined || isPaused ? undefined : sharedFormOf(input, playhead);
    if (!shared || anchorEpochMs === undefined) return playhead.input(input);
    const { self: from, isConnected } = this.#line.peers;

    if ('notify' in shared) {
      // Rising, so that two in one millisecond keep their order everywhere.
      this.#lastEpochMs = Math.max(Math.ceil(this.#seat.now()) + (isConnected ? LEAD_MS : 0), this.#lastEpochMs + 1);
      const trigger = { input: shared, epochMs: this.#lastEpochMs, from };
      if (admit(playhead, [trigger]).length > 0) this.#tell(playhead, [trigger]);
      return true;
    }
    // A visitor is answered at once. The other screens go back to that instant.
    playhead.advance();
    const trigger = { input: shared, epochMs: anchorEpochMs + playhead.timeline.nowMs, from };
    const isHeard = playhead.input(input, trigger);
    if (isHeard) this.#tell(playhead, [trigger]);
    return isHeard;
  }

  #tell({ anchorEpochMs }: Playhead, triggers: Trigger[]): void {
    if (anchorEpochMs !== undefined && triggers.length > 0) this.#line.say('triggers', { anchorEpochMs, triggers });
  }

  #hear({ anchorEpochMs, triggers }: Messages['triggers']): void {
    if (this.#seat.playhead()?.anchorEpochMs !== anchorEpochMs) return;
    this.#seat.control((playhead) => {
      const recent = triggers.filter(({ epochMs }) => epochMs > this.#forgottenUntilEpochMs);
      const news = admit(playhead, recent, this.#seat.now());
      if (news.some(({ input }) => !('notify' in input))) this.#seat.noteActivity();
    });
  }
}

function sharedFormOf(input: Input, { timeline }: Playhead): Trigger['input'] | undefined {
  if ('notify' in input || 'key' in input) return input;
  if (!('activate' in input)) return undefined;
  let activate = typeof input.activate === 'string' ? input.activate : null;
  walk(timeline.document.body, ({ order, id }) => {
    if (order === input.activate && id !== undefined) activate = id;
  });
  return { activate };
}

function pastOf({ inputs }: Playhead): Trigger[] {
  return inputs.flatMap(({ trigger }) => trigger ?? []).slice(-MAX_TRIGGERS);
}

/** Schedules those that are news, and returns them. Of two for one event, every screen keeps the earlier. */
function admit(playhead: Playhead, triggers: readonly Trigger[], nowEpochMs = Infinity): Trigger[] {
  const known = playhead.inputs.filter(({ trigger }) => trigger);
  const withdrawn: TimedInput[] = [];
  const news = triggers.filter((trigger) => {
    const twins = known.filter((other) => other.trigger && isSameEvent(other.trigger, trigger));
    if (twins.some((twin) => (twin.trigger?.epochMs ?? 0) <= trigger.epochMs)) return false;
    withdrawn.push(...twins);
    return true;
  });
  const timed = news.map((trigger) => {
    const epochMs = trigger.epochMs > nowEpochMs + FURTHEST_AHEAD_MS ? nowEpochMs : trigger.epochMs;
    return { input: trigger.input, atMs: playhead.msAt(epochMs), trigger };
  });
  playhead.schedule(timed, withdrawn);
  return news;
}

function isSameEvent(a: Trigger, b: Trigger): boolean {
  const withinMs = a.from !== b.from && 'notify' in a.input ? SAME_EVENT_MS : 0;
  return Math.abs(a.epochMs - b.epochMs) <= withinMs && JSON.stringify(a.input) === JSON.stringify(b.input);
}
