import type { PlaybackController } from '../playback/playback-controller.ts';
import type { Playhead } from '../playback/playhead.ts';
import type { TimelineDriver } from '../playback/timeline-driver.ts';
import { Emitter } from '../shared/emitter.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';

/** Where touches and keys go. */
export interface InputTarget {
  /** Undefined while nothing takes input. */
  readonly timeline: Timeline | undefined;
  /** Returns whether the input had any effect. */
  send(input: Input): boolean;
}

type DeliverInput<Driver> = (playhead: Driver, input: Input) => boolean;

/** Every input passes through here on its way to the playlist on the screen: touches, keys and notifications. */
export class InputRouter<Driver extends TimelineDriver = Playhead> implements InputTarget {
  /** Emits the name of each notification, before it is delivered. */
  readonly notifications = new Emitter<string>();
  readonly #playback: Pick<PlaybackController<Driver>, 'current'>;
  #deliver: DeliverInput<Driver> | undefined;

  constructor(playback: Pick<PlaybackController<Driver>, 'current'>) {
    this.#playback = playback;
  }

  get timeline(): Timeline | undefined {
    return this.#playback.current?.playhead.timeline;
  }

  send(input: Input): boolean {
    if ('notify' in input) this.notifications.emit(input.notify);
    return this.#playback.current?.input(input, this.#deliver) ?? false;
  }

  /** From now on, `deliver` gives each input to the playhead. This is how a group of screens shares them. */
  deliverThrough(deliver: DeliverInput<Driver>): void {
    this.#deliver = deliver;
  }
}

/** Wraps a target so that it takes no input while `isBlocked()`. */
export function blockable(target: InputTarget, isBlocked: () => boolean): InputTarget {
  return {
    get timeline() {
      return isBlocked() ? undefined : target.timeline;
    },
    send: (input) => !isBlocked() && target.send(input),
  };
}
