// A URL is fetched directly or through the relay of `placard play`. Its credentials are sent as a header.

import { withoutCredentials } from '../shared/credentials.ts';

/** The address to pass to `fetch` for a URL. The rest of the player uses the real URL. */
export function routeOf(url: string, relayUrl: string | undefined): string {
  if (relayUrl && /^https?:/.test(url)) {
    return `${relayUrl}${relayUrl.includes('?') ? '&' : '?'}url=${encodeURIComponent(url)}`;
  }
  return url.startsWith('http') ? withoutCredentials(url) : url;
}

/** Where a request ended up, after redirects. */
export function finalUrlOf(response: Response, url: string): string {
  return response.headers.get('X-Placard-Url') ?? (response.redirected ? response.url : withoutCredentials(url));
}

/** Redirects to storage services carry a new signature in their query each time. */
export function areSameWithoutQuery(a: string, b: string): boolean {
  return a.split('?', 1)[0] === b.split('?', 1)[0];
}

/** Why the relay could not get an answer, if it could not. */
export function relayErrorOf({ headers }: Response): string | undefined {
  const reason = headers.get('X-Placard-Error');
  return reason === null ? undefined : new TextDecoder().decode(percentDecoded(reason));
}

/** The `Authorization` header that a URL's credentials stand for. */
export function authorizationOf({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${btoa(String.fromCharCode(...percentDecoded(`${username}:${password}`)))}`;
}

/** Unlike `decodeURIComponent`, it accepts a stray `%`. */
function percentDecoded(text: string): Uint8Array {
  const binary = text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}
