import type { Point, Rect } from '../scene/types.ts';
import { stripsOf } from './alpha.ts';
import type { Mask, PictureQuad, Quad } from './quads.ts';
import { cornersOf, intersection, pointIn } from './viewport.ts';

/**
 * Keeps pointer events from reaching a web page where something is painted over it. The canvas lets all events through,
 * so an invisible element of the same shape is put at that place in the stacking order.
 */
export class PointerBlockers {
  readonly #parent: HTMLElement;
  readonly #elements: HTMLElement[] = [];

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  place(quads: readonly Quad[]): void {
    const pages: PictureQuad[] = [];
    let count = 0;
    for (const [index, quad] of quads.entries()) {
      const isOverPage = pages.some((page) => intersection(page.rect, quad.rect));
      const isPage = takesOwnInput(quad) && !pages.some(({ surface }) => surface === quad.surface);
      const shapes = isPage ? blockedShapesOf(quad, isOverPage) : isOverPage ? [shapeOf(quad)] : [];
      if (isPage) pages.push(quad);
      for (const shape of shapes) if (shape) this.#put(count++, quad.rect, shape, index - quads.length);
    }
    for (const spare of this.#elements.splice(count)) spare.remove();
  }

  #put(slot: number, { x, y, width, height }: Rect, { rule, polygons }: BlockerShape, zIndex: number): void {
    const element = this.#elements[slot] ?? this.#parent.appendChild(document.createElement('div'));
    this.#elements[slot] = element;
    const ratio = devicePixelRatio;
    const corner = (point: Point) => `${(point.x - x) / ratio},${(point.y - y) / ratio}`;
    Object.assign(element.style, {
      position: 'absolute',
      left: `${x / ratio}px`,
      top: `${y / ratio}px`,
      width: `${width / ratio}px`,
      height: `${height / ratio}px`,
      clipPath: `path(${rule}, "${polygons.map((polygon) => `M${polygon.map(corner).join(' ')}Z`).join('')}")`,
      zIndex,
    });
  }
}

/** In device pixels. */
interface BlockerShape {
  readonly rule: 'nonzero' | 'evenodd';
  readonly polygons: readonly (readonly Point[])[];
}

/** Whether it is a web page that receives touches itself. */
export function takesOwnInput(quad: Quad): quad is PictureQuad {
  const isPage = quad.type === 'picture' && quad.surface.source instanceof HTMLIFrameElement;
  return isPage && quad.opacity >= quad.sensitivity && !quad.blocksInput;
}

/** The shape in which a quad takes touches. Undefined if it lets them all through. */
function shapeOf(quad: Quad): BlockerShape | undefined {
  const { rect, mask, opacity, sensitivity } = quad;
  if (opacity < sensitivity) return undefined;
  if (mask) return { rule: 'nonzero', polygons: polygonsOf(mask) };
  if (quad.type !== 'picture' || sensitivity === 0) return { rule: 'nonzero', polygons: [cornersOf(rect)] };
  const strips = stripsOf(quad.surface, sensitivity / opacity).map(cornersOf);
  return strips.length > 0
    ? { rule: 'nonzero', polygons: polygonsOf({ frame: quad.box, polygons: strips }) }
    : undefined;
}

/**
 * The parts of a page whose touches go to the playlist: its `area` elements, and what a wipe has not yet uncovered,
 * unless the page is clipped to the wipe already.
 */
function blockedShapesOf({ rect, box, mask, hotspots = [] }: PictureQuad, clipsItself: boolean): BlockerShape[] {
  const shapes = hotspots.map(
    (spot): BlockerShape => ({ rule: 'evenodd', polygons: polygonsOf({ frame: box, polygons: [spot] }) }),
  );
  if (mask && !clipsItself) shapes.push({ rule: 'evenodd', polygons: [cornersOf(rect), ...polygonsOf(mask)] });
  return shapes;
}

function polygonsOf({ frame, polygons }: Mask): Point[][] {
  return polygons.map((polygon) => polygon.map((point) => pointIn(frame, point)));
}
