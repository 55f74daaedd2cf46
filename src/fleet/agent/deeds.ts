import type { Player } from '../../index.ts';
import type { Deed } from './commands.ts';
import { choosePlaylist, chosenPlaylist } from './memory.ts';
import type { Reporter } from './reporter.ts';

const SCREENSHOT_PX = 1280;
const FETCH_TIMEOUT_MS = 15_000;

/** What each command does. Those that interrupt the picture wait for the end of an item. */
export function deedsOf(player: Player, reporter: Reporter, ownPlaylist: string): Deed {
  return async (message) => {
    switch (message.command) {
      case 'notify':
        return void player.notify(message.name);
      case 'report':
        return void (await reporter.report());
      case 'screenshot':
        return void (await Promise.all([reporter.sendPicture(SCREENSHOT_PX), reporter.sendStatus()]));
      case 'reload':
        await player.betweenItems();
        return 'reload';
      case 'clear-cache':
        await player.betweenItems();
        await player.clearCache();
        return 'reload';
      case 'playlist':
        if (message.url === (chosenPlaylist(ownPlaylist) ?? null)) return undefined;
        if (message.url) await assertPlaylistAt(message.url, player.status().playerId ?? '');
        choosePlaylist(message.url, ownPlaylist);
        await player.betweenItems();
        return 'reload';
    }
  };
}

/** A slip of the finger must not blank a fleet. */
async function assertPlaylistAt(url: string, playerId: string): Promise<void> {
  const address = url.replace(/(\{|%7B)\$player-id(\}|%7D)/gi, () => encodeURIComponent(playerId));
  const response = await fetch(address, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) }).catch(() => {
    throw new Error('The playlist cannot be fetched: its server is out of reach, or does not allow CORS');
  });
  if (!response.ok) throw new Error(`The playlist's server answers ${response.status}`);
  // Without the zero bytes of UTF-16.
  if (!/<(\w+:)?smil\b/i.test((await response.text()).replaceAll('\0', '')))
    throw new Error('That is not a SMIL playlist');
}
