// The entry point of the screen's page.

import { Player, type PlayerOptions, serveSubscriptions } from '../index.ts';
import { withQuery } from '../settings/query.ts';
import { systemClock } from '../shared/clock.ts';
import { createPageLog, LOG_LEVELS } from '../shared/log.ts';
import { connectToFleet, fleetOverrides } from './fleet-connection.ts';
import { guardPage } from './guards.ts';
import { element, rotateOverlays, type Setup, showNotice } from './notice.ts';
import { listenForNotifications } from './notifications.ts';
import { precachePlayer } from './precache.ts';
import { Reloader } from './reload.ts';
import { ServiceOverlay } from './service/overlay.ts';
import { prepareSetup } from './setup.ts';
import { loadSiteSettings } from './site-settings.ts';
import { recallPlaylist, rememberPlaylist, storedPlayerId } from './storage.ts';

declare global {
  interface Window {
    placard: Player;
  }
}

const reloader = new Reloader(systemClock, () => player.betweenItems());
const query = new URLSearchParams(location.search);
let setup: Setup = 'never';

async function loadOptions(): Promise<PlayerOptions> {
  const { settings, stored } = await loadSiteSettings(systemClock, () => reloader.soon());
  const options = withQuery(settings, query);
  const log = createPageLog(LOG_LEVELS.find((level) => level === options.logLevel) ?? 'warn');
  const pageStored = Promise.all([precachePlayer(reloader, systemClock, log), stored]);
  // The player reports a failure of this promise, but gets it only after the waits below. Until then it must not count
  // as unhandled.
  pageStored.catch(() => {});
  const playerId = options.playerId || (await storedPlayerId(systemClock));
  rotateOverlays(Number(options.rotate));
  new ServiceOverlay(player, settings.pin, systemClock, log);
  if (settings.notifications) listenForNotifications(settings.notifications, systemClock, player);
  const chosen = { ...options, ...fleetOverrides(settings, options.playlist) };
  const playlist = chosen.playlist || (await playlistOfSetup());
  connectToFleet(player, settings, options.playlist, { clock: systemClock, log });
  const { reports } = settings;
  if (reports !== 'off') {
    serveSubscriptions(player, { style: reports === 'iadea' ? 'iadea' : 'garlic', reload: () => reloader.soon() });
  }
  return { ...chosen, playlist, playerId, pageStored };
}

async function playlistOfSetup(): Promise<string> {
  const playlist = await recallPlaylist(systemClock);
  prepareSetup(playlist, async (url) => {
    await rememberPlaylist(url);
    query.delete('setup');
    history.replaceState(history.state, '', query.size > 0 ? `?${query}` : location.pathname);
    location.reload();
  });
  setup = !playlist || query.has('setup') ? 'now' : 'if needed';
  showNotice(player.status(), setup);
  return setup === 'now' ? '' : (playlist ?? '');
}

const player: Player = new Player(element('screen'), loadOptions());
player.addEventListener('statuschange', () => showNotice(player.status(), setup));
player.addEventListener('idle', ({ detail }) => detail.needsReload && location.reload());
window.placard = player;
guardPage(systemClock);

// A browser allows full screen only after a gesture. Kiosk browsers start in full screen anyway.
element('screen').addEventListener('dblclick', () => document.documentElement.requestFullscreen());
