import type { Point, Rect, Rotation, Size } from '../scene/types.ts';

/** `meet` scales the layout evenly and centres it; `fill` stretches it. */
export type Scale = 'meet' | 'fill';

/** How a screen shows a layout. */
export interface ViewSettings {
  readonly scale: Scale;
  /** In degrees, clockwise. */
  readonly rotate?: Rotation | undefined;
  /** The part of the layout that it shows, if not all. */
  readonly crop?: Rect | undefined;
}

/** Allows for floating-point error, so that 100.00000000000001 is not rounded up. */
const EPSILON = 1e-6;

/** Maps the layout's pixels to the device's. Every edge lands on a whole pixel, so both renderers draw the same. */
export class Viewport {
  /** The part of the device's screen that the layout covers. */
  readonly bounds: Rect;
  readonly #scaleX: number;
  readonly #scaleY: number;
  readonly #left: number;
  readonly #top: number;

  constructor(layout: Size, device: Size, { scale, crop }: ViewSettings) {
    const whole = { x: 0, y: 0, width: layout.width, height: layout.height };
    const shown = crop ?? whole;
    const [fillX, fillY] = [device.width / shown.width, device.height / shown.height];
    this.#scaleX = scale === 'fill' ? fillX : Math.min(fillX, fillY);
    this.#scaleY = scale === 'fill' ? fillY : this.#scaleX;
    this.#left = (device.width - shown.width * this.#scaleX) / 2 - shown.x * this.#scaleX;
    this.#top = (device.height - shown.height * this.#scaleY) / 2 - shown.y * this.#scaleY;
    this.bounds = this.rectOf(intersection(shown, whole) ?? { ...shown, width: 0, height: 0 });
  }

  pointOf({ x, y }: Point): Point {
    return { x: this.#left + x * this.#scaleX, y: this.#top + y * this.#scaleY };
  }

  layoutPointOf({ x, y }: Point): Point {
    return { x: (x - this.#left) / this.#scaleX, y: (y - this.#top) / this.#scaleY };
  }

  rectOf(rect: Rect): Rect {
    return toPixels(this.exactRectOf(rect));
  }

  /** Like `rectOf`, without rounding to whole pixels. */
  exactRectOf({ x, y, width, height }: Rect): Rect {
    const [scaleX, scaleY] = [this.#scaleX, this.#scaleY];
    return { x: this.#left + x * scaleX, y: this.#top + y * scaleY, width: width * scaleX, height: height * scaleY };
  }

  /** The smallest size that covers `rectOf` wherever the box lies. A picture decoded at this size needs no scaling. */
  sizeOf({ width, height }: Size): Size {
    return {
      width: Math.max(1, Math.ceil(width * this.#scaleX - EPSILON)),
      height: Math.max(1, Math.ceil(height * this.#scaleY - EPSILON)),
    };
  }
}

/** Rounds so that two sums that should both give 310.5 land on the same pixel. */
export function toPixel(edge: number): number {
  return Math.round(edge + EPSILON);
}

/** Rounds edges rather than sizes, so that neighbours leave no seam. */
export function toPixels({ x, y, width, height }: Rect): Rect {
  const [left, top] = [toPixel(x), toPixel(y)];
  return { x: left, y: top, width: toPixel(x + width) - left, height: toPixel(y + height) - top };
}

export function contains({ x, y, width, height }: Rect, point: Point): boolean {
  return point.x >= x && point.x < x + width && point.y >= y && point.y < y + height;
}

/** Converts a point from fractions of a rectangle to the rectangle's own units. */
export function pointIn({ x, y, width, height }: Rect, fractions: Point): Point {
  return { x: x + fractions.x * width, y: y + fractions.y * height };
}

export function cornersOf({ x, y, width, height }: Rect): Point[] {
  const [right, bottom] = [x + width, y + height];
  return [
    { x, y },
    { x: right, y },
    { x: right, y: bottom },
    { x, y: bottom },
  ];
}

/** Undefined where they do not overlap. */
export function intersection(a: Rect, b: Rect): Rect | undefined {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function encloses(outer: Rect, inner: Rect): boolean {
  const fitsAcross = inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width;
  return fitsAcross && inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}
