// The JSON that the fleet's API gives to the dashboard.

import type { CommandMessage, StatusMessage } from './messages.ts';

export const FILTERS = ['all', 'trouble', 'offline', 'faults', 'clock', 'storage', 'online'] as const;
export type Filter = (typeof FILTERS)[number];

export const ORDERS = ['name', 'seen', 'release', 'storage', 'clock', 'faults'] as const;
export type SortOrder = (typeof ORDERS)[number];

export const PAGE_SIZE = 50;

export interface ScreenView {
  readonly name: string;
  readonly isOnline: boolean;
  /** Null if it has never connected. */
  readonly seenEpochMs: number | null;
  readonly status: StatusMessage | null;
  readonly pictureEpochMs: number | null;
  /** The filters that this screen passes. */
  readonly filters: readonly Filter[];
}

export interface ScreensView {
  /** For each filter, how many of the screens that match the search pass it. */
  readonly counts: Readonly<Record<Filter, number>>;
  readonly screens: readonly ScreenView[];
  /** Counting from 0. It is the last one, if a later one was asked for. */
  readonly page: number;
}

/** A command that was sent, and its results so far. */
export interface SentCommandView {
  readonly command: CommandMessage;
  readonly scope: string;
  readonly sentEpochMs: number;
  /** Screens that were online when it was sent. */
  readonly expected: number;
  readonly done: number;
  readonly failed: number;
  /** Only the first few errors. */
  readonly errors: readonly { readonly screen: string; readonly error: string }[];
}

export interface DropCounts {
  malformed: number;
  oversized: number;
  /** Wrong keys, and topics that were not the sender's. Only the embedded broker can tell. */
  refused: number;
}

export interface FleetView {
  readonly nowEpochMs: number;
  readonly isEmbedded: boolean;
  /** Sentences that say what keeps the collector from working. */
  readonly troubles: readonly string[];
  readonly screenCount: number;
  readonly dropped: Readonly<DropCounts>;
  /** Newest first. */
  readonly dispatches: readonly SentCommandView[];
}

/** Days are written `2026-06-01`, and both ends count. */
export interface Period {
  readonly scope: string;
  readonly from: string;
  readonly to: string;
}

export interface Total {
  readonly day: string;
  /** Its content id, or else its `src`, or else its element's id. */
  readonly item: string;
  readonly plays: number;
  readonly completed: number;
  readonly shownMs: number;
}
