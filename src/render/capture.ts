import type { Size } from '../scene/types.ts';
import type { Quad } from './quads.ts';
import { pointIn } from './viewport.ts';

/** Web pages are painted in this colour, since a browser does not let their pixels be read. */
const PAGE_COLOR = 'gray';

type Context2d = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/**
 * Paints a screenshot on a new canvas. Copying the screen's own canvas would miss the planes: the videos, tickers and
 * web pages that are shown as separate elements.
 */
export function captureOf(quads: readonly Quad[], { width, height }: Size, maxPx: number): HTMLCanvasElement {
  const scale = Math.min(1, maxPx / Math.max(width, height));
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  const context = canvas.getContext('2d', { alpha: false });
  if (!context) throw new Error('The browser could not create a canvas. It may be short of memory.');
  context.imageSmoothingQuality = 'high';
  context.scale(canvas.width / width, canvas.height / height);
  paintQuads(context, quads);
  return canvas;
}

export function paintQuads(context: Context2d, quads: readonly Quad[]): void {
  for (const quad of quads) {
    context.save();
    paint(context, quad);
    context.restore();
  }
}

function paint(context: Context2d, quad: Quad): void {
  const { rect, mask, opacity } = quad;
  context.globalAlpha = opacity;
  if (mask) {
    context.beginPath();
    for (const polygon of mask.polygons) {
      for (const [index, corner] of polygon.entries()) {
        const { x, y } = pointIn(mask.frame, corner);
        context[index === 0 ? 'moveTo' : 'lineTo'](x, y);
      }
    }
    context.clip();
  }
  context.beginPath();
  context.rect(rect.x, rect.y, rect.width, rect.height);
  if (quad.type === 'picture' && !(quad.surface.source instanceof HTMLIFrameElement)) {
    context.clip();
    context.drawImage(quad.surface.source, quad.box.x, quad.box.y, quad.box.width, quad.box.height);
  } else {
    context.fillStyle = quad.type === 'color' ? `#${quad.rgb.toString(16).padStart(6, '0')}` : PAGE_COLOR;
    context.fill();
  }
}
