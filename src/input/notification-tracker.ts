import type { NotificationFact } from '../playback/notification-recall.ts';
import type { PlaybackController } from '../playback/playback-controller.ts';
import type { Playhead } from '../playback/playhead.ts';
import { Emitter } from '../shared/emitter.ts';
import type { NotificationState } from '../timing/types.ts';
import type { NotificationMemory } from './notification-memory.ts';

/** An input that lies further ahead was stamped by a clock that has since been set back. */
const MAX_DELAY_MS = 5000;

/** Follows what each notification has begun on the screen, and tells the memory when that ends. */
export class NotificationTracker {
  /** Emits when a clearing leaves the playlist waiting for a notification that may never come. */
  readonly restartsNeeded = new Emitter();
  readonly #memory: NotificationMemory;
  readonly #playback: Pick<PlaybackController, 'current'>;
  /** By name, the elements that were up in the last frame of `#playhead`. */
  readonly #elementKeys = new Map<string, readonly string[]>();
  #playhead: Playhead | undefined;

  constructor(memory: NotificationMemory, playback: Pick<PlaybackController, 'current'>) {
    this.#memory = memory;
    this.#playback = playback;
    memory.isProtected = (name) => this.#elementKeys.has(name);
    memory.loads.subscribe(() => playback.current?.control((playhead) => playhead.recallNotifications()));
  }

  /** The notifications that have begun something that has not ended. */
  get up(): NotificationFact[] {
    return this.#memory.facts.filter(({ name }) => this.#elementKeys.has(name));
  }

  /** Call this after each frame. */
  update(): void {
    const playhead = this.#playback.current?.playhead;
    if (playhead !== this.#playhead) this.#elementKeys.clear();
    this.#playhead = playhead;
    if (!playhead || playhead.clockMs < 0) return;
    // A timeline that has just been begun afresh has not joined the notifications yet, and they have not ended.
    if (playhead.nextInputMs <= playhead.clockMs) return;
    for (const { name, endEpochMs } of this.#memory.facts) {
      const state = endEpochMs === undefined ? playhead.timeline.notificationStateOf(name) : undefined;
      if (state && !isStillToCome(name, playhead)) this.#follow(name, state);
    }
  }

  /** Ends what a notification has begun, for good. Returns false if it is not up. */
  clear(name: string): boolean {
    const { current } = this.#playback;
    if (!current || !this.#elementKeys.has(name)) return false;
    const hasStoppedOthers = current.playhead.timeline.notificationStateOf(name)?.endsOthers;
    this.#end(name);
    current.input({ dismiss: name });
    if (hasStoppedOthers || current.playhead.timeline.showing().length === 0) this.restartsNeeded.emit();
    return true;
  }

  /** Idleness ends whatever is up, unless that waits for another notification, as an alarm does. */
  forgetVisitor(): void {
    for (const { name } of this.up) {
      const state = this.#playhead?.timeline.notificationStateOf(name);
      if (state && !isAlarm(name, state)) this.#end(name);
    }
  }

  #follow(name: string, state: NotificationState): void {
    const { elementKeys, isHeldUp } = state;
    const before = this.#elementKeys.get(name);
    if (elementKeys.length > 0) {
      const ended = before?.filter((key) => !elementKeys.includes(key)) ?? [];
      if (ended.length > 0) this.#memory.endElements(name, ended);
      this.#elementKeys.set(name, elementKeys);
    } else if (!isHeldUp && (before || !isAlarm(name, state))) {
      // An alarm that came while nothing was listening has not ended, and is joined by the next timeline.
      this.#end(name);
    }
  }

  #end(name: string): void {
    this.#elementKeys.delete(name);
    this.#memory.end(name);
  }
}

function isAlarm(name: string, { endedBy }: NotificationState): boolean {
  return endedBy.some((other) => other !== name);
}

/** A group puts a notification off for a moment, so that it reaches every screen in time. */
function isStillToCome(name: string, { inputs, timeline }: Playhead): boolean {
  const latest = inputs.findLast(({ input }) => 'notify' in input && input.notify === name);
  return latest?.trigger !== undefined && latest.atMs > timeline.nowMs && latest.atMs - timeline.nowMs < MAX_DELAY_MS;
}
