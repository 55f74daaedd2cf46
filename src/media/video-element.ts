// What a stored video and a stream share: the element that plays them.

import { type LoadContext, type MediaControls, onRelease, type Surface } from './medium.ts';
import { pannerOf } from './pan.ts';
import { MediaSynchroniser, type RealTimePlayer } from './synchroniser.ts';

/** Long enough for the compositor to have finished with the last frame. */
export const UNLOAD_DELAY_MS = 100;

export interface TrackInfo {
  /** `Infinity` if it is live. */
  readonly durationMs: number;
  readonly hasSound: boolean;
  /** Web Audio would hear nothing of it, since its server does not allow this page. */
  readonly isCrossOrigin?: boolean;
  /** Called when it is about to start, or to go on after a pause. */
  readonly onStart?: () => void;
}

export function createVideoElement({ released, clock }: LoadContext): HTMLVideoElement {
  const element = document.createElement('video');
  element.preload = 'auto';
  element.playsInline = true;
  element.disablePictureInPicture = true;
  onRelease(released, () => {
    element.pause();
    // An element that is merely dropped keeps its decoder and its frames.
    clock.after(UNLOAD_DELAY_MS, () => {
      element.removeAttribute('src');
      element.load();
    });
  });
  return element;
}

export function nextEvent(
  element: HTMLVideoElement,
  type: 'loadeddata' | 'seeked',
  signal: AbortSignal,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    element.addEventListener(type, resolve, { once: true, signal });
    element.addEventListener('error', () => reject(errorOf(element)), { once: true, signal });
  });
}

/** Takes an element that has loaded to the cue's time, and has it follow the cues from there. */
export async function playbackOf(
  element: HTMLVideoElement,
  track: TrackInfo,
  context: LoadContext,
): Promise<MediaControls> {
  const { cue, clock, released, onError } = context;
  if (cue.mediaTimeMs > 0 && track.durationMs < Infinity) {
    element.currentTime = cue.mediaTimeMs / 1000;
    await nextEvent(element, 'seeked', released);
  }
  element.addEventListener('error', () => onError(errorOf(element)), { signal: released });
  return new MediaSynchroniser(playerOf(element, track, context), clock, onError);
}

function playerOf(element: HTMLVideoElement, track: TrackInfo, { sound, released }: LoadContext): RealTimePlayer {
  const { durationMs, hasSound, isCrossOrigin, onStart } = track;
  const panTo = pannerOf(element, released);

  function play(): void {
    element.play().catch((error: DOMException) => {
      // Any other refusal is a pause that came first, or is reported by the element's `error` event.
      if (error.name !== 'NotAllowedError' || element.muted) return;
      sound.refused();
      element.muted = true;
      play();
    });
  }

  return {
    durationMs,
    get positionMs() {
      return element.ended && durationMs < Infinity ? durationMs : element.currentTime * 1000;
    },
    get isBusy() {
      return element.seeking;
    },
    get isPaused() {
      return element.paused;
    },
    seek(positionMs) {
      element.currentTime = positionMs / 1000;
    },
    play({ rate, loops, volume, pan }) {
      element.playbackRate = rate;
      element.loop = loops;
      element.volume = volume;
      element.muted = volume === 0 || !hasSound || sound.isBlocked;
      if (!element.muted && !isCrossOrigin) panTo(pan);
      // A live stream that has broken off would start again from its first frame.
      if (!element.paused || (element.ended && durationMs === Infinity)) return;
      onStart?.();
      play();
    },
    pause: () => element.pause(),
  };
}

/** A copy of the frame that a video shows, which outlives it. */
export function snapshotOf({ source, isOpaque }: Surface, released: AbortSignal): Surface | undefined {
  if (!(source instanceof HTMLVideoElement) || source.videoWidth === 0) return undefined;
  const canvas = new OffscreenCanvas(source.videoWidth, source.videoHeight);
  canvas.getContext('2d')?.drawImage(source, 0, 0);
  const bitmap = canvas.transferToImageBitmap();
  onRelease(released, () => bitmap.close());
  return { source: bitmap, isOpaque, released };
}

function errorOf({ error }: HTMLVideoElement): Error {
  if (error?.message.includes('NO_SUPPORTED_STREAMS')) return new Error('this browser lacks its codec');
  return new Error(error?.message || 'the browser gave no reason');
}
