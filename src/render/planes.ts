import { onRelease, type Surface } from '../media/medium.ts';
import { WAITING_OPACITY } from '../media/page.ts';
import type { Rect } from '../scene/types.ts';
import { placeElement, placePage } from './plane-style.ts';
import type { Hole, PictureQuad, Quad } from './quads.ts';
import { Reels } from './reels.ts';
import { intersection } from './viewport.ts';

/** An element that has just been put on the page is blank for a frame or so. Until then its texture stands in. */
const FRAMES_TO_SETTLE = 2;

export interface Placing {
  readonly withVideos: boolean;
  /** When the quads were worked out, on the document's timeline. */
  readonly atMs: number;
}

/**
 * Elements that show part of the picture in place of the canvas: web pages, which can be shown in no other way; videos,
 * where copying their frames costs too much; and running tickers. A plane lies beneath the canvas and is seen through a
 * hole. One that nothing overlaps is raised above it instead, which spares the browser blending the two in each frame.
 */
export class Planes {
  readonly #parent: HTMLElement;
  readonly #reels: Reels;
  #shownPages: readonly HTMLIFrameElement[] = [];
  /** How many frames each video has shown since it was placed. */
  readonly #shownFrames = new Map<Surface, number>();

  constructor(parent: HTMLElement) {
    this.#parent = parent;
    this.#reels = new Reels(parent);
  }

  countFrame(surface: Surface): void {
    const count = this.#shownFrames.get(surface);
    if (count !== undefined) this.#shownFrames.set(surface, count + 1);
  }

  /** Puts planes in their places, and returns what is left for the canvas. */
  place(quads: readonly Quad[], { withVideos, atMs }: Placing): Quad[] {
    const holed = this.#placeBeneath(quads, withVideos);
    const painted: Quad[] = [];
    const above: Rect[] = [];
    for (let index = quads.length - 1; index >= 0; index--) {
      const [wanted, quad] = [quads[index], holed[index]];
      if (!wanted || !quad) continue;
      const { crawl, surface } = wanted.type === 'picture' ? wanted : {};
      const video = surface?.source instanceof HTMLVideoElement ? surface.source : undefined;
      const isClear = (rect: Rect) => quad.opacity === 1 && !quad.mask && !above.some((it) => intersection(it, rect));

      if (crawl && this.#reels.take(crawl, { atMs, zIndex: isClear(crawl.strip.rect) ? index + 1 : undefined }))
        continue;
      const isRaised = video && quad.type === 'hole' && isClear(quad.rect);
      if (video && isRaised) video.style.zIndex = String(index + 1);
      else above.push(quad.rect);
      painted.push(isRaised ? { ...quad, type: 'color', rgb: 0 } : quad);
    }
    this.#reels.dropUntaken();
    return painted.reverse();
  }

  /** Gives a hole for each plane that is ready to be seen, and undefined for what cannot be shown at all. */
  #placeBeneath(quads: readonly Quad[], withVideos: boolean): (Quad | undefined)[] {
    const placed: PictureQuad[] = [];
    /** Those that are seen through a hole. The others' textures still stand in. */
    const seen: PictureQuad[] = [];
    const pages: HTMLIFrameElement[] = [];
    const result = quads.map((quad, index) => {
      if (quad.type !== 'picture') return quad;
      const { source } = quad.surface;
      const zIndex = index - quads.length;
      if (source instanceof HTMLIFrameElement) {
        // An element can be in only one place.
        if (pages.includes(source)) return undefined;
        placePage(quad, source, seen, zIndex);
        pages.push(source);
        placed.push(quad);
        seen.push(quad);
        return holeFor(quad);
      }
      if (!withVideos || !(source instanceof HTMLVideoElement) || !canBePlane(quad, placed)) return quad;
      placed.push(quad);
      const isSettled = (this.#shownFrames.get(quad.surface) ?? 0) >= FRAMES_TO_SETTLE;
      // A video that the canvas hides gets no frames, and would be black when uncovered. It settles on top, unseen.
      this.#showVideo(quad, source, isSettled ? zIndex : quads.length + 1, isSettled ? 1 : WAITING_OPACITY);
      if (!isSettled) return quad;
      seen.push(quad);
      return holeFor(quad);
    });

    for (const page of this.#shownPages) {
      if (pages.includes(page)) continue;
      page.style.opacity = String(WAITING_OPACITY);
      page.inert = true;
    }
    this.#shownPages = pages;
    for (const surface of this.#shownFrames.keys()) {
      if (placed.some((quad) => quad.surface === surface)) continue;
      this.#shownFrames.delete(surface);
      // Hidden and not removed, which would pause it.
      if (surface.source instanceof HTMLVideoElement) surface.source.style.visibility = 'hidden';
    }
    return result;
  }

  #showVideo(quad: PictureQuad, video: HTMLVideoElement, zIndex: number, opacity: number): void {
    const { surface } = quad;
    if (video.parentNode !== this.#parent) {
      this.#parent.append(video);
      onRelease(surface.released, () => video.remove());
    }
    if (!this.#shownFrames.has(surface)) this.#shownFrames.set(surface, 0);
    placeElement(video, quad);
    Object.assign(video.style, { zIndex, opacity });
  }
}

function holeFor({ rect, opacity, mask, sensitivity }: PictureQuad): Hole {
  return { type: 'hole', rect, opacity, mask, sensitivity };
}

/** A partly erased canvas blends a plane with what was painted beneath it, but not with another plane. */
function canBePlane({ surface, rect, opacity, mask }: PictureQuad, beneath: readonly PictureQuad[]): boolean {
  const hidesAll = opacity === 1 && !mask;
  return (
    surface.isOpaque &&
    beneath.every((plane) => plane.surface !== surface && (hidesAll || !intersection(plane.rect, rect)))
  );
}
