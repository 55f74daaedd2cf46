import { boundsOf, fenceOf } from './page-bounds.ts';
import type { PageFrame } from './page-frame.ts';

export { WAITING_OPACITY } from './page-frame.ts';

/** A page that moves on sooner than this has done so by itself. */
const QUICKEST_VISITOR_MS = 300;

/** The page's server did not give it. */
export class PageError extends Error {
  readonly isTransient: boolean;

  constructor(message: string, isTransient: boolean) {
    super(message);
    this.isTransient = isTransient;
  }
}

/** A widget is beyond the limits of what is unpacked. */
export class WidgetTooLargeError extends Error {}

/**
 * A frame fires `load` for the browser's own error page too, so the server is asked first. Resolves with the URL after
 * redirects, where the server lets that be seen.
 */
export async function knock(url: string, signal: AbortSignal): Promise<string> {
  if (!/^(https?|data):/.test(url)) throw new PageError('it is not the address of a web page', false);
  // Without CORS the status is hidden, and reads as 0. That there is an answer still tells something.
  const response = await fetch(url, { signal })
    .catch(() => fetch(url, { signal, mode: 'no-cors' }))
    .catch(() => Promise.reject(new PageError('its server does not answer', true)));
  const { status, body } = response;
  body?.cancel().catch(() => {});
  if (status >= 400) throw new PageError(`its server answered ${status}`, status >= 500);
  return response.url || url;
}

export interface Visit {
  readonly url: string;
  readonly finalUrl: string;
  readonly isCredentialless: boolean;
  /** The origins and URL prefixes that it may go to. Without them it may go anywhere. */
  readonly allowed?: readonly string[] | undefined;
}

/** A page that leaves the bounds within which it can have an origin is opened again without one. */
export async function openWebPage(frame: PageFrame, visit: Visit): Promise<void> {
  const { url, finalUrl, isCredentialless, allowed } = visit;
  if (allowed) return openFenced(frame, visit, allowed);
  const bounds = boundsOf([new URL(url), new URL(finalUrl)], location);
  let again: Promise<void> | undefined;
  const onTrespass = () => {
    again = frame.open({ url, isCredentialless });
  };
  await frame.open({ url, bounds, keepsOrigin: true, isCredentialless, onTrespass });
  await again;
}

/** A step over the fence leads back to the start, unless the start itself takes that step. */
async function openFenced(frame: PageFrame, visit: Visit, allowed: readonly string[]): Promise<void> {
  const { url, isCredentialless } = visit;
  let loadedAtMs = Infinity;
  let hasStrayed = false;
  const onTrespass = () => {
    hasStrayed = performance.now() - loadedAtMs < QUICKEST_VISITOR_MS;
    if (!hasStrayed) openFenced(frame, visit, allowed).catch(() => {});
  };
  await frame.open({ url, ...fenceOf(allowed, location), isCredentialless, onTrespass });
  loadedAtMs = performance.now();
  if (hasStrayed) throw new PageError('it leads to an address that is not allowed', false);
}
