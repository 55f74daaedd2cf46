// What the commands that serve a page share.

import type { AddressInfo } from 'node:net';
import { InvalidArgumentError } from 'commander';
import { CliError } from './errors.ts';

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

export function explained(error: NodeJS.ErrnoException, { host, port }: { host: string; port: number }): Error {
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
