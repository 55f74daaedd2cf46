// What plays from the network as it comes: HLS, or a plain body such as a radio station's.

import { createElement, eventOf, playbackOf, type Track } from './element.ts';
import { MediumError, refusal, unreachable } from './errors.ts';
import { type Medium, type Occasion, onRelease, urlOf } from './medium.ts';

const RECONNECTIONS = 10;
const RECONNECT_AFTER_MS = 1000;
/** Chromium takes anything of this name for HLS, whatever its bytes are. */
const MANIFEST_NAME = /^[^?]*\.m3u8(\?|$)/i;

export interface StreamOrder {
  readonly url: string;
  readonly isSeen: boolean;
  /** Where to ask for a URL: at its server, or at a relay. */
  routeOf(url: string): string;
}

/** One that was playing a moment ago is given a while to come back. */
export async function loadStream(order: StreamOrder, occasion: Occasion): Promise<Medium> {
  for (let triesLeft = occasion.isReopening ? RECONNECTIONS : 0; ; triesLeft--) {
    const attempt = new AbortController();
    const released = AbortSignal.any([occasion.released, attempt.signal]);
    try {
      return await connect(order, { ...occasion, released });
    } catch (error) {
      attempt.abort();
      if (triesLeft === 0 || occasion.released.aborted) throw error;
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_AFTER_MS));
    }
  }
}

async function connect(order: StreamOrder, occasion: Occasion): Promise<Medium> {
  const { released } = occasion;
  const sort = await sortOf(order, released);
  const element = createElement(released);
  const track =
    sort === 'hls'
      ? await (await import('./hls.ts')).openHls(element, order.url, order.routeOf, occasion)
      : await openPlain(element, order, sort === 'foreign', released);

  const { videoWidth: width, videoHeight: height, duration } = element;
  const durationMs = duration < Infinity ? Math.round(duration * 1000) : undefined;
  const hasPicture = order.isSeen && width > 0;
  return {
    ...(hasPicture && { surface: { source: element, isOpaque: true, released } }),
    playback: await playbackOf(element, { ...track, durationMs: durationMs ?? Infinity }, occasion),
    discovery: { durationMs, ...(hasPicture && { width, height }) },
  };
}

async function openPlain(
  element: HTMLVideoElement,
  { url, routeOf, isSeen }: StreamOrder,
  isForeign: boolean,
  released: AbortSignal,
): Promise<Omit<Track, 'durationMs'>> {
  // Before `src`, or WebGL refuses its frames.
  if (!isForeign) element.crossOrigin = 'anonymous';
  element.src = MANIFEST_NAME.test(url) ? await copyOf(routeOf(url), released) : routeOf(url);
  await eventOf(element, 'loadeddata', released).catch((error) => Promise.reject(isForeign ? unreachable() : error));
  if (isSeen && element.videoWidth === 0) throw new Error('it has no picture, or this browser lacks its video codec');
  return { hasSound: true, isForeign };
}

async function copyOf(url: string, signal: AbortSignal): Promise<string> {
  const blob = await (await fetch(url, { signal })).blob();
  return urlOf({ blob, facts: { kind: 'video' }, released: signal });
}

/** By its first bytes. Those of a `foreign` one cannot be read, though it may still be heard. */
async function sortOf(
  { url, routeOf, isSeen }: StreamOrder,
  released: AbortSignal,
): Promise<'hls' | 'plain' | 'foreign'> {
  const exchange = new AbortController();
  onRelease(released, () => exchange.abort());
  try {
    const { ok, status, body } = await fetch(routeOf(url), { signal: exchange.signal, cache: 'no-store' });
    if (!ok) throw refusal(status);
    const head = new TextDecoder().decode((await body?.getReader().read())?.value?.subarray(0, 64));
    return head.trimStart().startsWith('#') ? 'hls' : 'plain';
  } catch (error) {
    if (error instanceof MediumError) throw error;
    if (isSeen || released.aborted) throw unreachable();
    return 'foreign';
  } finally {
    exchange.abort();
  }
}
