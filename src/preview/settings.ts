import type { SnapshotRequest } from '../playback/snapshot.ts';
import type { PlayerOptions } from '../settings/options.ts';
import { settingsOf } from '../settings/resolve.ts';

/** What `placard preview` adds to a screen's settings. */
interface PreviewExtras extends Pick<SnapshotRequest, 'events' | 'media'> {
  /** The playlist as the command named it. */
  readonly name: string;
}

export type PreviewSettings = Awaited<ReturnType<typeof fetchSettings>>;

export async function fetchSettings() {
  const { name, events, media, ...options }: PlayerOptions & PreviewExtras = await (
    await fetch('settings.json')
  ).json();
  // Without an id of its own, a player would make one up and store it.
  const settings = settingsOf({ playerId: 'preview', ...options }, (_, message) => console.warn(message));
  return { ...settings, playlistUrl: settings.playlistUrl ?? '', name, events, media };
}
