// Where a web page may go, as sources of a Content-Security-Policy. One that keeps its origin, and so its cookies and
// storage, must never come to the player's: there that right would let it reach the player.

type PlayerLocation = Pick<URL, 'protocol' | 'hostname' | 'origin'>;

/** Anything else could not be written in a policy, or would mean more there than one host. */
const PLAIN_HOST = /^[a-z\d][a-z\d.-]*$/;
const WILDCARD = /^(https?:\/\/)(?:\*|%2A)\./i;

/**
 * As much of the web as can be named without the player's origin. Undefined if the page's addresses, before and after
 * any redirects, cannot all be within that.
 */
export function widestFrameSources(addresses: readonly URL[], player: PlayerLocation): string[] | undefined {
  if (!addresses.every((address) => isApart(address, player))) return undefined;
  const sources = addresses.flatMap(({ protocol, hostname, origin }) => {
    const domains = /^[\d.]+$/.test(hostname) ? [] : domainsOf(hostname);
    const others = domains.filter((domain) => !`.${player.hostname}`.endsWith(`.${domain}`));
    return [origin, ...others.flatMap((domain) => [`${protocol}//${domain}`, `${protocol}//*.${domain}`])];
  });
  return [...new Set(player.protocol === 'https:' ? sources : [...sources, 'https:'])];
}

/** Just these origins and URL prefixes, whose hosts may begin with `*.`. */
export function allowedFrameSources(
  allowed: readonly string[],
  player: PlayerLocation,
): { frameSources: string[]; keepsOrigin: boolean } {
  const frameSources: string[] = [];
  let keepsOrigin = true;
  for (const text of allowed) {
    const plain = text.replace(WILDCARD, '$1');
    const url = URL.canParse(plain) ? new URL(plain) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || !PLAIN_HOST.test(url.hostname)) continue;

    const isWild = plain !== text;
    const source = `${url.protocol}//${isWild ? '*.' : ''}${url.host}${url.pathname.replace(/[;,]/g, encodeURIComponent)}`;
    frameSources.push(...(source.endsWith('/') ? [source] : [source, `${source}/`]));
    keepsOrigin &&= isApart(url, player) && !(isWild && player.hostname.endsWith(`.${url.hostname}`));
  }
  return { frameSources, keepsOrigin };
}

/** A source matches its secure twin too: `http://host` would let in `https://host`. */
function isApart({ protocol, hostname, origin }: URL, player: PlayerLocation): boolean {
  const isSafeScheme = protocol === 'https:' || (protocol === 'http:' && player.protocol !== 'https:');
  return isSafeScheme && PLAIN_HOST.test(hostname) && origin !== player.origin;
}

/** `a.example.org` gives itself, `example.org` and `org`. */
function domainsOf(hostname: string): string[] {
  return hostname.split('.').map((_, index, labels) => labels.slice(index).join('.'));
}
