// Chooses how a request leaves this machine: through the proxy that the environment names, or directly.

import { BlockList, isIP } from 'node:net';
import { Agent, type Dispatcher, EnvHttpProxyAgent } from 'undici';
import { isRemote } from './address.ts';

const IDLE_TIMEOUT_MS = 30_000;
const TIMEOUTS = { headersTimeout: IDLE_TIMEOUT_MS, bodyTimeout: IDLE_TIMEOUT_MS };

/** Follows `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. Throws if a proxy's address cannot be used. */
export function dispatcherChooser(): (url: string) => Dispatcher {
  const direct = new Agent(TIMEOUTS);
  // It knows the host names in `NO_PROXY`, but neither address ranges nor IPv6 addresses.
  const proxied = new EnvHttpProxyAgent({
    httpProxy: proxyUrlOf('HTTP_PROXY'),
    httpsProxy: proxyUrlOf('HTTPS_PROXY'),
    // Most proxies refuse a tunnel to any port but 443.
    proxyTunnel: false,
    ...TIMEOUTS,
  });
  const isExempt = addressMatcher(variable('NO_PROXY'));
  return (url) => (isExempt(new URL(url).hostname) ? direct : proxied);
}

/**
 * Tells whether a host is among the IP addresses and ranges of a list such as `10.0.0.0/8, ::1, example.com`. As in
 * curl, a host name is never looked up for this, since behind a proxy it often cannot be.
 */
export function addressMatcher(list: string): (host: string) => boolean {
  const ranges = new BlockList();
  for (const entry of list.split(/[\s,]+/)) {
    const [, written = '', prefix] = /^([^/]+)(?:\/(\d+))?$/.exec(withoutBrackets(entry)) ?? [];
    // macOS shortens 169.254.0.0/16 to 169.254/16.
    const address = prefix && /^\d+(\.\d+){0,2}$/.test(written) ? `${written}.0.0.0`.split('.', 4).join('.') : written;
    const family = familyOf(address);
    const allBits = family === 'ipv4' ? 32 : 128;
    const bits = Number(prefix ?? allBits);
    if (family && bits <= allBits) ranges.addSubnet(address, bits, family);
  }
  return (host) => {
    const address = withoutBrackets(host);
    const family = familyOf(address);
    return family !== undefined && ranges.check(address, family);
  };
}

function familyOf(address: string): 'ipv4' | 'ipv6' | undefined {
  const version = isIP(address);
  if (version === 0) return undefined;
  return version === 4 ? 'ipv4' : 'ipv6';
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\](?=\/|$)/, '$1');
}

function proxyUrlOf(name: string): string {
  const address = variable(name);
  const url = !address || address.includes('://') ? address : `http://${address}`;
  if (url && !(isRemote(url) && URL.canParse(url))) throw new Error(`${name} is not the address of an HTTP proxy`);
  return url;
}

function variable(name: string): string {
  return process.env[name.toLowerCase()] || process.env[name] || '';
}
