// Animated GIF, APNG and WebP. An `<img>` would keep a time of its own, and `ImageDecoder` needs a secure context.

import { readReel } from '../probe/animation/animation.ts';
import type { Patch, Reel } from '../probe/animation/reel.ts';
import type { Size } from '../scene/types.ts';
import { Flipbook } from './flipbook.ts';
import { type Load, type Medium, onRelease } from './medium.ts';

/** An animation that fits in this, 32 MB, is decoded only once. Any other is decoded as it goes. */
const MAX_KEPT_PIXELS = 8e6;
const MAX_KEPT_FRAMES = 250;

export async function loadAnimated(load: Load, onScreen: Size): Promise<Medium> {
  const reel = await readReel(load.blob, load.facts.mimeType);
  if (!reel) throw new Error('it has no frames');
  // Enlarging each frame would cost more than drawing it enlarged.
  const size = { width: Math.min(reel.width, onScreen.width), height: Math.min(reel.height, onScreen.height) };
  const easel = new Easel(reel, load.released);

  const beginsMs: number[] = [];
  let lengthMs = 0;
  for (const { durationMs } of reel.frames) {
    beginsMs.push(lengthMs);
    lengthMs += durationMs;
  }
  return Flipbook.open(
    {
      beginsMs,
      lengthMs,
      plays: load.cue.mediaRepeat === 'strip' ? 1 : reel.plays,
      areFew: beginsMs.length <= Math.min(MAX_KEPT_FRAMES, MAX_KEPT_PIXELS / (size.width * size.height)),
      draw: (index) => easel.frameAt(index, size),
    },
    load,
  );
}

/** One canvas on which the patches are painted in turn, so memory does not grow with their number. */
class Easel {
  readonly #reel: Reel;
  readonly #released: AbortSignal;
  readonly #context: OffscreenCanvasRenderingContext2D;
  /** The frame that the canvas holds, and what its patch covered if that is to be restored. */
  #last: { readonly index: number; readonly patch: Patch; readonly covered: ImageData | undefined } | undefined;

  constructor(reel: Reel, released: AbortSignal) {
    const canvas = new OffscreenCanvas(reel.width, reel.height);
    const context = canvas.getContext('2d');
    if (!context) throw new Error('there is no canvas to draw it on');
    this.#reel = reel;
    this.#released = released;
    this.#context = context;
    // Its pixels would otherwise wait for the garbage collector.
    onRelease(released, () => Object.assign(canvas, { width: 0, height: 0 }));
  }

  async frameAt(index: number, { width, height }: Size): Promise<ImageBitmap> {
    const { frames } = this.#reel;
    const next = this.#last && this.#last.index <= index ? this.#last.index + 1 : 0;
    let from = Math.max(index, next);
    while (from > next && !this.#standsAlone(from)) from--;
    if (from > next || next === 0) this.#wipe();

    for (const [offset, patch] of frames.slice(from, index + 1).entries()) await this.#paint(patch, from + offset);
    return createImageBitmap(this.#context.canvas, { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' });
  }

  /** Neither this frame nor any after it depends on those before it. */
  #standsAlone(index: number): boolean {
    const { frames, width, height } = this.#reel;
    const isWhole = (patch: Patch) => patch.x + patch.y === 0 && patch.width >= width && patch.height >= height;
    const [before, patch] = [frames[index - 1], frames[index]];
    if (before?.disposal === 'clear' && isWhole(before)) return true;
    return patch !== undefined && isWhole(patch) && !patch.blends && patch.disposal !== 'restore';
  }

  #wipe(): void {
    this.#context.clearRect(0, 0, this.#reel.width, this.#reel.height);
    this.#last = undefined;
  }

  async #paint(patch: Patch, index: number): Promise<void> {
    this.#released.throwIfAborted();
    const bitmap = await createImageBitmap(new Blob(patch.still()));
    const context = this.#context;
    const clear = ({ x, y, width, height }: Patch) => context.clearRect(x, y, width, height);

    const last = this.#last;
    if (last?.covered) context.putImageData(last.covered, last.patch.x, last.patch.y);
    else if (last?.patch.disposal === 'clear') clear(last.patch);

    const { x, y, width, height, disposal } = patch;
    this.#last = {
      index,
      patch,
      covered: disposal === 'restore' ? context.getImageData(x, y, width, height) : undefined,
    };
    if (!patch.blends) clear(patch);
    context.drawImage(bitmap, x, y);
    bitmap.close();
  }
}
