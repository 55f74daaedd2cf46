// The flags and error messages that every command with an HTTP server has.

import type { AddressInfo, Server } from 'node:net';
import { type Command, InvalidArgumentError } from 'commander';
import { CliError } from './errors.ts';
import { repeated } from './options.ts';

export interface ListenOptions {
  readonly port: number;
  readonly host: string;
  readonly allowHost?: string[];
}

export function withListenOptions(command: Command, defaultPort: number): Command {
  return command
    .option('--port <number>', 'the port to listen on; 0 takes a free one', parsePort, defaultPort)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option(
      '--allow-host <name>',
      'another name by which screens know this machine; may be repeated',
      repeated(String),
    );
}

/** Waits for a server to listen, and returns the address to open. */
export async function listenAt(options: ListenOptions, starting: Promise<Server>): Promise<string> {
  const server = await starting.catch((error) => {
    throw asListenError(error, options);
  });
  return addressToOpen(server.address() as AddressInfo);
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

/** Turns a failure to listen into a message for the user. Any other error is returned as it is. */
export function asListenError(error: NodeJS.ErrnoException, { host, port }: ListenOptions): Error {
  if (error.code === 'EADDRINUSE') {
    return new CliError(`Port ${port} is taken. Stop what is using it, or choose another with --port.`, 2);
  }
  const isAboutAddress = error.syscall === 'listen' || error.syscall === 'getaddrinfo';
  return isAboutAddress ? new CliError(`Cannot listen on ${host}, port ${port}: ${error.code}.`, 2) : error;
}

export function addressToOpen({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}/`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}/`;
}
