import type { Play } from '../../reporting/plays.ts';
import { queuePlays } from '../../reporting/queue/play-queue.ts';
import type { PlaySource, ReportingServices } from '../../reporting/sources.ts';
import type { Peers } from '../../sync/peers.ts';
import { type Key, readKey } from '../protocol/key.ts';
import { BrokerConnection, isKeyAccepted } from './broker-connection.ts';
import { BrokerPeers } from './broker-peers.ts';
import { type CommandTarget, commandHandlerOf } from './command-actions.ts';
import { answerCommands } from './commands.ts';
import { PlayUploader } from './play-uploader.ts';
import { type MonitoredPlayer, StatusReporter } from './status-reporter.ts';
import { storedKey, storeKey } from './stored-settings.ts';

/** What the fleet needs of a player. */
type FleetPlayer = MonitoredPlayer & CommandTarget & PlaySource & { joinGroup(peers: Peers): void };

interface FleetSettings {
  readonly brokerUrl: string;
  /** The key in the site's settings. */
  readonly siteKey: string | undefined;
  /** The key in the page's address. */
  readonly offeredKey: string | undefined;
  /** What the screen plays unless the operator chooses otherwise. */
  readonly ownPlaylist: string;
}

/**
 * Reports on a player and takes commands for it, for as long as the page lasts. `earlyPlays` have ended before this
 * call. If the screen has no key it rejects, but still queues the plays.
 */
export async function joinFleet(
  player: FleetPlayer,
  settings: FleetSettings,
  earlyPlays: readonly Play[],
  services: ReportingServices,
): Promise<void> {
  const { clock, log } = services;
  const plays = queuePlays(player, earlyPlays, clock);
  const outbox = plays.outbox('fleet');
  const connection = new BrokerConnection(settings.brokerUrl, await chooseKey(settings), clock);
  connection.onChange(() => {
    const message = `The fleet's broker cannot be used: ${connection.lastError}`;
    player.setFault('reports/unsent', 'fleet', connection.isUp ? undefined : message);
  });
  const uploader = new PlayUploader(connection, outbox, () => player.status().timeZone ?? 'UTC');
  const reporter = new StatusReporter(player, connection, uploader, services);

  async function reload(): Promise<void> {
    await plays.save();
    await connection.close();
    location.reload();
  }
  answerCommands(connection, commandHandlerOf(player, reporter, settings.ownPlaylist, clock), reload, log);
  player.joinGroup(new BrokerPeers(connection));
}

async function chooseKey({ brokerUrl, siteKey, offeredKey }: FleetSettings): Promise<Key> {
  const known = readKey(siteKey ?? storedKey() ?? '');
  const offered = siteKey ? undefined : readKey(offeredKey ?? '');
  // A new key replaces a known one only if the broker accepts it, so that a link with a false key cannot cut a screen off.
  if (offered && offeredKey && offeredKey !== storedKey() && (!known || (await isKeyAccepted(brokerUrl, offered)))) {
    try {
      storeKey(offeredKey);
    } catch {
      // Without storage the key lasts as long as the page, and a kiosk browser offers it again at each start.
    }
    return offered;
  }
  if (!known) throw new Error('this screen has no key. Open its address once with #key=KEY at the end');
  return known;
}
