import type { Play } from '../reporting/plays.ts';
import type { Item } from '../scene/types.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import type { TimingEvent } from '../timing/types.ts';

/** Which element has begun, ended or repeated. */
export interface TimingDetail extends Item {
  /** Its tag, such as `video` or `seq`. */
  readonly tag: string;
  /** Since the playlist's start. */
  readonly atMs: number;
  /** Of a repeat: the first is 1. Otherwise 0. */
  readonly iteration: number;
}

/** The events of a `Player`. */
export interface PlayerEvents {
  /** `status()` has changed. */
  statuschange: Event;
  /** `isBlank` has changed. */
  blankchange: Event;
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

export function isTimingEvent(type: string): boolean {
  return type === 'beginEvent' || type === 'endEvent' || type === 'repeatEvent';
}

export function timingEventOf({ type, element, atMs, iteration }: TimingEvent): CustomEvent<TimingDetail> {
  const { source, region = null } = element.type === 'media' ? element : {};
  const src = source ? withoutCredentials(source.src) : null;
  const detail = { id: element.id ?? null, src, region, tag: element.tag, atMs, iteration };
  return new CustomEvent(`${type}Event`, { detail });
}
