// What plays from the network as it comes: HLS, or a plain body such as a radio station's.

import { sleep } from '../shared/clock.ts';
import { MediumError, statusError, unreachable } from './errors.ts';
import { type LoadContext, type Medium, onRelease, urlOf } from './medium.ts';
import { createVideoElement, nextEvent, playbackOf, type TrackInfo } from './video-element.ts';

const RECONNECTIONS = 10;
const RECONNECT_AFTER_MS = 1000;
/** Chromium takes anything of this name for HLS, whatever its bytes are. */
const MANIFEST_NAME = /^[^?]*\.m3u8(\?|$)/i;

export interface StreamRequest {
  readonly url: string;
  readonly isVisible: boolean;
  /** Where to ask for a URL: at its server, or at a relay. */
  routeOf(url: string): string;
}

/** One that was playing a moment ago is given a while to come back. */
export async function loadStream(request: StreamRequest, context: LoadContext): Promise<Medium> {
  for (let triesLeft = context.isReopening ? RECONNECTIONS : 0; ; triesLeft--) {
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
  const sort = await sortOf(request, released);
  const element = createVideoElement(context);
  const track =
    sort === 'hls'
      ? await (await import('./hls.ts')).openHls(element, request.url, request.routeOf, context)
      : await openPlain(element, request, sort === 'foreign', released);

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
  // Before `src`, or WebGL refuses its frames.
  if (!isCrossOrigin) element.crossOrigin = 'anonymous';
  element.src = MANIFEST_NAME.test(url) ? await copyOf(routeOf(url), released) : routeOf(url);
  await nextEvent(element, 'loadeddata', released).catch((error) =>
    Promise.reject(isCrossOrigin ? unreachable() : error),
  );
  if (isVisible && element.videoWidth === 0)
    throw new Error('it has no picture, or this browser lacks its video codec');
  return { hasSound: true, isCrossOrigin };
}

async function copyOf(url: string, signal: AbortSignal): Promise<string> {
  const blob = await (await fetch(url, { signal })).blob();
  return urlOf({ blob, facts: { kind: 'video' }, released: signal });
}

/** By its first bytes. Those of a `foreign` one cannot be read, though it may still be heard. */
async function sortOf(
  { url, routeOf, isVisible }: StreamRequest,
  released: AbortSignal,
): Promise<'hls' | 'plain' | 'foreign'> {
  const exchange = new AbortController();
  onRelease(released, () => exchange.abort());
  try {
    const { ok, status, body } = await fetch(routeOf(url), { signal: exchange.signal, cache: 'no-store' });
    if (!ok) throw statusError(status);
    const head = new TextDecoder().decode((await body?.getReader().read())?.value?.subarray(0, 64));
    return head.trimStart().startsWith('#') ? 'hls' : 'plain';
  } catch (error) {
    if (error instanceof MediumError) throw error;
    if (isVisible || released.aborted) throw unreachable();
    return 'foreign';
  } finally {
    exchange.abort();
  }
}
