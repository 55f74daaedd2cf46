// Plays HLS through hls.js, which is large, so this file is imported only when a stream needs it.

import Hls, { type ErrorData, type HlsConfig } from 'hls.js';
import type { CancelTimer } from '../shared/clock.ts';
import { decodeError, statusError, unreachableError } from './errors.ts';
import { type LoadContext, onRelease } from './medium.ts';
import { nextEvent, type TrackInfo } from './video-element.ts';

const RETRY_MS = 1000;
/** A screen never seeks backwards, so little of what has been played is kept. */
const BACK_BUFFER_SECONDS = 10;
const MAX_BUFFER_SECONDS = 60;
/** After a pause, a live stream that is further behind than this jumps to the present. */
const MAX_LAG_SECONDS = 5;

/** hls.js counts these among network errors, though the server did answer. */
const BAD_MANIFEST_ERRORS = new Set([
  Hls.ErrorDetails.MANIFEST_PARSING_ERROR,
  Hls.ErrorDetails.LEVEL_PARSING_ERROR,
  Hls.ErrorDetails.LEVEL_EMPTY_ERROR,
]);

type RouteOf = (url: string) => string;

/** Resolves once the element has its first frame. */
export async function openHls(
  element: HTMLVideoElement,
  url: string,
  routeOf: RouteOf,
  { released, clock, onError }: LoadContext,
): Promise<Omit<TrackInfo, 'durationMs'>> {
  released.throwIfAborted();
  if (!Hls.isSupported()) throw decodeError('this browser cannot play HLS, as it lacks Media Source Extensions');
  const hls = new Hls({
    enableWorker: false,
    liveDurationInfinity: true,
    backBufferLength: BACK_BUFFER_SECONDS,
    maxMaxBufferLength: MAX_BUFFER_SECONDS,
    ...relayConfigOf(routeOf),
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
    hls.on(Hls.Events.ERROR, (_event, error) => {
      // hls.js would retry a missing first segment for half a minute, while the screen waits.
      if (!isOpen && (error.fatal || isUnrecoverable(error, hls))) return reject(errorOf(error));
      if (!error.fatal) return;
      if (error.type !== Hls.ErrorTypes.NETWORK_ERROR) return onError(errorOf(error));
      // The buffer plays on meanwhile. If it runs out, the stall detector notices.
      cancelRetry?.();
      cancelRetry = clock.after(RETRY_MS, () => hls.startLoad());
    });
    hls.loadSource(url);
    hls.attachMedia(element);
  });
  isOpen = true;

  function onStart(): void {
    const liveEdge = element.duration === Infinity ? hls.liveSyncPosition : null;
    if (liveEdge !== null && liveEdge - element.currentTime > MAX_LAG_SECONDS) element.currentTime = liveEdge;
  }
  return { hasSound, onStart };
}

/** Whether a segment is missing, with no other variant to try and no later segment to wait for. */
function isUnrecoverable({ details, response }: ErrorData, { levels }: Hls): boolean {
  const isMissing = details === Hls.ErrorDetails.FRAG_LOAD_ERROR && response?.code === 404;
  return isMissing && levels.length === 1 && levels[0]?.details?.live === false;
}

function errorOf({ type, details, response, error }: ErrorData): Error {
  if (type !== Hls.ErrorTypes.NETWORK_ERROR || BAD_MANIFEST_ERRORS.has(details)) return decodeError(error.message);
  return response?.code ? statusError(response.code) : unreachableError();
}

/**
 * Sends hls.js's requests through the relay, if there is one. A manifest's relative addresses are still resolved
 * against its original address.
 */
function relayConfigOf(routeOf: RouteOf): Partial<HlsConfig> {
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
