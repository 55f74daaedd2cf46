import type { Point, Rect } from '../scene/types.ts';
import { stripsOf } from './alpha.ts';
import type { Mask, PictureQuad, Quad } from './quads.ts';
import { cornersOf, intersection, pointIn } from './viewport.ts';

/**
 * A frame takes the pointer for itself, and the canvas over it lets the pointer through. So wherever something that
 * takes touches is painted over a web page, an invisible element of that shape stands in its place in the stacking order.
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
      const shapes = isPage ? shapesKeptFrom(quad, isOverPage) : isOverPage ? [shapeOf(quad)] : [];
      if (isPage) pages.push(quad);
      for (const shape of shapes) if (shape) this.#put(count++, quad.rect, shape, index - quads.length);
    }
    for (const spare of this.#elements.splice(count)) spare.remove();
  }

  #put(slot: number, { x, y, width, height }: Rect, { rule, polygons }: Shape, zIndex: number): void {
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
interface Shape {
  readonly rule: 'nonzero' | 'evenodd';
  readonly polygons: readonly (readonly Point[])[];
}

export function takesOwnInput(quad: Quad): quad is PictureQuad {
  const isPage = quad.type === 'picture' && quad.surface.source instanceof HTMLIFrameElement;
  return isPage && quad.opacity >= quad.sensitivity && !quad.blocksInput;
}

/** Undefined where it lets every touch through. */
function shapeOf(quad: Quad): Shape | undefined {
  const { rect, mask, opacity, sensitivity } = quad;
  if (opacity < sensitivity) return undefined;
  if (mask) return { rule: 'nonzero', polygons: polygonsOf(mask) };
  if (quad.type !== 'picture' || sensitivity === 0) return { rule: 'nonzero', polygons: [cornersOf(rect)] };
  const strips = stripsOf(quad.surface, sensitivity / opacity).map(cornersOf);
  return strips.length > 0
    ? { rule: 'nonzero', polygons: polygonsOf({ frame: quad.box, polygons: strips }) }
    : undefined;
}

/** A page's `area`s are the playlist's, and so is what a wipe has not yet uncovered, unless the page clips itself. */
function shapesKeptFrom({ rect, box, mask, hotspots = [] }: PictureQuad, clipsItself: boolean): Shape[] {
  const shapes = hotspots.map(
    (spot): Shape => ({ rule: 'evenodd', polygons: polygonsOf({ frame: box, polygons: [spot] }) }),
  );
  if (mask && !clipsItself) shapes.push({ rule: 'evenodd', polygons: [cornersOf(rect), ...polygonsOf(mask)] });
  return shapes;
}

function polygonsOf({ frame, polygons }: Mask): Point[][] {
  return polygons.map((polygon) => polygon.map((point) => pointIn(frame, point)));
}
