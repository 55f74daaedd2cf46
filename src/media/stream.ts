// Loads media that play straight from the network: HLS, or a plain response such as a radio station's.

import { sleep } from '../shared/clock.ts';
import { decodeError, MediumError, statusError, unreachableError } from './errors.ts';
import { type LoadContext, type Medium, onRelease, urlOf } from './medium.ts';
import { createVideoElement, nextEvent, playbackOf, type TrackInfo } from './video-element.ts';

const MAX_RECONNECTIONS = 10;
const RECONNECT_AFTER_MS = 1000;
/** Chromium takes any URL with this name for HLS, so a plain file of that name is played from a copy. */
const MANIFEST_NAME = /^[^?]*\.m3u8(\?|$)/i;

export interface StreamRequest {
  readonly url: string;
  readonly isVisible: boolean;
  /** The address from which to fetch a URL: itself, or a relay's. */
  routeOf(url: string): string;
}

/** A stream that has just broken off is tried several times, and any other only once. */
export async function loadStream(request: StreamRequest, context: LoadContext): Promise<Medium> {
  for (let triesLeft = context.isReopening ? MAX_RECONNECTIONS : 0; ; triesLeft--) {
    const attempt = new AbortController();
    const released = AbortSignal.any([context.released, attempt.signal]);
    try {
      return await connect(request, { ...context, released });
    } catch (error) {
      attempt.abort();
      if (triesLeft === 0 || context.released.aborted) throw error;
      await sleep(context.clock, RECONNECT_AFTER_MS, context.released);
    }
  }
}

async function connect(request: StreamRequest, context: LoadContext): Promise<Medium> {
  const { released } = context;
  const format = await formatOf(request, released);
  const element = createVideoElement(context);
  const track =
    format === 'hls'
      ? await (await import('./hls.ts')).openHls(element, request.url, request.routeOf, context)
      : await openPlain(element, request, format === 'cross-origin', released);

  const { videoWidth: width, videoHeight: height, duration } = element;
  const durationMs = duration < Infinity ? Math.round(duration * 1000) : undefined;
  const hasPicture = request.isVisible && width > 0;
  return {
    ...(hasPicture && { surface: { source: element, isOpaque: true, released } }),
    playback: await playbackOf(element, { ...track, durationMs: durationMs ?? Infinity }, context),
    streamFacts: { durationMs, ...(hasPicture && { width, height }) },
  };
}

async function openPlain(
  element: HTMLVideoElement,
  { url, routeOf, isVisible }: StreamRequest,
  isCrossOrigin: boolean,
  released: AbortSignal,
): Promise<Omit<TrackInfo, 'durationMs'>> {
  // This must be set before `src`, or WebGL refuses the video's frames.
  if (!isCrossOrigin) element.crossOrigin = 'anonymous';
  element.src = MANIFEST_NAME.test(url) ? await copyOf(routeOf(url), released) : routeOf(url);
  await nextEvent(element, 'loadeddata', released).catch((error) =>
    Promise.reject(isCrossOrigin ? unreachableError() : error),
  );
  if (isVisible && element.videoWidth === 0)
    throw decodeError('it has no picture, or this browser lacks its video codec. Stream it as H.264');
  return { hasSound: true, isCrossOrigin };
}

async function copyOf(url: string, signal: AbortSignal): Promise<string> {
  const blob = await (await fetch(url, { signal })).blob();
  return urlOf({ blob, facts: { kind: 'video' }, released: signal });
}

/** Tells the format from the first bytes. A `cross-origin` stream cannot be read, but its sound may still play. */
async function formatOf(
  { url, routeOf, isVisible }: StreamRequest,
  released: AbortSignal,
): Promise<'hls' | 'plain' | 'cross-origin'> {
  const download = new AbortController();
  onRelease(released, () => download.abort());
  try {
    const { ok, status, body } = await fetch(routeOf(url), { signal: download.signal, cache: 'no-store' });
    if (!ok) throw statusError(status);
    const head = new TextDecoder().decode((await body?.getReader().read())?.value?.subarray(0, 64));
    return head.trimStart().startsWith('#') ? 'hls' : 'plain';
  } catch (error) {
    if (error instanceof MediumError) throw error;
    if (isVisible || released.aborted) throw unreachableError();
    return 'cross-origin';
  } finally {
    download.abort();
  }
}
