// Shows videos as `<video>` elements instead of textures. An element is black for a frame or so after it is added to
// the page, and also after the canvas has hidden it, since the browser then gives it no frames. So each first warms up
// on top of the picture, but out of sight.

import { onRelease, type Surface } from '../media/medium.ts';
import { placeElement } from './plane-style.ts';
import type { PictureQuad, Quad } from './quads.ts';
import { OVER_PICTURE_Z } from './root-element.ts';

const WARM_UP_FRAMES = 2;
/** A paused video has no frames to count, and is taken to be warm after this long. */
const WARM_UP_MS = 250;

export class VideoPlanes {
  readonly #parent: HTMLElement;
  /** The videos that are not due yet, and since when they have waited, on the document's timeline. */
  readonly #waitingSinceMs = new Map<Surface, number>();
  /** The videos that are placed, and how many frames each has shown since. */
  readonly #shownFrames = new Map<Surface, number>();

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  /**
   * Warms a video up before it is due. Otherwise the cut to it needs a copy of its frame, which takes a frame's time.
   */
  prepare(surface: Surface, video: HTMLVideoElement): void {
    if (video.parentNode) return;
    moveOutOfSight(video);
    this.#waitingSinceMs.set(surface, Number(document.timeline.currentTime));
    this.#attach(surface, video);
  }

  countFrame(surface: Surface): void {
    const count = this.#shownFrames.get(surface);
    if (count !== undefined) this.#shownFrames.set(surface, count + 1);
  }

  /** Returns whether the video has warmed up. Until then it must be drawn as a texture. */
  place(quad: PictureQuad, video: HTMLVideoElement, zIndex: number): boolean {
    const { surface } = quad;
    const waitedMs = Number(document.timeline.currentTime) - (this.#waitingSinceMs.get(surface) ?? Infinity);
    const frames = this.#shownFrames.get(surface) ?? (waitedMs >= WARM_UP_MS ? WARM_UP_FRAMES : 0);
    this.#waitingSinceMs.delete(surface);
    this.#shownFrames.set(surface, frames);

    this.#attach(surface, video);
    if (frames < WARM_UP_FRAMES) {
      moveOutOfSight(video);
      return false;
    }
    placeElement(video, quad);
    Object.assign(video.style, { zIndex, translate: '' });
    return true;
  }

  /** Hides the videos that are no longer placed, and waiting ones that turn out to be drawn as textures. */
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

  #attach(surface: Surface, video: HTMLVideoElement): void {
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
 * Moves a video off the screen but for a hundredth of a pixel in the corner. If it were made faint or scaled down
 * instead, all of it would be drawn in every frame.
 */
function moveOutOfSight(video: HTMLVideoElement): void {
  const { videoWidth: width, videoHeight: height } = video;
  const box = { x: 0, y: 0, width, height };
  placeElement(video, { box, rect: box });
  Object.assign(video.style, { zIndex: OVER_PICTURE_Z + 1, translate: 'calc(0.01px - 100%) calc(0.01px - 100%)' });
}
