import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { type Command, InvalidArgumentError } from 'commander';
import { isRemote, withoutCredentials } from '../server/address.ts';
import { CliError } from './errors.ts';
import { repeated } from './options.ts';
import { openLocal, openRelay, type SiteOptions, siteOf, withSiteOptions } from './site.ts';

/** SMIL on a telephone's keys. It never varies, since a browser's storage belongs to one host and port. */
const DEFAULT_PORT = 7645;
const DEMO = fileURLToPath(new URL('../../playlists/cafe/index.smil', import.meta.url));

interface PlayOptions extends SiteOptions {
  readonly port: number;
  readonly host: string;
  readonly allowHost?: string[];
}

export function addPlayCommand(program: Command): void {
  const command = program
    .command('play')
    .description('serve the player with a playlist')
    .argument('[playlist]', 'a SMIL file or its URL (default: the demo)')
    .option('--port <number>', 'the port to listen on; 0 takes a free one', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option(
      '--allow-host <name>',
      'another name by which screens know this machine; may be repeated',
      repeated(String),
    );
  withSiteOptions(command).action(play);
}

async function play(playlist: string | undefined, options: PlayOptions): Promise<void> {
  const path = playlist ?? DEMO;
  const source = isRemote(path) ? await openRelay(path, options) : await openLocal(path, options);

  const { serve } = await import('../server/serve.ts');
  const { port, host, allowHost: hostNames } = options;
  const server = await serve(siteOf(options), source, { port, host, hostNames }).catch((error) => {
    throw explained(error, options);
  });
  console.log(addressToOpen(server.address() as AddressInfo));
  console.error(
    `Open that address in a browser to see ${withoutCredentials(playlist ?? 'the demo')}. Ctrl+C stops the server.`,
  );
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

function explained(error: NodeJS.ErrnoException, { host, port }: PlayOptions): Error {
  if (error.code === 'EADDRINUSE') {
    return new CliError(`Port ${port} is taken. Stop what is using it, or choose another with --port.`, 2);
  }
  const isAboutAddress = error.syscall === 'listen' || error.syscall === 'getaddrinfo';
  return isAboutAddress ? new CliError(`Cannot listen on ${host}, port ${port}: ${error.code}.`, 2) : error;
}

function addressToOpen({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}/`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}/`;
}
