// The JSON that signageOS's player posts to an endpoint. Its older and newer releases differ, so the fields of both are
// sent.

import type { Play } from '../plays.ts';
import type { ScreenEvent } from './events.ts';

/** A record that is older than this has waited for the network. */
const OFFLINE_AFTER_MS = 60_000;
const BAD_PLAYLIST_STATUS = 902;

export interface PopRecord {
  /** A field that Placard adds, by which a server can recognise a record that is sent again. */
  readonly id: string;
  readonly name: 'media-playback' | 'media-download' | 'playlist-download' | 'playlist-playback';
  readonly playbackSuccess: boolean;
  readonly customId: string | undefined;
  readonly type: string | undefined;
  readonly fileName: string | undefined;
  readonly tags: readonly string[];
  readonly recordedAt: string;
  /** In seconds since 1970. */
  readonly time: number;
  readonly url: string | undefined;
  readonly status: number;
  readonly errorMessage: string | undefined;
  readonly isOfflineReport: true | undefined;
}

interface PopOccurrence extends Pick<ScreenEvent, 'id' | 'atMs' | 'url' | 'pop'> {
  readonly name: PopRecord['name'];
  readonly failure?: { readonly status: number; readonly message: string } | undefined;
}

/**
 * Undefined for a play that signageOS's player would not count. It reports an item once, when that leaves the screen, so
 * it has no record for each hour of a logo, nor for what was showing when the player stopped.
 */
export function recordOfPlay({ id, pop, endedAtMs, fault }: Play, nowEpochMs: number): PopRecord | undefined {
  if (!pop || pop.goesOn || fault === 'play/stopped') return undefined;
  const failure = fault === null ? undefined : { status: 500, message: fault };
  return recordOf({ id, name: 'media-playback', url: pop.url, atMs: endedAtMs, pop, failure }, nowEpochMs);
}

export function recordOfEvent(event: ScreenEvent, nowEpochMs: number): PopRecord | undefined {
  const { code, message, pop } = event;
  const failed = (status: number) => ({ ...event, failure: { status, message } });
  const answered = Number(/answered (\d{3})\b/.exec(message)?.[1] ?? 502);
  switch (code) {
    case 'playlist/stored':
      return recordOf({ ...event, name: 'playlist-download' }, nowEpochMs);
    case 'playlist/unreachable':
      return recordOf({ ...failed(answered), name: 'playlist-download' }, nowEpochMs);
    case 'playlist/unreadable':
      return recordOf({ ...failed(BAD_PLAYLIST_STATUS), name: 'playlist-playback' }, nowEpochMs);
    case 'media/stored':
      return pop && recordOf({ ...event, name: 'media-download' }, nowEpochMs);
    case 'media/missing':
    case 'media/unreachable':
      return pop && recordOf({ ...failed(answered), name: 'media-download' }, nowEpochMs);
    default:
      return undefined;
  }
}

function recordOf({ id, name, url, atMs, pop, failure }: PopOccurrence, nowEpochMs: number): PopRecord {
  return {
    id,
    name,
    playbackSuccess: !failure,
    customId: pop?.customId,
    type: pop?.type,
    fileName: pop?.fileName,
    tags: [...(pop?.tags ?? []), ...(url ? [url] : [])],
    recordedAt: new Date(atMs).toISOString(),
    time: Math.floor(atMs / 1000),
    url,
    status: failure?.status ?? 200,
    errorMessage: failure?.message,
    isOfflineReport: nowEpochMs - atMs > OFFLINE_AFTER_MS || undefined,
  };
}
