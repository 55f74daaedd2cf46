import { beginsAsZip } from '../probe/archive.ts';
import { boundsOf } from './page-bounds.ts';
import type { PageFrame } from './page-frame.ts';

export { WAITING_OPACITY } from './page-frame.ts';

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

export interface Answer {
  /** After redirects, where the server lets that be seen. */
  readonly finalUrl: string;
  /** It is no web page, but a widget that nothing had marked as one. */
  readonly archive: Blob | undefined;
}

/** A frame fires `load` for the browser's own error page too, so the server is asked first. */
export async function knock(url: string, signal: AbortSignal): Promise<Answer> {
  if (!/^(https?|data):/.test(url)) throw new PageError('it is not the address of a web page', false);
  // Without CORS the status is hidden, and reads as 0. That there is an answer still tells something.
  const response = await fetch(url, { signal })
    .catch(() => fetch(url, { signal, mode: 'no-cors' }))
    .catch(() => Promise.reject(new PageError('its server does not answer', true)));
  const { status, headers } = response;
  try {
    if (status >= 400) throw new PageError(`its server answered ${status}`, status >= 500);
    const mayBeZip = /^$|zip|widget|octet-stream/.test(headers.get('Content-Type') ?? '');
    const body = mayBeZip ? await response.blob() : undefined;
    return { finalUrl: response.url || url, archive: body && (await beginsAsZip(body)) ? body : undefined };
  } finally {
    response.body?.cancel().catch(() => {});
  }
}

/** A page that leaves the bounds within which it can have an origin is opened again without one. */
export function openWebPage(frame: PageFrame, url: string, { finalUrl }: Answer, isCredentialless: boolean) {
  return new Promise<void>((resolve, reject) => {
    let hasTrespassed = false;
    const bounds = boundsOf([new URL(url), new URL(finalUrl)], new URL(window.origin === 'null' ? url : window.origin));
    const onTrespass = () => {
      hasTrespassed = true;
      frame.open({ url, isCredentialless }).then(resolve, reject);
    };
    frame.open({ url, bounds, isCredentialless, onTrespass }).then(() => hasTrespassed || resolve(), reject);
  });
}
