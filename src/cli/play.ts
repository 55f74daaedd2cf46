import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { isRemote, withoutCredentials } from '../server/address.ts';
import { type KioskFlags, openKiosk, withKioskOptions } from './kiosk.ts';
import { addressToOpen, explained, parsePort } from './listen.ts';
import { repeated } from './options.ts';
import { openLocal, openRelay, type SiteOptions, siteOf, withSiteOptions } from './site.ts';

/** SMIL on a telephone's keys. It never varies, since a browser's storage belongs to one host and port. */
const DEFAULT_PORT = 7645;
const DEMO = fileURLToPath(new URL('../../playlists/cafe/index.smil', import.meta.url));

interface PlayOptions extends SiteOptions, KioskFlags {
  readonly token?: string;
  readonly host: string;
  readonly allowHost?: string[];
}

export function addPlayCommand(program: Command): void {
  const command = program
    .command('play')
    .description('serve the player with a playlist')
    .argument('[playlist]', 'a SMIL file, its URL, or a folder of pictures and videos (default: the demo)')
    .option('--port <number>', 'the port to listen on; 0 takes a free one', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--allow-host <name>', 'another name by which screens know this machine; may be repeated', repeated(String))
    .addOption(
      new Option('--token <secret>', 'accept notifications over HTTP that come with this').env('PLACARD_TOKEN'),
    );
  withKioskOptions(withSiteOptions(command)).action(play);
}

async function play(playlist: string | undefined, options: PlayOptions): Promise<void> {
  const path = playlist ?? DEMO;
  const source = isRemote(path) ? await openRelay(path, options) : await openLocal(path, options);
  const show = options.kiosk && (await openKiosk(options));

  const { serve } = await import('../server/serve.ts');
  const { port, host, token, allowHost: hostNames } = options;
  const server = await serve(siteOf(options), source, { port, host, hostNames, token }).catch((error) => {
    throw explained(error, options);
  });
  const url = addressToOpen(server.address() as AddressInfo);
  const name = withoutCredentials(playlist ?? 'the demo');
  console.log(url);
  if (!show) return console.error(`Open that address in a browser to see ${name}. Ctrl+C stops the server.`);

  console.error(`Showing ${name}. Ctrl+C closes the browser and stops the server.`);
  await show(url);
  // The relay may still be waiting for a server.
  process.exit();
}
