import type { Alignment, Length, Placement } from '../smil/document.ts';
import type { Point, Rect, Size } from './types.ts';

/** Where a region or a sub-region lies in its parent. If both edges and the size are given, the far edge is ignored. */
export function placeIn(parent: Rect, { left, top, right, bottom, width, height }: Placement): Rect {
  if (!(left ?? top ?? right ?? bottom ?? width ?? height)) return parent;
  const [x, across] = resolveAxis(parent.width, left, width, right);
  const [y, down] = resolveAxis(parent.height, top, height, bottom);
  return { x: parent.x + x, y: parent.y + y, width: across, height: down };
}

function resolveAxis(parentPx: number, near?: Length, extent?: Length, far?: Length): [start: number, extent: number] {
  const px = (length: Length | undefined) =>
    length?.unit === '%' ? (length.value * parentPx) / 100 : (length?.value ?? 0);
  if (!extent) return [px(near), Math.max(0, parentPx - px(near) - px(far))];
  return [far && !near ? parentPx - px(far) - px(extent) : px(near), px(extent)];
}

/** Root-layout pixels per pixel of a nested playlist, horizontally and vertically. */
export type Zoom = Point;

export const NO_ZOOM: Zoom = { x: 1, y: 1 };

export function zoomedSize({ width, height }: Size, { x, y }: Zoom): Size {
  return { width: width * x, height: height * y };
}

export function unzoomedSize({ width, height }: Size, { x, y }: Zoom): Size {
  return { width: width / x, height: height / y };
}

/** Converts a placement's lengths to the root-layout's pixels. */
export function zoomed(placement: Placement, zoom: Zoom): Placement {
  if (zoom === NO_ZOOM) return placement;
  const times = (length: Length | undefined, factor: number) =>
    length?.unit === 'px' ? { ...length, value: length.value * factor } : length;
  return {
    ...placement,
    left: times(placement.left, zoom.x),
    top: times(placement.top, zoom.y),
    right: times(placement.right, zoom.x),
    bottom: times(placement.bottom, zoom.y),
    width: times(placement.width, zoom.x),
    height: times(placement.height, zoom.y),
    regPoint: placement.regPoint && zoomed(placement.regPoint, zoom),
  };
}

const ZERO: Length = { value: 0, unit: 'px' };
const TOP_LEFT: Alignment = { x: 0, y: 0 };

/** The box of a picture of a given size in an area, before any clipping. It is scaled about its registration point. */
export function fitInto(area: Rect, picture: Size, { fit = 'hidden', regPoint, regAlign = TOP_LEFT }: Placement): Rect {
  const point = regPoint
    ? placeIn(area, {
        left: regPoint.left,
        top: regPoint.top,
        right: regPoint.right,
        bottom: regPoint.bottom,
        width: ZERO,
        height: ZERO,
      })
    : area;
  const widths = edgeTouchingSizes(point.x - area.x, area.width, regAlign.x);
  const heights = edgeTouchingSizes(point.y - area.y, area.height, regAlign.y);
  let [width, height] = [Math.min(...widths), Math.min(...heights)];
  if (fit !== 'fill') {
    const meet = Math.min(width / picture.width, height / picture.height);
    const slice = Math.max(Math.max(...widths) / picture.width, Math.max(...heights) / picture.height);
    const scale = { hidden: 1, scroll: 1, meet, meetBest: Math.min(1, meet), slice }[fit];
    [width, height] = [picture.width * scale, picture.height * scale];
  }
  return { x: point.x - width * regAlign.x, y: point.y - height * regAlign.y, width, height };
}

/** The sizes at which a picture that is aligned to a point touches each edge that it can grow towards. */
function edgeTouchingSizes(pointPx: number, areaPx: number, alignFraction: number): number[] {
  const near = Math.max(0, pointPx) / alignFraction;
  const far = Math.max(0, areaPx - pointPx) / (1 - alignFraction);
  return alignFraction === 0 ? [far] : alignFraction === 1 ? [near] : [near, far];
}

export function intersect(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x),
    height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y),
  };
}

export function fractionsOf(point: Point, { x, y, width, height }: Rect): Point {
  return { x: (point.x - x) / width, y: (point.y - y) / height };
}

export function pointIn({ x, y, width, height }: Rect, fractions: Point): Point {
  return { x: x + fractions.x * width, y: y + fractions.y * height };
}
