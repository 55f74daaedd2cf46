import type { Size } from '../scene/types.ts';
import type { Quad } from './quads.ts';
import { pointIn } from './viewport.ts';

/** A browser lets nothing read a web page. */
const PAGE_COLOR = 'gray';

/** Paints a copy of the picture afresh, since the screen's own is spread over a canvas and planes. */
export function captureOf(quads: readonly Quad[], { width, height }: Size, maxPx: number): HTMLCanvasElement {
  const scale = Math.min(1, maxPx / Math.max(width, height));
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  const context = canvas.getContext('2d', { alpha: false });
  if (!context) throw new Error('The browser has no canvas to spare');
  context.imageSmoothingQuality = 'high';
  context.scale(canvas.width / width, canvas.height / height);
  for (const quad of quads) {
    context.save();
    paint(context, quad);
    context.restore();
  }
  return canvas;
}

function paint(context: CanvasRenderingContext2D, quad: Quad): void {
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
