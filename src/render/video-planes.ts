// A video element that has just been put on the page is black for a frame or so. So is one that the canvas has hidden,
// since the browser gives it no frames. Each therefore settles first, on top of the picture but out of sight.

import { onRelease, type Surface } from '../media/medium.ts';
import { placeElement } from './plane-style.ts';
import type { PictureQuad, Quad } from './quads.ts';
import { OVER_PICTURE_Z } from './root-element.ts';

const FRAMES_TO_SETTLE = 2;
/** One that stands still has no frames to count. */
const STANDING_TO_SETTLE_MS = 250;

export class VideoPlanes {
  readonly #parent: HTMLElement;
  /** Those that are not due yet, and since when they have waited, on the document's timeline. */
  readonly #waitingSinceMs = new Map<Surface, number>();
  /** Those that are placed, and how many frames each has shown since. */
  readonly #shownFrames = new Map<Surface, number>();

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  /** Lets it settle before it is due, so that the cut to it needs no copy of its frame, which takes a frame's time. */
  prepare(surface: Surface, video: HTMLVideoElement): void {
    if (video.parentNode) return;
    setAside(video);
    this.#waitingSinceMs.set(surface, Number(document.timeline.currentTime));
    this.#adopt(surface, video);
  }

  countFrame(surface: Surface): void {
    const count = this.#shownFrames.get(surface);
    if (count !== undefined) this.#shownFrames.set(surface, count + 1);
  }

  /** Returns whether it has settled. Until then its texture has to stand in. */
  place(quad: PictureQuad, video: HTMLVideoElement, zIndex: number): boolean {
    const { surface } = quad;
    const waitedMs = Number(document.timeline.currentTime) - (this.#waitingSinceMs.get(surface) ?? Infinity);
    const frames = this.#shownFrames.get(surface) ?? (waitedMs >= STANDING_TO_SETTLE_MS ? FRAMES_TO_SETTLE : 0);
    this.#waitingSinceMs.delete(surface);
    this.#shownFrames.set(surface, frames);

    this.#adopt(surface, video);
    if (frames < FRAMES_TO_SETTLE) {
      setAside(video);
      return false;
    }
    placeElement(video, quad);
    Object.assign(video.style, { zIndex, translate: '' });
    return true;
  }

  /** Hides those that are no longer placed, and those that have come due as textures. */
  keepOnly(placed: readonly PictureQuad[], quads: readonly Quad[]): void {
    for (const surface of this.#shownFrames.keys()) if (!shows(placed, surface)) this.#hide(surface);
    for (const surface of this.#waitingSinceMs.keys()) if (shows(quads, surface)) this.#hide(surface);
  }

  /** The element stays on the page, since removing it would pause it. */
  #hide(surface: Surface): void {
    this.#forget(surface);
    if (surface.source instanceof HTMLVideoElement) surface.source.style.visibility = 'hidden';
  }

  #forget(surface: Surface): void {
    this.#waitingSinceMs.delete(surface);
    this.#shownFrames.delete(surface);
  }

  #adopt(surface: Surface, video: HTMLVideoElement): void {
    if (video.parentNode === this.#parent) return;
    this.#parent.append(video);
    onRelease(surface.released, () => {
      video.remove();
      this.#forget(surface);
    });
  }
}

function shows(quads: readonly Quad[], surface: Surface): boolean {
  return quads.some((quad) => quad.type === 'picture' && quad.surface === surface);
}

/**
 * Leaves a hundredth of a pixel of it in the screen's corner. Made faint or scaled down instead, all of it would be
 * drawn whenever the screen is.
 */
function setAside(video: HTMLVideoElement): void {
  const { videoWidth: width, videoHeight: height } = video;
  const box = { x: 0, y: 0, width, height };
  placeElement(video, { box, rect: box });
  Object.assign(video.style, { zIndex: OVER_PICTURE_Z + 1, translate: 'calc(0.01px - 100%) calc(0.01px - 100%)' });
}
