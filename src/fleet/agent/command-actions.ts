import { type Clock, timeoutSignal } from '../../shared/clock.ts';
import type { CommandHandler } from './commands.ts';
import type { StatusReporter } from './status-reporter.ts';
import { choosePlaylist, chosenPlaylist } from './stored-settings.ts';

const SCREENSHOT_PX = 1280;
const FETCH_TIMEOUT_MS = 15_000;

/** What commands need of a player. */
export interface CommandTarget {
  status(): { readonly playerId: string | null };
  notify(name: string): void;
  betweenItems(): Promise<void>;
  clearCache(): Promise<void>;
}

/** What each command does. Those that interrupt the picture wait for the end of an item. */
export function commandHandlerOf(
  player: CommandTarget,
  reporter: Pick<StatusReporter, 'report' | 'sendPicture' | 'sendStatus'>,
  ownPlaylist: string,
  clock: Clock,
): CommandHandler {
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
        if (message.url) await assertPlaylistAt(message.url, player.status().playerId ?? '', clock);
        choosePlaylist(message.url, ownPlaylist);
        await player.betweenItems();
        return 'reload';
    }
  };
}

/** Rejects unless there is a SMIL playlist at the URL, so that a mistyped address cannot blank a whole fleet. */
async function assertPlaylistAt(url: string, playerId: string, clock: Clock): Promise<void> {
  const address = url.replace(/(\{|%7B)\$player-id(\}|%7D)/gi, () => encodeURIComponent(playerId));
  const response = await fetch(address, { signal: timeoutSignal(clock, FETCH_TIMEOUT_MS) }).catch(() => {
    throw new Error('The playlist cannot be fetched: its server is out of reach, or does not allow CORS');
  });
  if (!response.ok) throw new Error(`The playlist's server answers ${response.status}`);
  // The zero bytes are removed, so that a playlist in UTF-16 matches too.
  if (!/<(\w+:)?smil\b/i.test((await response.text()).replaceAll('\0', '')))
    throw new Error('That is not a SMIL playlist');
}
