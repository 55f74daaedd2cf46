/** Anything else could not be written in a policy, or would mean more there than one host. */
const PLAIN_HOST = /^[a-z\d][a-z\d.-]*$/;

/**
 * The CSP sources within which a web page may keep its origin, and so its cookies and storage: as much of the web as
 * can be named without the player's own origin, where that right would let it reach the player. Undefined if its
 * addresses, which are those before and after any redirects, cannot all be within them.
 */
export function boundsOf(addresses: readonly URL[], player: Pick<URL, 'protocol' | 'hostname' | 'origin'>) {
  const isPlayerSecure = player.protocol === 'https:';
  // A source matches its secure twin too: `http://host` would let in `https://host`.
  const isApart = ({ protocol, hostname, origin }: URL) =>
    (protocol === 'https:' || (protocol === 'http:' && !isPlayerSecure)) &&
    PLAIN_HOST.test(hostname) &&
    origin !== player.origin;
  if (!addresses.every(isApart)) return undefined;

  const sources = addresses.flatMap(({ protocol, hostname, origin }) => {
    const domains = /^[\d.]+$/.test(hostname) ? [] : domainsOf(hostname);
    const others = domains.filter((domain) => !`.${player.hostname}`.endsWith(`.${domain}`));
    return [origin, ...others.flatMap((domain) => [`${protocol}//${domain}`, `${protocol}//*.${domain}`])];
  });
  return [...new Set(isPlayerSecure ? sources : [...sources, 'https:'])];
}

/** `a.example.org` gives itself, `example.org` and `org`. */
function domainsOf(hostname: string): string[] {
  return hostname.split('.').map((_, index, labels) => labels.slice(index).join('.'));
}
