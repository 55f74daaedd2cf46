import type { Surface } from '../media/medium.ts';
import { PRELOAD_OPACITY } from '../media/page-frame.ts';
import type { Rect } from '../scene/types.ts';
import { placePage } from './plane-style.ts';
import type { Hole, PictureQuad, Quad } from './quads.ts';
import { TickerPlanes } from './ticker-planes.ts';
import { VideoPlanes } from './video-planes.ts';
import { intersection } from './viewport.ts';

export interface PlaneOptions {
  readonly withVideos: boolean;
  /** When the quads were computed, on the document's timeline. */
  readonly atMs: number;
}

/**
 * Places the planes: DOM elements that show part of the picture instead of the canvas. They are web pages, running
 * tickers, and videos where copying their frames would cost too much. A plane lies beneath the canvas and is seen
 * through a hole. One that nothing overlaps is raised above the canvas instead, which saves the browser blending the
 * two in each frame.
 */
export class Planes {
  readonly #videos: VideoPlanes;
  readonly #tickers: TickerPlanes;
  #shownPages: readonly HTMLIFrameElement[] = [];

  constructor(parent: HTMLElement) {
    this.#videos = new VideoPlanes(parent);
    this.#tickers = new TickerPlanes(parent);
  }

  /** Prepares a video that may become a plane, before it is due. */
  prepare(surface: Surface): void {
    if (surface.source instanceof HTMLVideoElement && surface.isOpaque) this.#videos.prepare(surface, surface.source);
  }

  countFrame(surface: Surface): void {
    this.#videos.countFrame(surface);
  }

  /** Positions the planes, and returns the quads that are left for the canvas to paint. */
  place(quads: readonly Quad[], { withVideos, atMs }: PlaneOptions): Quad[] {
    const withHoles = this.#placeBeneath(quads, withVideos);
    const painted: Quad[] = [];
    const above: Rect[] = [];
    for (let index = quads.length - 1; index >= 0; index--) {
      const [original, quad] = [quads[index], withHoles[index]];
      if (!original || !quad) continue;
      const { scroll, surface } = original.type === 'picture' ? original : {};
      const video = surface?.source instanceof HTMLVideoElement ? surface.source : undefined;
      const canBeRaised = (rect: Rect) =>
        quad.opacity === 1 && !quad.mask && !above.some((it) => intersection(it, rect));

      if (scroll) {
        const zIndex = canBeRaised(scroll.strip.rect) ? index + 1 : undefined;
        if (this.#tickers.show(scroll, { atMs, zIndex })) continue;
      }
      const isRaised = video && quad.type === 'hole' && canBeRaised(quad.rect);
      if (video && isRaised) video.style.zIndex = String(index + 1);
      else above.push(quad.rect);
      painted.push(isRaised ? { ...quad, type: 'color', rgb: 0 } : quad);
    }
    this.#tickers.removeUnshown();
    return painted.reverse();
  }

  /** Maps each quad to a hole if its plane is ready, to undefined if it cannot be shown, and otherwise to itself. */
  #placeBeneath(quads: readonly Quad[], withVideos: boolean): (Quad | undefined)[] {
    const placed: PictureQuad[] = [];
    /** The planes that have a hole. The others are still drawn as textures. */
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
      page.style.opacity = String(PRELOAD_OPACITY);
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

/** A translucent or masked hole blends its plane with the canvas beneath it, but not with another plane. */
function canBePlane({ surface, rect, opacity, mask }: PictureQuad, beneath: readonly PictureQuad[]): boolean {
  const hidesAll = opacity === 1 && !mask;
  return (
    surface.isOpaque &&
    beneath.every((plane) => plane.surface !== surface && (hidesAll || !intersection(plane.rect, rect)))
  );
}
