import type { Play, Player } from '../../index.ts';
import { keepPlays } from '../../reporting/queue/keep.ts';
import { type Key, readKey } from '../protocol/key.ts';
import { obeyCommands } from './commands.ts';
import { deedsOf } from './deeds.ts';
import { Group } from './group.ts';
import { isAccepted, Link } from './link.ts';
import { storedKey, storeKey } from './memory.ts';
import { PlayUploader } from './play-uploader.ts';
import { Reporter } from './reporter.ts';

export interface FleetSettings {
  readonly brokerUrl: string;
  /** From the site's settings. */
  readonly siteKey: string | undefined;
  /** From the page's address. */
  readonly offeredKey: string | undefined;
  /** What the screen plays unless the operator chooses otherwise. */
  readonly ownPlaylist: string;
}

/**
 * Reports on a player and takes commands for it, for as long as the page lasts. `earlyPlays` have ended before this
 * call. It rejects if the screen has no key, and keeps its plays all the same.
 */
export async function joinFleet(player: Player, settings: FleetSettings, earlyPlays: readonly Play[]): Promise<void> {
  const recorder = keepPlays(player, earlyPlays);
  const outbox = recorder.outbox('fleet');
  const link = new Link(settings.brokerUrl, await keyOf(settings));
  link.onChange(() => {
    const message = `The fleet's broker cannot be used: ${link.trouble}`;
    player.setFault('reports/unsent', 'fleet', link.isUp ? undefined : message);
  });
  const reporter = new Reporter(player, link, new PlayUploader(link, outbox, () => player.status().timeZone ?? 'UTC'));
  obeyCommands(link, deedsOf(player, reporter, settings.ownPlaylist), async () => {
    await recorder.save();
    await link.close();
    location.reload();
  });
  player.joinGroup(new Group(link));
}

async function keyOf({ brokerUrl, siteKey, offeredKey }: FleetSettings): Promise<Key> {
  const known = readKey(siteKey ?? storedKey() ?? '');
  const offered = siteKey ? undefined : readKey(offeredKey ?? '');
  // A link with a false key in it must not be able to cut a screen off.
  if (offered && offeredKey && offeredKey !== storedKey() && (!known || (await isAccepted(brokerUrl, offered)))) {
    try {
      storeKey(offeredKey);
    } catch {
      // Then it lasts as long as the page, and a kiosk browser offers it again at each start.
    }
    return offered;
  }
  if (!known) throw new Error('this screen has no key. Open its address once with #key=KEY at the end');
  return known;
}
