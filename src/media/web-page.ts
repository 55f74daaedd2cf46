// Opens a web page in a frame, and limits where it may navigate.

import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { MediumError, statusError } from './errors.ts';
import { allowedFrameSources, widestFrameSources } from './frame-sources.ts';
import type { PageFrame } from './page-frame.ts';

/** A page that navigates sooner than this after loading has done so by itself, not for a visitor. */
const AUTOMATIC_NAVIGATION_MS = 300;
const NOT_A_PAGE = 'it is not the address of a web page, which begins with http:, https: or data:';
const NO_ANSWER = 'its server does not answer. Check the address and the network';

/**
 * Checks that the page's server answers, since a frame fires `load` for the browser's error page too. Resolves with the
 * URL after redirects, where CORS lets that be seen.
 */
export async function checkPageServer(url: string, signal: AbortSignal): Promise<string> {
  if (!/^(https?|data):/.test(url)) throw new MediumError('media/missing', NOT_A_PAGE);
  // Without CORS the status reads as 0, but an answer still shows that the server is up.
  const response = await fetch(url, { signal })
    .catch(() => fetch(url, { signal, mode: 'no-cors' }))
    .catch(() => Promise.reject(new MediumError('media/unreachable', NO_ANSWER)));
  const { status, body } = response;
  body?.cancel().catch(() => {});
  if (status >= 400) throw statusError(status);
  return response.url || url;
}

export interface WebPageOptions {
  readonly url: string;
  readonly finalUrl: string;
  readonly isCredentialless: boolean;
  readonly clock: Clock;
  readonly log: Log;
  /** The origins and URL prefixes that it may navigate to. Without them it may go anywhere. */
  readonly allowed?: readonly string[] | undefined;
}

/** The page keeps its origin while it stays away from the player's. If it goes further, it is reopened without one. */
export async function openWebPage(frame: PageFrame, options: WebPageOptions): Promise<void> {
  const { url, finalUrl, isCredentialless, allowed } = options;
  if (allowed) return openRestricted(frame, options, allowed);
  const frameSources = widestFrameSources([new URL(url), new URL(finalUrl)], location);
  let reopening: Promise<void> | undefined;
  const onBlockedNavigation = () => {
    reopening = frame.open({ url, isCredentialless });
  };
  await frame.open({ url, frameSources, keepsOrigin: true, isCredentialless, onBlockedNavigation });
  await reopening;
}

/** A blocked navigation leads back to the first page. If that page itself causes it, the opening fails. */
async function openRestricted(frame: PageFrame, options: WebPageOptions, allowed: readonly string[]): Promise<void> {
  const { url, isCredentialless, clock, log } = options;
  let loadedAtMs = Infinity;
  let hasLeftByItself = false;
  const onBlockedNavigation = () => {
    hasLeftByItself = clock.monotonicMs() - loadedAtMs < AUTOMATIC_NAVIGATION_MS;
    if (hasLeftByItself) return;
    openRestricted(frame, options, allowed).catch((error) => log.warn(`Could not return to ${url}.`, error));
  };
  await frame.open({ url, ...allowedFrameSources(allowed, location), isCredentialless, onBlockedNavigation });
  loadedAtMs = clock.monotonicMs();
  if (hasLeftByItself) throw new MediumError('media/missing', 'it leads to an address that is not allowed');
}
