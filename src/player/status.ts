import type { ContentStatus } from '../content/content-manager.ts';
import type { Item } from '../scene/types.ts';
import type { Fault } from '../shared/faults.ts';

/** What a player is playing, what it has stored, and what is wrong. */
export interface Status extends ContentStatus {
  /** `fallback` means that there is nothing to play: `faults` says why, unless the schedule has a gap. */
  readonly state: 'loading' | 'playing' | 'fallback';
  /** The image of the `fallback` setting is on the screen. */
  readonly fallbackShown: boolean;
  /** A restart with no network would play this release. */
  readonly offlineReady: boolean;
  /** Null for the first moments, until a renderer is chosen. */
  readonly renderer: 'webgl' | 'canvas' | null;
  /** What can be seen or heard now. */
  readonly playing: readonly Item[];
  /** The notifications that have begun something that has not ended, and when each came, in ISO 8601. */
  readonly notifications: readonly { readonly name: string; readonly at: string }[];
  /** What is wrong now. */
  readonly faults: readonly Fault[];
  readonly playerId: string | null;
  readonly playerName: string | null;
  /** The zone in which schedules are read. */
  readonly timeZone: string | null;
  /** The instant at which the playlist counts as begun, in ISO 8601. Null unless it plays in step. */
  readonly anchor: string | null;
  /** How far the time source's clock, or else the server's, is ahead of the device's. */
  readonly clockOffsetMs: number | null;
}
