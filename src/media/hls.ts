// hls.js is large, so this file is loaded only for a stream that needs it.

import Hls, { type ErrorData, type HlsConfig } from 'hls.js';
import type { CancelTimer } from '../shared/clock.ts';
import { statusError, unreachable } from './errors.ts';
import { type LoadContext, onRelease } from './medium.ts';
import { nextEvent, type TrackInfo } from './video-element.ts';

const RETRY_MS = 1000;
/** Nothing is ever played twice, so what lies behind is only in the way. */
const BACK_BUFFER_SECONDS = 10;
const MAX_BUFFER_SECONDS = 60;
/** After a pause, a live stream that is further behind than this jumps to the present. */
const MAX_LAG_SECONDS = 5;

type RouteOf = (url: string) => string;

/** Resolves once the element has its first frame. */
export async function openHls(
  element: HTMLVideoElement,
  url: string,
  routeOf: RouteOf,
  { released, clock, onError }: LoadContext,
): Promise<Omit<TrackInfo, 'durationMs'>> {
  released.throwIfAborted();
  if (!Hls.isSupported()) throw new Error('this browser cannot play HLS');
  const hls = new Hls({
    enableWorker: false,
    liveDurationInfinity: true,
    backBufferLength: BACK_BUFFER_SECONDS,
    maxMaxBufferLength: MAX_BUFFER_SECONDS,
    ...routed(routeOf),
  });
  let cancelRetry: CancelTimer | undefined;
  onRelease(released, () => {
    cancelRetry?.();
    hls.destroy();
  });

  let hasSound = false;
  hls.on(Hls.Events.BUFFER_CODECS, (_event, { audio, audiovideo }) => {
    hasSound ||= audio !== undefined || (audiovideo?.codec?.includes(',') ?? false);
  });

  let isOpen = false;
  await new Promise((resolve, reject) => {
    nextEvent(element, 'loadeddata', released).then(resolve, reject);
    hls.on(Hls.Events.ERROR, (_event, trouble) => {
      // hls.js would ask for half a minute for a first segment that is not there, and the screen would wait.
      if (!isOpen && (trouble.fatal || isHopeless(trouble, hls))) return reject(errorOf(trouble));
      if (!trouble.fatal) return;
      if (trouble.type !== Hls.ErrorTypes.NETWORK_ERROR) return onError(errorOf(trouble));
      // What it has buffered plays on meanwhile. If that runs out, it is found to have stalled.
      cancelRetry?.();
      cancelRetry = clock.after(RETRY_MS, () => hls.startLoad());
    });
    hls.loadSource(url);
    hls.attachMedia(element);
  });
  isOpen = true;

  function onStart(): void {
    const present = element.duration === Infinity ? hls.liveSyncPosition : null;
    if (present !== null && present - element.currentTime > MAX_LAG_SECONDS) element.currentTime = present;
  }
  return { hasSound, onStart };
}

/** A segment is missing, and there is neither another variant to try nor a later segment to wait for. */
function isHopeless({ details, response }: ErrorData, { levels }: Hls): boolean {
  const isMissing = details === Hls.ErrorDetails.FRAG_LOAD_ERROR && response?.code === 404;
  return isMissing && levels.length === 1 && levels[0]?.details?.live === false;
}

function errorOf({ type, details, response, error }: ErrorData): Error {
  if (type !== Hls.ErrorTypes.NETWORK_ERROR || /pars|empty/i.test(details)) return new Error(error.message);
  return response?.code ? statusError(response.code) : unreachable();
}

/** Through a relay, a manifest's relative addresses must still be resolved against its own. */
function routed(routeOf: RouteOf): Partial<HlsConfig> {
  class Loader extends Hls.DefaultConfig.loader {
    constructor(config: HlsConfig) {
      super(config);
      const load = this.load.bind(this);
      this.load = (context, settings, callbacks) =>
        load(context, settings, {
          ...callbacks,
          onSuccess(response, stats, _context, request) {
            const isRelayed = routeOf(context.url) !== context.url && request instanceof XMLHttpRequest;
            const url = isRelayed ? (request.getResponseHeader('X-Placard-Url') ?? context.url) : response.url;
            callbacks.onSuccess({ ...response, url }, stats, context, request);
          },
        });
    }
  }
  return { loader: Loader, xhrSetup: (request, url) => request.open('GET', routeOf(url), true) };
}
