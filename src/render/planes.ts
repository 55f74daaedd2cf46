import { onRelease, type Surface } from '../media/medium.ts';
import { WAITING_OPACITY } from '../media/page.ts';
import type { Point } from '../scene/types.ts';
import type { Hole, PictureQuad, Quad } from './quads.ts';
import { takesOwnInput } from './shields.ts';
import { intersection } from './viewport.ts';

/** An element that has just been put on the page is blank for a frame or so. Until then its texture stands in. */
const FRAMES_TO_SETTLE = 2;

/**
 * Elements that lie beneath the canvas and are seen through holes in it. A web page can be shown in no other way. A
 * video is shown so without a GPU, wherever the picture comes out the same: copying each of its frames through the
 * canvas costs several times as much.
 */
export class Planes {
  readonly #parent: HTMLElement;
  #shownPages: readonly HTMLIFrameElement[] = [];
  #placed: readonly PictureQuad[] = [];
  /** How many frames each video has shown since it was placed. */
  readonly #shownFrames = new Map<Surface, number>();

  /** The planes are stacked below everything else in `parent`. */
  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  countFrame(surface: Surface): void {
    const count = this.#shownFrames.get(surface);
    if (count !== undefined) this.#shownFrames.set(surface, count + 1);
  }

  /** Puts planes in their places, and returns the quads with a hole for each one that is ready to be seen. */
  place(quads: readonly Quad[], { withVideos }: { withVideos: boolean }): Quad[] {
    const pixelRatio = devicePixelRatio;
    const placed: PictureQuad[] = [];
    /** Those that are seen through a hole. The others' textures still stand in. */
    const seen: PictureQuad[] = [];
    const pages: HTMLIFrameElement[] = [];
    const result = quads.flatMap((quad, index): Quad | [] => {
      if (quad.type !== 'picture') return quad;
      const { source } = quad.surface;
      const zIndex = index - quads.length;
      if (source instanceof HTMLIFrameElement) {
        // An element can be in only one place.
        if (pages.includes(source)) return [];
        showPage(quad, source, seen, zIndex, pixelRatio);
        pages.push(source);
        placed.push(quad);
        seen.push(quad);
        return holeFor(quad);
      }
      if (!withVideos || !(source instanceof HTMLVideoElement) || !canBePlane(quad, placed)) return quad;
      placed.push(quad);
      this.#showVideo(quad, source, zIndex, pixelRatio);
      if ((this.#shownFrames.get(quad.surface) ?? 0) < FRAMES_TO_SETTLE) return quad;
      seen.push(quad);
      return holeFor(quad);
    });

    for (const page of this.#shownPages) {
      if (pages.includes(page)) continue;
      page.style.opacity = String(WAITING_OPACITY);
      page.inert = true;
    }
    this.#shownPages = pages;
    this.#placed = placed;
    for (const surface of this.#shownFrames.keys()) {
      if (placed.some((quad) => quad.surface === surface)) continue;
      this.#shownFrames.delete(surface);
      // Hidden and not removed, which would pause it.
      if (surface.source instanceof HTMLVideoElement) surface.source.style.visibility = 'hidden';
    }
    return result;
  }

  /** Draws what lies beneath the canvas, in device pixels. A browser lets nothing read a web page, so that is grey. */
  drawOn(context: CanvasRenderingContext2D): void {
    for (const { surface, box, rect } of this.#placed) {
      context.save();
      context.beginPath();
      context.rect(rect.x, rect.y, rect.width, rect.height);
      context.clip();
      context.fillStyle = 'gray';
      if (surface.source instanceof HTMLVideoElement)
        context.drawImage(surface.source, box.x, box.y, box.width, box.height);
      else context.fill();
      context.restore();
    }
  }

  #showVideo(quad: PictureQuad, video: HTMLVideoElement, zIndex: number, pixelRatio: number): void {
    const { surface, box } = quad;
    if (video.parentNode !== this.#parent) {
      this.#parent.append(video);
      onRelease(surface.released, () => video.remove());
    }
    if (!this.#shownFrames.has(surface)) this.#shownFrames.set(surface, 0);

    const px = (devicePixels: number) => `${devicePixels / pixelRatio}px`;
    Object.assign(video.style, {
      position: 'absolute',
      left: px(box.x),
      top: px(box.y),
      width: px(box.width),
      height: px(box.height),
      maxWidth: 'none',
      objectFit: 'fill',
      clipPath: insetOf(quad),
      visibility: 'visible',
      pointerEvents: 'none',
      zIndex,
    });
  }
}

/** A page is laid out in the layout's pixels, and then scaled as the layout is. */
function showPage(
  quad: PictureQuad,
  page: HTMLIFrameElement,
  beneath: readonly PictureQuad[],
  zIndex: number,
  pixelRatio: number,
): void {
  const { box, rect, mask, opacity } = quad;
  const [width, height] = [Number(page.width), Number(page.height)];
  const [scaleX, scaleY] = [box.width / width, box.height / height];
  const matrix = [scaleX, 0, 0, scaleY, box.x, box.y].map((value) => value / pixelRatio);

  // The hole blends and masks it against the canvas. Against another plane, it has to do that itself.
  const isOverPlane = beneath.some((plane) => intersection(plane.rect, rect));
  let clipPath = insetOf(quad);
  if (isOverPlane && mask) {
    const { frame, polygons } = mask;
    const onPage = ({ x, y }: Point) =>
      `${(frame.x + x * frame.width - box.x) / scaleX},${(frame.y + y * frame.height - box.y) / scaleY}`;
    clipPath = `path("${polygons.map((polygon) => `M${polygon.map(onPage).join(' ')}Z`).join('')}")`;
  }
  Object.assign(page.style, {
    transform: `matrix(${matrix.join()})`,
    opacity: isOverPlane ? opacity : 1,
    clipPath,
    zIndex,
  });
  page.inert = !takesOwnInput(quad);
}

function holeFor({ rect, opacity, mask, sensitivity }: PictureQuad): Hole {
  return { type: 'hole', rect, opacity, mask, sensitivity };
}

/** The `clip-path` that leaves what is seen of an element. */
function insetOf({ box, rect }: PictureQuad): string {
  const [left, top] = [(rect.x - box.x) / box.width, (rect.y - box.y) / box.height];
  const insets = [top, 1 - rect.width / box.width - left, 1 - rect.height / box.height - top, left];
  return insets.some((inset) => inset > 0) ? `inset(${insets.map((inset) => `${inset * 100}%`).join(' ')})` : '';
}

/** A partly erased canvas blends a plane with what was painted beneath it, but not with another plane. */
function canBePlane({ surface, rect, opacity, mask }: PictureQuad, beneath: readonly PictureQuad[]): boolean {
  const hidesAll = opacity === 1 && !mask;
  return (
    surface.isOpaque &&
    beneath.every((plane) => plane.surface !== surface && (hidesAll || !intersection(plane.rect, rect)))
  );
}
