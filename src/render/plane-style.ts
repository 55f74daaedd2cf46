// Sets the CSS that puts a plane where its quad is.

import type { Point } from '../scene/types.ts';
import { takesOwnInput } from './pointer-blockers.ts';
import type { PictureQuad } from './quads.ts';
import { intersection } from './viewport.ts';

export function placeElement({ style }: HTMLElement, quad: Pick<PictureQuad, 'box' | 'rect'>): void {
  const { x, y, width, height } = quad.box;
  const px = (devicePixels: number) => `${devicePixels / devicePixelRatio}px`;
  Object.assign(style, {
    position: 'absolute',
    left: px(x),
    top: px(y),
    width: px(width),
    height: px(height),
    maxWidth: 'none',
    objectFit: 'fill',
    clipPath: insetOf(quad),
    visibility: 'visible',
    pointerEvents: 'none',
  });
}

/** A page is laid out in the layout's pixels, and then scaled as the layout is. */
export function placePage(
  quad: PictureQuad,
  page: HTMLIFrameElement,
  beneath: readonly PictureQuad[],
  zIndex: number,
): void {
  const { box, rect, mask, opacity } = quad;
  const [width, height] = [Number(page.width), Number(page.height)];
  const [scaleX, scaleY] = [box.width / width, box.height / height];
  const matrix = [scaleX, 0, 0, scaleY, box.x, box.y].map((value) => value / devicePixelRatio);

  // The hole in the canvas fades and masks the page. Over another plane, the page's own style has to do that.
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

/** The `clip-path` that cuts an element down to its visible rectangle. */
function insetOf({ box, rect }: Pick<PictureQuad, 'box' | 'rect'>): string {
  const [left, top] = [(rect.x - box.x) / box.width, (rect.y - box.y) / box.height];
  const insets = [top, 1 - rect.width / box.width - left, 1 - rect.height / box.height - top, left];
  return insets.some((inset) => inset > 0) ? `inset(${insets.map((inset) => `${inset * 100}%`).join(' ')})` : '';
}
