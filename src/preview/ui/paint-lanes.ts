// Paints the clips that are in sight. The cost follows the canvas's pixels, however many clips there are.

import { type Clip, firstAfter, transitionsOf } from '../../analysis/lanes.ts';
import { nameOf } from '../../analysis/names.ts';
import type { Size } from '../../scene/types.ts';
import type { Media } from '../../smil/document.ts';
import type { VisibleRange } from '../timeline-viewport.ts';

export const ROW_PX = 34;
const INSET_PX = 3;
const CLIP_PX = ROW_PX - 2 * INSET_PX;
/** Clips narrower than this are merged into one band. */
const BAND_PX = 3;
/** Clips narrower than this get no label, ramps or hatching. */
const DETAILS_PX = 10;
const SELECTED_COLOR = '#f2b24c';

interface LanePicture {
  readonly rows: readonly { readonly clips: readonly Clip[]; readonly hue: number }[];
  readonly size: Size;
  readonly view: VisibleRange;
  readonly scrollPx: number;
  readonly selectedOrder: number | undefined;
  thumbnailOf(element: Media): HTMLCanvasElement | undefined;
}

/** What painting one row needs. The context's origin is the top left of that row's clips. */
interface RowPainter extends LanePicture {
  readonly context: CanvasRenderingContext2D;
  readonly hue: number;
  /** Clamped to just outside the canvas, so that a clip of any length has small coordinates. */
  xOf(ms: number): number;
}

export function paintLanes(canvas: HTMLCanvasElement, picture: LanePicture): void {
  const { rows, size, view, scrollPx } = picture;
  const context = canvas.getContext('2d');
  if (!context || size.width === 0) return;
  const [width, height] = [Math.round(size.width * devicePixelRatio), Math.round(size.height * devicePixelRatio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.reset();
  context.font = `500 11.5px ${getComputedStyle(canvas).fontFamily}`;
  context.textBaseline = 'middle';

  const xOf = (ms: number) => Math.min(size.width + 8, Math.max(-8, ((ms - view.fromMs) / view.spanMs) * size.width));
  const first = Math.max(0, Math.floor(scrollPx / ROW_PX));
  for (const [index, { clips, hue }] of rows.slice(first, first + Math.ceil(size.height / ROW_PX) + 1).entries()) {
    const topPx = (first + index) * ROW_PX - scrollPx + INSET_PX;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, topPx * devicePixelRatio);
    paintRow(clips, { ...picture, context, hue, xOf });
  }
}

function paintRow(clips: readonly Clip[], painter: RowPainter): void {
  const { context, view, size, hue, xOf, selectedOrder } = painter;
  const bandMs = (BAND_PX * view.spanMs) / size.width;
  const chosen: Clip[] = [];
  for (let index = firstAfter(clips, view.fromMs); index < clips.length; index++) {
    const clip = clips[index] as Clip;
    if (clip.beginMs > view.fromMs + view.spanMs) break;
    if (clip.element.order === selectedOrder) chosen.push(clip);
    if (clip.endMs - clip.beginMs >= bandMs) {
      paintClip(clip, clips[index + 1], painter);
      continue;
    }
    index = Math.max(index, firstAfter(clips, clip.beginMs + bandMs) - 1);
    const [left, right] = [Math.floor(xOf(clip.beginMs)), Math.ceil(xOf((clips[index] ?? clip).endMs))];
    context.fillStyle = `oklch(0.42 0.07 ${hue})`;
    context.fillRect(left, 0, Math.max(1, right - left), CLIP_PX);
  }

  context.strokeStyle = SELECTED_COLOR;
  context.lineWidth = 2;
  for (const { beginMs, endMs } of chosen.filter((clip) => clip.endMs - clip.beginMs >= bandMs)) {
    context.beginPath();
    context.roundRect(xOf(beginMs) + 1, 0, Math.max(1, xOf(endMs) - xOf(beginMs) - 3), CLIP_PX, 4);
    context.stroke();
  }
}

function paintClip(clip: Clip, next: Clip | undefined, painter: RowPainter): void {
  const { context, hue, xOf } = painter;
  const { inMs, outMs } = transitionsOf(clip);
  const [left, right] = [Math.round(xOf(clip.beginMs)), Math.round(xOf(clip.endMs)) - 1];
  context.fillStyle = `oklch(0.46 0.075 ${hue})`;
  // The clip before may be held beneath this one.
  context.clearRect(left - 1, 0, 1, CLIP_PX);
  if (right - left < DETAILS_PX) {
    context.fillRect(left, 0, right - left, CLIP_PX);
    return;
  }

  context.save();
  context.beginPath();
  context.roundRect(left, 0, right - left, CLIP_PX, 4);
  context.clip();
  context.fillRect(left, 0, right - left, CLIP_PX);
  for (const { state, beginMs, endMs } of clip.standstills) paintHoldOrPause(state, xOf(beginMs), xOf(endMs), painter);
  const [inPx, outPx] = [xOf(clip.beginMs + inMs), xOf(clip.endMs - outMs)];
  if (inMs > 0) paintRamp(left, inPx, context);
  if (outMs > 0) paintRamp(right, outPx, context);

  const untilPx = Math.min(outPx, next ? xOf(next.beginMs) : Infinity);
  paintLabel(clip.element, Math.max(0, inPx) + 3, untilPx - 4, painter);
  context.restore();
}

function paintHoldOrPause(state: 'paused' | 'frozen', left: number, right: number, { context, hue }: RowPainter): void {
  if (right - left < 1) return;
  context.fillStyle = state === 'paused' ? '#1d2028' : `oklch(0.34 0.05 ${hue})`;
  context.fillRect(left, 0, right - left, CLIP_PX);
  context.save();
  context.beginPath();
  context.rect(left, 0, right - left, CLIP_PX);
  context.clip();
  context.beginPath();
  // A pause has upright bars, like the pause symbol, and a hold is hatched.
  const slantPx = state === 'paused' ? 0 : CLIP_PX;
  for (let x = Math.round(left) - slantPx + 2; x < right; x += state === 'paused' ? 6 : 8) {
    context.moveTo(x, CLIP_PX);
    context.lineTo(x + slantPx, 0);
  }
  context.strokeStyle = `oklch(0.4 0.06 ${hue})`;
  context.lineWidth = 2;
  context.stroke();
  context.restore();
}

/** A transition, as a line that rises from where the clip is invisible to where it is fully shown. */
function paintRamp(unseenPx: number, wholePx: number, context: CanvasRenderingContext2D): void {
  context.beginPath();
  context.moveTo(unseenPx, CLIP_PX);
  context.lineTo(wholePx, 0);
  context.strokeStyle = '#fff9';
  context.lineWidth = 1;
  context.stroke();
  context.lineTo(unseenPx, 0);
  context.fillStyle = '#0008';
  context.fill();
}

function paintLabel(element: Media, leftPx: number, rightPx: number, { context, thumbnailOf }: RowPainter): void {
  const heightPx = CLIP_PX - 6;
  if (rightPx - leftPx < heightPx) return;
  context.beginPath();
  context.rect(leftPx, 0, rightPx - leftPx, CLIP_PX);
  context.clip();
  const thumbnail = thumbnailOf(element);
  const widthPx = thumbnail ? (thumbnail.width * heightPx) / thumbnail.height : -3;
  if (thumbnail) context.drawImage(thumbnail, leftPx, 3, widthPx, heightPx);
  context.fillStyle = '#f1f3f8';
  const textPx = leftPx + widthPx + 6;
  context.fillText(shortened(nameOf(element), rightPx - textPx, context), textPx, CLIP_PX / 2 + 1);
}

function shortened(text: string, roomPx: number, context: CanvasRenderingContext2D): string {
  const { width } = context.measureText(text);
  if (width <= roomPx) return text;
  const stem = text.replace(/\.\w{2,4}$/, '');
  if (stem !== text && context.measureText(stem).width <= roomPx) return stem;
  const letters = Math.floor((text.length * (roomPx - 12)) / width);
  if (letters < 4) return '';
  // Files in one folder tend to differ in how their names end.
  return stem === text ? `${text.slice(0, letters)}…` : `…${stem.slice(-letters)}`;
}
