import { Player, type PlayerOptions } from '../index.ts';
import { guardPage } from './guards.ts';
import { element, showNotice, turnBy } from './notice.ts';
import { listenForNotifications } from './notifications.ts';
import { precachePlayer } from './precache.ts';
import { Reloader } from './reload.ts';
import { ServiceOverlay } from './service/overlay.ts';
import { loadSiteSettings, optionsOf } from './settings.ts';

declare global {
  interface Window {
    placard: Player;
  }
}

const reloader = new Reloader(() => player.betweenItems());

async function loadOptions(): Promise<PlayerOptions> {
  const { settings, stored } = await loadSiteSettings(() => reloader.soon());
  const pageStored = Promise.all([precachePlayer(reloader), stored]);
  const options = optionsOf(settings, new URLSearchParams(location.search));
  turnBy(Number(options.rotate));
  new ServiceOverlay(player, settings.pin);
  if (settings.notifications) listenForNotifications(settings.notifications, (name) => player.notify(name));
  return { ...options, pageStored };
}

const player: Player = new Player(element('screen'), loadOptions());
player.addEventListener('statuschange', () => showNotice(player.status()));
player.addEventListener('idle', ({ detail }) => detail.needsReload && location.reload());
window.placard = player;
guardPage();

// A page may fill the screen only in answer to a gesture. Kiosk browsers start that way by themselves.
element('screen').addEventListener('dblclick', () => document.documentElement.requestFullscreen());
