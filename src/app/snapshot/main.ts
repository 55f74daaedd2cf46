// The page that `placard snapshot` photographs. It is no part of what a screen is given.

import { drawSnapshot, type SnapshotRequest } from '../../playback/snapshot.ts';

/** The playlist is the one that this page is served with. */
async function draw(order: Omit<SnapshotRequest, 'playlistUrl'>) {
  const { playlist, relay } = await (await fetch('/settings.json')).json();
  const relayUrl = relay && new URL(relay, location.origin).href;
  return drawSnapshot(document.body, { ...order, relayUrl, playlistUrl: new URL(playlist, location.origin).href });
}

Object.assign(window, { draw });
