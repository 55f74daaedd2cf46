// The little that a screen needs of the fleet before it starts. The rest is loaded only if the site names a broker.

import { chosenPlaylist, takeOfferedKey } from '../fleet/agent/memory.ts';
import type { Play, Player, PlayerOptions } from '../index.ts';
import type { SiteSettings } from '../settings/options.ts';

/** The options that a `playlist` command has replaced. */
export function fleetOverrides({ broker }: SiteSettings, ownPlaylist: string): Partial<PlayerOptions> {
  const playlist = broker && chosenPlaylist(ownPlaylist);
  // The relay gives out only the site's own playlist.
  return playlist ? { playlist, relay: undefined } : {};
}

/** To be called just as the player is given its options. */
export function connectToFleet(player: Player, { broker, key }: SiteSettings, ownPlaylist: string): void {
  if (!broker) return;
  const settings = { brokerUrl: broker, siteKey: key, offeredKey: takeOfferedKey(), ownPlaylist };
  // Plays are watched from the first listener on, and these come before the code that keeps them.
  const early = new AbortController();
  const earlyPlays: Play[] = [];
  player.addEventListener('playend', ({ detail }) => earlyPlays.push(detail), { signal: early.signal });

  import('../fleet/agent/join.ts')
    .finally(() => early.abort())
    .then(({ joinFleet }) => joinFleet(player, settings, earlyPlays))
    .catch((error) => player.setFault('reports/unsent', 'fleet', `The fleet cannot be joined: ${error.message}`));
}
