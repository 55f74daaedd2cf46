// Protects a local server from other web sites that are open in a browser which can reach it (CSRF, DNS rebinding).

import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname as ownName } from 'node:os';

const LOOPBACK = /^(([\w-]+\.)*localhost|127(\.\d+){3}|\[?::1\]?)$/i;

export const isLoopback = (host: string): boolean => LOOPBACK.test(host);

export interface HostOptions {
  /** The address that is listened on. */
  readonly host: string;
  /** Further names by which screens know this machine. */
  readonly hostNames?: readonly string[] | undefined;
}

function hostnameOf({ host }: IncomingHttpHeaders): string {
  return /^(\[[\da-f:.]+\]|[\w.-]+?)\.?(:\d+)?$/i.exec(host ?? '')?.[1]?.toLowerCase() ?? '';
}

/** The reason to refuse a request with these headers, if there is one. */
export function refusalOf(headers: IncomingHttpHeaders, options: HostOptions): string | undefined {
  const hostname = hostnameOf(headers);
  // Anyone can point a DNS name at this machine, and the browser would then give their page this server's origin.
  if (!isOwnHostname(hostname, options))
    return `This server does not answer to "${hostname}". Start it with --allow-host.`;
  const { origin, host } = headers;
  // This is how a playlist's sandboxed page asks for its images and styles. It cannot read the answers.
  if (origin === 'null' && headers['sec-fetch-mode'] === 'no-cors') return undefined;
  if (origin !== undefined && origin.replace(/^https?:\/\//, '') !== host)
    return 'Other sites may not use this server.';
  return undefined;
}

/** An image or a script is requested without `Origin`, but browsers still say whose page wants it. */
export function isFromAnotherSite(headers: IncomingHttpHeaders): boolean {
  return /-site$/.test(String(headers['sec-fetch-site']));
}

/** A proxy on this machine connects from loopback too, but it passes on a host's name or says whom it acts for. */
export function isFromThisMachine({ socket, headers }: IncomingMessage): boolean {
  const isProxied = 'forwarded' in headers || 'x-forwarded-for' in headers;
  return (
    !isProxied && isLoopback(socket.remoteAddress?.replace(/^::ffff:/, '') ?? '') && isLoopback(hostnameOf(headers))
  );
}

function isOwnHostname(hostname: string, { host, hostNames = [] }: HostOptions): boolean {
  const isAmong = (names: readonly string[]) => names.some((name) => name.toLowerCase() === hostname);
  if (LOOPBACK.test(hostname) || isAmong([host, ...hostNames])) return true;
  if (LOOPBACK.test(host)) return false;
  return isIP(hostname.replace(/^\[|\]$/g, '')) !== 0 || isAmong([ownName(), `${ownName()}.local`]);
}
