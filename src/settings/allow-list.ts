// Which outside addresses a link may open.

/**
 * An entry is a host (`museum.example`), with `*.` for its subdomains, or the beginning of a URL
 * (`https://museum.example/shop/`). Undefined for anything else.
 */
export function readAllowedAddress(entry: string): URL | undefined {
  const text = entry.includes('://') ? entry : `https://${entry}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && /^https?:$/.test(url.protocol) && /^(\*\.|%2a\.)?[\w.:[\]-]+$/i.test(url.hostname) ? url : undefined;
}

export function isAllowed(address: string, allowList: readonly URL[]): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname, port, pathname } = new URL(address);
  return allowList.some((allowed) => {
    const domain = /^(?:\*|%2a)(\..*)/i.exec(allowed.hostname)?.[1];
    const isHost = domain ? hostname.endsWith(domain) : hostname === allowed.hostname;
    const isPath = `${pathname}/`.startsWith(allowed.pathname.replace(/\/?$/, '/'));
    return protocol === allowed.protocol && isHost && port === allowed.port && isPath;
  });
}
