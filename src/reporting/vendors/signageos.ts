// The JSON that signageOS's player posts to an endpoint. Its older and newer releases differ, so both sets of fields go.

import type { Play } from '../../index.ts';
import type { ScreenEvent } from './events.ts';

/** A record that is older than this has waited for the network. */
const LIVE_MS = 60_000;
const BAD_PLAYLIST = 902;

export interface PopRecord {
  /** Placard's own, by which a server can tell a repeat. */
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

interface Fact extends Pick<ScreenEvent, 'id' | 'atMs' | 'url' | 'pop'> {
  readonly name: PopRecord['name'];
  readonly failure?: { readonly status: number; readonly message: string } | undefined;
}

/** Undefined for an item without `pop` attributes. */
export function recordOfPlay({ id, pop, endedAtMs, fault }: Play): PopRecord | undefined {
  const failure = fault === null ? undefined : { status: 500, message: fault };
  return pop && recordOf({ id, name: 'media-playback', url: pop.url, atMs: endedAtMs, pop, failure });
}

export function recordOfEvent(event: ScreenEvent): PopRecord | undefined {
  const { code, message, pop } = event;
  const failed = (status: number) => ({ ...event, failure: { status, message } });
  const answered = Number(/answered (\d{3})\b/.exec(message)?.[1] ?? 502);
  switch (code) {
    case 'playlist/stored':
      return recordOf({ ...event, name: 'playlist-download' });
    case 'playlist/unreachable':
      return recordOf({ ...failed(answered), name: 'playlist-download' });
    case 'playlist/unreadable':
      return recordOf({ ...failed(BAD_PLAYLIST), name: 'playlist-playback' });
    case 'media/stored':
      return pop && recordOf({ ...event, name: 'media-download' });
    case 'media/missing':
    case 'media/unreachable':
      return pop && recordOf({ ...failed(answered), name: 'media-download' });
    default:
      return undefined;
  }
}

function recordOf({ id, name, url, atMs, pop, failure }: Fact): PopRecord {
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
    isOfflineReport: Date.now() - atMs > LIVE_MS || undefined,
  };
}
