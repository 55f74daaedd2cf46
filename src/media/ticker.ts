import type { Size, Ticker } from '../scene/types.ts';
import type { Font } from './font.ts';
import { type Medium, onRelease, type Surface } from './medium.ts';
import { cssColorOf, fontOf } from './text-css.ts';
import { TickerLayout } from './ticker-layout.ts';

/** The default font size, as a fraction of the ticker's height. */
const DEFAULT_SIZE_FRACTION = 0.6;
/** Two pieces are on the screen, two are about to be, and the renderer may still hold two old ones. */
const PIECES_KEPT = 6;

/**
 * Loads a ticker: a background with messages scrolling across it. The text is cut into pieces as wide as the ticker,
 * each drawn once as it comes into view, so that neither memory nor the work of a frame grows with its length.
 */
export async function loadTicker(
  ticker: Ticker,
  font: Font | undefined,
  box: Size,
  size: Size,
  released: AbortSignal,
): Promise<Medium> {
  const { fontStyle, messages, gapPx, pxPerSecond, gradient } = ticker;
  const canvas = new OffscreenCanvas(size.width, size.height);
  const context = canvas.getContext('2d');
  if (!context) throw new Error('the browser could not create a canvas for it, and may be short of memory');

  function surfaceOf(lifetime: AbortSignal): Surface {
    const source = canvas.transferToImageBitmap();
    onRelease(lifetime, () => source.close());
    return { source, isOpaque: false, released: lifetime };
  }

  if (gradient) paintGradient(context, gradient, size);
  const background = surfaceOf(released);

  const sizePx = fontStyle.sizePx ?? box.height * DEFAULT_SIZE_FRACTION;
  const [scaleX, scaleY] = [size.width / box.width, size.height / box.height];
  if (font) {
    document.fonts.add(font.face);
    onRelease(released, () => document.fonts.delete(font.face));
  }
  context.font = fontOf(fontStyle, sizePx, font);
  context.fillStyle = cssColorOf(fontStyle.color);
  context.textAlign = 'left';
  context.textRendering = 'geometricPrecision';
  const { fontBoundingBoxAscent, fontBoundingBoxDescent } = context.measureText('');
  const baselinePx = (box.height + fontBoundingBoxAscent - fontBoundingBoxDescent) / 2;
  const layout = new TickerLayout(messages, gapPx, (text) => context.measureText(text).width);

  const paintPiece = (index: number) => {
    const fromPx = index * box.width;
    context.setTransform(scaleX, 0, 0, scaleY, 0, 0);
    // The range is widened because a letter may reach outside its run.
    for (const { text, direction, leftPx } of layout.between(fromPx - sizePx, fromPx + box.width + sizePx)) {
      context.direction = direction;
      context.fillText(text, leftPx - fromPx, baselinePx);
    }
  };

  /** By index, the most recently used last. */
  const pieces = new Map<number, { surface: Surface; lifetime: AbortController }>();
  onRelease(released, () => {
    for (const { lifetime } of pieces.values()) lifetime.abort();
  });

  function pieceAt(index: number): Surface {
    let piece = pieces.get(index);
    if (!piece) {
      const lifetime = new AbortController();
      paintPiece(index);
      piece = { surface: surfaceOf(lifetime.signal), lifetime };
    }
    pieces.delete(index);
    pieces.set(index, piece);
    for (const [oldest, { lifetime }] of pieces) {
      if (pieces.size <= PIECES_KEPT) break;
      lifetime.abort();
      pieces.delete(oldest);
    }
    return piece.surface;
  }

  const piecesPerMs = pxPerSecond / 1000 / box.width;
  // The text starts just beyond the right edge.
  const positionAt = (mediaTimeMs: number) => mediaTimeMs * piecesPerMs - 1;
  return { surface: { ...background, scrolling: { piecesPerMs, positionAt, pieceAt } } };
}

/** Paints a gradient as CSS does: through the centre, and just long enough to reach the corners. */
function paintGradient(
  context: OffscreenCanvasRenderingContext2D,
  { stops, degrees }: NonNullable<Ticker['gradient']>,
  size: Size,
): void {
  const [centreX, centreY] = [size.width / 2, size.height / 2];
  const radians = (degrees * Math.PI) / 180;
  const [alongX, alongY] = [Math.sin(radians), -Math.cos(radians)];
  const reach = Math.abs(centreX * alongX) + Math.abs(centreY * alongY);
  const [toX, toY] = [alongX * reach, alongY * reach];
  const fill = context.createLinearGradient(centreX - toX, centreY - toY, centreX + toX, centreY + toY);
  for (const { offset, color } of stops) fill.addColorStop(offset, cssColorOf(color));
  context.fillStyle = fill;
  context.fillRect(0, 0, size.width, size.height);
}
