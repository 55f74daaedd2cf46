import { homedir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { isRemote } from '../server/address.ts';
import { systemClock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { type KioskFlags, openKiosk, withKioskOptions } from './kiosk.ts';
import { type ListenOptions, listenAt, withListenOptions } from './listen.ts';
import { type LogFlags, stderrLog } from './log.ts';
import { checkKey, settingFlag } from './settings.ts';
import { openLocal, openRelay, type SiteOptions, siteOf, withSiteOptions } from './site.ts';

/** It spells SMIL on a telephone's keys. No other is tried, since a browser's storage belongs to one host and port. */
const DEFAULT_PORT = 7645;
const DEMO = fileURLToPath(new URL('../../playlists/cafe/index.smil', import.meta.url));

interface PlayOptions extends SiteOptions, KioskFlags, ListenOptions, LogFlags {
  readonly token?: string;
  readonly key?: string;
}

export function addPlayCommand(program: Command): void {
  const command = program
    .command('play')
    .description('serve the player with a playlist')
    .argument('[playlist]', 'a SMIL file, its URL, or a folder of pictures and videos (default: the demo)');
  withListenOptions(command, DEFAULT_PORT).addOption(
    new Option('--token <secret>', 'accept notifications over HTTP that come with this').env('PLACARD_TOKEN'),
  );
  withKioskOptions(withSiteOptions(command.addOption(settingFlag('key')))).action(play);
}

async function play(playlist: string | undefined, options: PlayOptions): Promise<void> {
  checkKey(options, options.host);
  const { port, host, token, allowHost: hostNames, logLevel } = options;
  const log = stderrLog({ logLevel });
  const path = playlist ?? DEMO;
  const source = isRemote(path)
    ? await openRelay(path, options, { logLevel })
    : await openLocal(path, options, { logLevel });
  const show = options.kiosk && (await openKiosk(options, systemClock, log));

  const acceptsAnyPush = options.agent !== undefined;
  // Browsers keep their profiles in the home folder, and so does a kiosk unless it is told otherwise.
  const profileFolder = options.profile ?? homedir();
  const { serve } = await import('../server/serve.ts');
  const url = await listenAt(
    options,
    serve(siteOf(options), source, {
      port,
      host,
      hostNames,
      token,
      acceptsAnyPush,
      profileFolder,
      clock: systemClock,
      log,
    }),
  );
  const name = withoutCredentials(playlist ?? 'the demo');
  console.log(url);
  if (!show) return log.info(`Open that address in a browser to see ${name}. Ctrl+C stops the server.`);

  log.info(`Showing ${name}. Ctrl+C closes the browser and stops the server.`);
  await show(url);
  // A request of the relay's may still be waiting for its server, and would keep the process alive.
  process.exit();
}
