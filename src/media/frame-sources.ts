// Works out where a web page may navigate, as the sources of a Content-Security-Policy's `frame-src`. A page that keeps
// its origin, and so its cookies and storage, must never reach the player's origin: there it could script the player.

type PlayerLocation = Pick<URL, 'protocol' | 'hostname' | 'origin'>;

/** Any other host either cannot be written in a policy, or would match more than one host there. */
const PLAIN_HOST = /^[a-z\d][a-z\d.-]*$/;
const WILDCARD = /^(https?:\/\/)(?:\*|%2A)\./i;

/**
 * Allows as much of the web as a policy can name without including the player's origin. Returns undefined if that
 * cannot cover all of `addresses`, which are the page's before and after any redirects.
 */
export function widestFrameSources(addresses: readonly URL[], player: PlayerLocation): string[] | undefined {
  if (!addresses.every((address) => excludesPlayer(address, player))) return undefined;
  const sources = addresses.flatMap(({ protocol, hostname, origin }) => {
    const domains = /^[\d.]+$/.test(hostname) ? [] : domainsOf(hostname);
    const others = domains.filter((domain) => !`.${player.hostname}`.endsWith(`.${domain}`));
    return [origin, ...others.flatMap((domain) => [`${protocol}//${domain}`, `${protocol}//*.${domain}`])];
  });
  return [...new Set(player.protocol === 'https:' ? sources : [...sources, 'https:'])];
}

/**
 * Allows only these origins and URL prefixes, whose hosts may begin with `*.`. The page keeps its origin unless they
 * include the player's.
 */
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

    const isWildcard = plain !== text;
    const source = `${url.protocol}//${isWildcard ? '*.' : ''}${url.host}${url.pathname.replace(/[;,]/g, encodeURIComponent)}`;
    frameSources.push(...(source.endsWith('/') ? [source] : [source, `${source}/`]));
    keepsOrigin &&= excludesPlayer(url, player) && !(isWildcard && player.hostname.endsWith(`.${url.hostname}`));
  }
  return { frameSources, keepsOrigin };
}

/**
 * Whether a source for this URL excludes the player. Note that the source `http://host` also matches `https://host`.
 */
function excludesPlayer({ protocol, hostname, origin }: URL, player: PlayerLocation): boolean {
  const isSafeScheme = protocol === 'https:' || (protocol === 'http:' && player.protocol !== 'https:');
  return isSafeScheme && PLAIN_HOST.test(hostname) && origin !== player.origin;
}

/** `a.example.org` gives itself, `example.org` and `org`. */
function domainsOf(hostname: string): string[] {
  return hostname.split('.').map((_, index, labels) => labels.slice(index).join('.'));
}
