// What reporting needs of a player. `Player` has all of it, and a test can stand in for one with a small object.

import type { ContentStatus } from '../content/content-manager.ts';
import type { ReleaseFileInfo } from '../content/release-file-info.ts';
import type { ServerRequest } from '../content/server-request.ts';
import type { Clock } from '../shared/clock.ts';
import type { FaultCode, FaultRecord } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
import type { Subscription } from '../smil/subscriptions.ts';
import type { Play } from './plays.ts';

export interface ReportingServices {
  readonly clock: Clock;
  readonly log: Log;
}

export interface FaultSink {
  /** Aborts when the player is destroyed. */
  readonly signal: AbortSignal;
  /** Lists a fault about one subject or, with no message, withdraws it. */
  setFault(code: Extract<FaultCode, `reports/${string}`>, subject: string, message: string | undefined): void;
}

export interface PlaySource extends FaultSink {
  status(): { readonly playerId: string | null };
  currentPlays(): Play[];
  addEventListener(
    type: 'playbegin' | 'playend',
    listener: (event: CustomEvent<Play>) => void,
    options?: AddEventListenerOptions,
  ): void;
}

export interface ReportedStatus extends Pick<ContentStatus, 'playlist' | 'release'> {
  readonly playerId: string | null;
  readonly playerName: string | null;
  readonly timeZone: string | null;
  readonly renderer: string | null;
}

export interface ObservedPlayer extends FaultSink {
  status(): ReportedStatus;
  faultHistory(): FaultRecord[];
  /** The files of the release. */
  holdings(): ReleaseFileInfo[];
  addEventListener(type: 'statuschange', listener: () => void, options?: AddEventListenerOptions): void;
}

/** A player whose playlist may subscribe to reports and tasks. */
export type SubscribedPlayer = ObservedPlayer &
  PlaySource & {
    readonly subscriptions: readonly Subscription[];
    /** Makes a request in the way that the playlist is fetched. Rejects unless the server accepts it. */
    ask(url: string, request: ServerRequest): Promise<Response>;
    clearCache(): Promise<void>;
  };
