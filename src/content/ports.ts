// What content/ needs from the rest of the player.

import type { Identity } from '../settings/identity.ts';
import type { Clock } from '../shared/clock.ts';
import type { FaultList } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
import type { Environment } from '../smil/content-control.ts';
import type { Dialect, Document } from '../smil/document.ts';
import type { ReleasePlaylists } from './release-playlists.ts';

export interface ContentOptions {
  readonly settings: ContentSettings;
  /** The device's own clock, for timers and durations. */
  readonly clock: Clock;
  readonly timeOfDay: TimeOfDay;
  readonly faults: FaultList;
  readonly log: Log;
  /** Stops all polling and downloading. */
  readonly signal: AbortSignal;
}

interface ContentSettings {
  readonly playlistUrl: string;
  readonly relayUrl: string | undefined;
  readonly dialect: Dialect | undefined;
  readonly identity: Identity;
  /** The place in the playlist follows from the time of day, and not from when it was started. */
  readonly isAnchored: boolean;
}

/** The time that schedules go by. It corrects a wrong device clock with what the server and the store say. */
interface TimeOfDay {
  epochMs(): number;
  /** Undefined while neither the server nor the device has given a plausible time. */
  readonly trustedEpochMs: number | undefined;
  /** Learns the server's time from the headers of a reply. */
  noteServerDate(headers: Headers): void;
  /** Learns when the stored release was stored and last played. It cannot be earlier now. */
  noteStoredTimes(storedAtMs: number | undefined, playedAtMs: number | undefined): void;
  /** Brings its correction and its fault up to date. */
  updateCorrection(): void;
}

/** Where releases are played. */
export interface ReleaseScreen {
  /** What test attributes are compared with now. */
  environment(): Environment;
  /** Plays a release in place of the last. Resolves once it is on the screen, or a later one has been asked for. */
  play(playlists: ReleasePlaylists, document: Document): Promise<void>;
  /** Calls back when an item has ended, before the next is painted. */
  betweenItems(callback: () => void): void;
  /** Reads the playing playlist again, and goes on from the same place. */
  reread(): void;
}
