import type { Play } from '../reporting/plays.ts';
import type { Item } from '../scene/types.ts';

/** Which element has begun, ended or repeated. */
export interface TimingDetail extends Item {
  /** Its tag, such as `video` or `seq`. */
  readonly tag: string;
  /** The time since the playlist's start. */
  readonly atMs: number;
  /** The number of a repeat, counting from 1. It is 0 for a begin or an end. */
  readonly iteration: number;
}

/** The events of a `Player`. */
export interface PlayerEvents {
  /** `status()` has changed. */
  statuschange: Event;
  /** `isBlank` has changed. */
  blankchange: Event;
  /** An element of the playlist has begun. The next two say that one has ended or repeated. */
  beginEvent: CustomEvent<TimingDetail>;
  endEvent: CustomEvent<TimingDetail>;
  repeatEvent: CustomEvent<TimingDetail>;
  /** An item is first seen or heard. The play is as it would stand if the player stopped now. */
  playbegin: CustomEvent<Play>;
  /** An item that was seen or heard has ended or repeated. */
  playend: CustomEvent<Play>;
  /** The visitor has gone, and the screen is back at its start. Only a reload clears their cookies from web pages. */
  idle: CustomEvent<{ readonly needsReload: boolean }>;
}
