// The entry point of the page that `placard snapshot` photographs. It is not part of a screen's build.

import { drawSnapshot, type SnapshotRequest } from '../../playback/snapshot.ts';
import { systemClock } from '../../shared/clock.ts';
import { createPageLog } from '../../shared/log.ts';

/** Draws the playlist that this page's settings.json names. */
async function draw(request: Omit<SnapshotRequest, 'playlistUrl'>) {
  const { playlist, relay } = await (await fetch('/settings.json')).json();
  const relayUrl = relay && new URL(relay, location.origin).href;
  const playlistUrl = new URL(playlist, location.origin).href;
  const services = { clock: systemClock, log: createPageLog('warn') };
  return drawSnapshot(document.body, { ...request, relayUrl, playlistUrl }, services);
}

Object.assign(window, { draw });
