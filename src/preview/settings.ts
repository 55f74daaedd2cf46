import type { SnapshotRequest } from '../playback/snapshot.ts';
import type { PlayerOptions } from '../settings/options.ts';
import { settingsOf } from '../settings/resolve.ts';
import type { Log } from '../shared/log.ts';

/** What `placard preview` adds to a screen's settings. */
interface PreviewExtras extends Pick<SnapshotRequest, 'events' | 'media'> {
  /** The playlist as the command named it. */
  readonly name: string;
  /** The playlist is a file or a folder on this machine, not a URL. */
  readonly isLocal: boolean;
}

export type PreviewSettings = Awaited<ReturnType<typeof fetchSettings>>;

/** Asks `placard preview` for the flags that it was started with. */
export async function fetchSettings(log: Log) {
  const response = await fetch('settings.json');
  const { name, isLocal, events, media, ...options }: PlayerOptions & PreviewExtras = await response.json();
  // Without an id of its own, a player would make one up and store it.
  const settings = settingsOf({ playerId: 'preview', ...options }, (_, message) => log.warn(message));
  return { ...settings, playlistUrl: settings.playlistUrl ?? '', name, isLocal, events, media };
}
