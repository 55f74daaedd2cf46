import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { MediumError, statusError } from './errors.ts';
import { allowedFrameSources, widestFrameSources } from './frame-sources.ts';
import type { PageFrame } from './page-frame.ts';

/** A page that moves on sooner than this has done so by itself. */
const QUICKEST_VISITOR_MS = 300;

/**
 * A frame fires `load` for the browser's own error page too, so the server is asked first. Resolves with the URL after
 * redirects, where the server lets that be seen.
 */
export async function checkPageServer(url: string, signal: AbortSignal): Promise<string> {
  if (!/^(https?|data):/.test(url)) throw new MediumError('media/missing', 'it is not the address of a web page');
  // Without CORS the status is hidden, and reads as 0. That there is an answer still tells something.
  const response = await fetch(url, { signal })
    .catch(() => fetch(url, { signal, mode: 'no-cors' }))
    .catch(() => Promise.reject(new MediumError('media/unreachable', 'its server does not answer')));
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
  /** The origins and URL prefixes that it may go to. Without them it may go anywhere. */
  readonly allowed?: readonly string[] | undefined;
}

/** A page that leaves the frameSources within which it can have an origin is opened again without one. */
export async function openWebPage(frame: PageFrame, options: WebPageOptions): Promise<void> {
  const { url, finalUrl, isCredentialless, allowed } = options;
  if (allowed) return openRestricted(frame, options, allowed);
  const frameSources = widestFrameSources([new URL(url), new URL(finalUrl)], location);
  let again: Promise<void> | undefined;
  const onBlockedNavigation = () => {
    again = frame.open({ url, isCredentialless });
  };
  await frame.open({ url, frameSources, keepsOrigin: true, isCredentialless, onBlockedNavigation });
  await again;
}

/** A step over the fence leads back to the start, unless the start itself takes that step. */
async function openRestricted(frame: PageFrame, options: WebPageOptions, allowed: readonly string[]): Promise<void> {
  const { url, isCredentialless, clock, log } = options;
  let loadedAtMs = Infinity;
  let hasStrayed = false;
  const onBlockedNavigation = () => {
    hasStrayed = clock.monotonicMs() - loadedAtMs < QUICKEST_VISITOR_MS;
    if (hasStrayed) return;
    openRestricted(frame, options, allowed).catch((error) => log.warn(`Could not return to ${url}.`, error));
  };
  await frame.open({ url, ...allowedFrameSources(allowed, location), isCredentialless, onBlockedNavigation });
  loadedAtMs = clock.monotonicMs();
  if (hasStrayed) throw new MediumError('media/missing', 'it leads to an address that is not allowed');
}
