// Connects the screen to its fleet. Only what is needed before the start is here; the rest is imported if the site
// names a broker.

import { chosenPlaylist, takeOfferedKey } from '../fleet/agent/stored-settings.ts';
import type { Play, Player, PlayerOptions } from '../index.ts';
import type { SiteSettings } from '../settings/options.ts';
import type { Clock } from '../shared/clock.ts';
import { isLikelyBug, type Log } from '../shared/log.ts';

/** The options that the fleet's `playlist` command has overridden. */
export function fleetOverrides({ broker }: SiteSettings, ownPlaylist: string): Partial<PlayerOptions> {
  const playlist = broker && chosenPlaylist(ownPlaylist);
  // The relay serves only the site's own playlist, so it is not used for another.
  return playlist ? { playlist, relay: undefined } : {};
}

/** To be called just as the player is given its options. */
export function connectToFleet(
  player: Player,
  { broker, key }: SiteSettings,
  ownPlaylist: string,
  services: { readonly clock: Clock; readonly log: Log },
): void {
  if (!broker) return;
  const settings = { brokerUrl: broker, siteKey: key, offeredKey: takeOfferedKey(), ownPlaylist };
  // Plays that end while the fleet's code is still loading are collected here and handed to it.
  const early = new AbortController();
  const earlyPlays: Play[] = [];
  player.addEventListener('playend', ({ detail }) => earlyPlays.push(detail), { signal: early.signal });

  import('../fleet/agent/join.ts')
    .finally(() => early.abort())
    .then(({ joinFleet }) => joinFleet(player, settings, earlyPlays, services))
    .catch((error) => {
      if (isLikelyBug(error)) services.log.error('Could not join the fleet.', error);
      player.setFault('reports/unsent', 'fleet', `The fleet cannot be joined: ${error.message}`);
    });
}
