import type { Point, Size } from '../scene/types.ts';
import { OVER_PICTURE_Z } from './root-element.ts';

const SVG = 'http://www.w3.org/2000/svg';
/** White on black, so that it shows on any picture. Widths are in thousandths of the screen's shorter side. */
const STROKES = [
  { color: '#000', width: 11, minPx: 7 },
  { color: '#fff', width: 5, minPx: 3 },
];

/** Outlines the item that has the keyboard's focus. It is an SVG over the canvas, so moving it needs no repaint. */
export class FocusRing {
  readonly #parent: HTMLElement;
  readonly #element = document.createElementNS(SVG, 'svg');
  #drawn: string | undefined;

  constructor(parent: HTMLElement) {
    this.#parent = parent;
    this.#element.style.cssText = `position: absolute; left: 0; top: 0; width: 100%; height: 100%; z-index: ${OVER_PICTURE_Z};
      fill: none; stroke-linejoin: round; pointer-events: none`;
  }

  /** The outline and the screen's size are in device pixels. */
  show(outline: readonly Point[] | undefined, { width, height }: Size): void {
    const points = outline?.map(({ x, y }) => `${x},${y}`).join(' ');
    if (points === this.#drawn) return;
    this.#drawn = points;
    if (!points) return this.#element.remove();

    const rings = STROKES.map((stroke) => {
      const ring = document.createElementNS(SVG, 'polygon');
      ring.setAttribute('points', points);
      ring.style.stroke = stroke.color;
      ring.style.strokeWidth = `${Math.max(stroke.minPx, (stroke.width * Math.min(width, height)) / 1000)}`;
      return ring;
    });
    this.#element.setAttribute('viewBox', `0 0 ${width} ${height}`);
    this.#element.replaceChildren(...rings);
    this.#parent.append(this.#element);
  }
}
