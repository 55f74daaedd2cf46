// Creates and controls the `<video>` element that plays a stored video or a stream.

import { decodeError } from './errors.ts';
import { type LoadContext, type MediaControls, onRelease, type Surface } from './medium.ts';
import { pannerOf } from './pan.ts';
import { MediaSynchroniser, type RealTimePlayer } from './synchroniser.ts';

/** A released video is unloaded after this long, by when the browser has stopped showing its last frame. */
export const UNLOAD_DELAY_MS = 100;

export interface TrackInfo {
  /** `Infinity` if it is live. */
  readonly durationMs: number;
  /** The element's `currentTime` at the first frame, if that is not 0. */
  readonly startMs?: number;
  readonly hasSound: boolean;
  /** Its server does not allow this page to read it (CORS), so Web Audio would get only silence. */
  readonly isCrossOrigin?: boolean;
  /** Called just before it starts or resumes. */
  readonly onStart?: () => void;
}

export function createVideoElement({ released, clock }: LoadContext): HTMLVideoElement {
  const element = document.createElement('video');
  element.preload = 'auto';
  element.playsInline = true;
  element.disablePictureInPicture = true;
  onRelease(released, () => {
    element.pause();
    // An element that still has a source keeps its decoder and its frames.
    clock.after(UNLOAD_DELAY_MS, () => {
      element.removeAttribute('src');
      element.load();
    });
  });
  return element;
}

export function nextEvent(
  element: HTMLMediaElement,
  type: 'loadeddata' | 'seeked',
  signal: AbortSignal,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    element.addEventListener(type, resolve, { once: true, signal });
    element.addEventListener('error', () => reject(errorOf(element)), { once: true, signal });
  });
}

/** Seeks a loaded element to the cue's time, and returns controls that keep it in sync from there. */
export async function playbackOf(
  element: HTMLVideoElement,
  track: TrackInfo,
  context: LoadContext,
): Promise<MediaControls> {
  const { cue, clock, released, onError } = context;
  const player = playerOf(element, track, context);
  if (cue.mediaTimeMs > 0 && track.durationMs < Infinity) {
    player.seek(cue.mediaTimeMs);
    await nextEvent(element, 'seeked', released);
  }
  element.addEventListener('error', () => onError(errorOf(element)), { signal: released });
  return new MediaSynchroniser(player, clock, onError);
}

function playerOf(element: HTMLVideoElement, track: TrackInfo, { sound, released }: LoadContext): RealTimePlayer {
  const { durationMs, startMs = 0, hasSound, isCrossOrigin, onStart } = track;
  const panTo = pannerOf(element, released);

  function play(): void {
    element.play().catch((error: DOMException) => {
      // Any other rejection comes from a pause that interrupted the start, or is reported by the `error` event.
      if (error.name !== 'NotAllowedError' || element.muted) return;
      sound.noteBlocked();
      element.muted = true;
      play();
    });
  }

  return {
    durationMs,
    get positionMs() {
      return element.ended && durationMs < Infinity ? durationMs : element.currentTime * 1000 - startMs;
    },
    get isBusy() {
      return element.seeking;
    },
    get isPaused() {
      return element.paused;
    },
    seek(positionMs) {
      element.currentTime = (startMs + positionMs) / 1000;
    },
    play({ rate, loops, volume, pan }) {
      element.playbackRate = rate;
      element.loop = loops;
      element.volume = volume;
      element.muted = volume === 0 || !hasSound || sound.isBlocked;
      if (!element.muted && !isCrossOrigin) panTo(pan);
      // A live stream that has broken off is not played again, since it would restart from its first frame.
      if (!element.paused || (element.ended && durationMs === Infinity)) return;
      onStart?.();
      play();
    },
    pause: () => element.pause(),
  };
}

/** Copies the frame that a video shows, so that it can stay on the screen after the video is released. */
export function snapshotOf({ source, isOpaque }: Surface, released: AbortSignal): Surface | undefined {
  if (!(source instanceof HTMLVideoElement) || source.videoWidth === 0) return undefined;
  const canvas = new OffscreenCanvas(source.videoWidth, source.videoHeight);
  canvas.getContext('2d')?.drawImage(source, 0, 0);
  const bitmap = canvas.transferToImageBitmap();
  onRelease(released, () => bitmap.close());
  return { source: bitmap, isOpaque, released };
}

function errorOf({ error }: HTMLMediaElement): Error {
  if (error?.message.includes('NO_SUPPORTED_STREAMS'))
    return decodeError('this browser lacks its codec. Convert it to H.264 in MP4, or VP9 in WebM');
  return decodeError(error?.message || 'the browser could not play it, and gave no reason');
}
