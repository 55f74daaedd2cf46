import type { Surface } from '../media/medium.ts';
import { WAITING_OPACITY } from '../media/page-frame.ts';
import type { Rect } from '../scene/types.ts';
import { placePage } from './plane-style.ts';
import type { Hole, PictureQuad, Quad } from './quads.ts';
import { TickerPlanes } from './ticker-planes.ts';
import { VideoPlanes } from './video-planes.ts';
import { intersection } from './viewport.ts';

export interface PlaneOptions {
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
  readonly #videos: VideoPlanes;
  readonly #tickers: TickerPlanes;
  #shownPages: readonly HTMLIFrameElement[] = [];

  constructor(parent: HTMLElement) {
    this.#videos = new VideoPlanes(parent);
    this.#tickers = new TickerPlanes(parent);
  }

  /** For a surface that will be a plane if it can. */
  prepare(surface: Surface): void {
    if (surface.source instanceof HTMLVideoElement && surface.isOpaque) this.#videos.prepare(surface, surface.source);
  }

  countFrame(surface: Surface): void {
    this.#videos.countFrame(surface);
  }

  /** Puts planes in their places, and returns what is left for the canvas. */
  place(quads: readonly Quad[], { withVideos, atMs }: PlaneOptions): Quad[] {
    const holed = this.#placeBeneath(quads, withVideos);
    const painted: Quad[] = [];
    const above: Rect[] = [];
    for (let index = quads.length - 1; index >= 0; index--) {
      const [wanted, quad] = [quads[index], holed[index]];
      if (!wanted || !quad) continue;
      const { scroll, surface } = wanted.type === 'picture' ? wanted : {};
      const video = surface?.source instanceof HTMLVideoElement ? surface.source : undefined;
      const isClear = (rect: Rect) => quad.opacity === 1 && !quad.mask && !above.some((it) => intersection(it, rect));

      if (scroll && this.#tickers.take(scroll, { atMs, zIndex: isClear(scroll.strip.rect) ? index + 1 : undefined }))
        continue;
      const isRaised = video && quad.type === 'hole' && isClear(quad.rect);
      if (video && isRaised) video.style.zIndex = String(index + 1);
      else above.push(quad.rect);
      painted.push(isRaised ? { ...quad, type: 'color', rgb: 0 } : quad);
    }
    this.#tickers.dropUntaken();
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
      if (!this.#videos.place(quad, source, zIndex)) return quad;
      seen.push(quad);
      return holeFor(quad);
    });

    for (const page of this.#shownPages) {
      if (pages.includes(page)) continue;
      page.style.opacity = String(WAITING_OPACITY);
      page.inert = true;
    }
    this.#shownPages = pages;
    this.#videos.keepOnly(placed, quads);
    return result;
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
