// Animated GIF, APNG and WebP. An `<img>` would keep a time of its own, and `ImageDecoder` needs a secure context.

import { readAnimation } from '../probe/animation/animation.ts';
import type { AnimatedImage, AnimationFrame } from '../probe/animation/frames.ts';
import type { Size } from '../scene/types.ts';
import { type FileLoadContext, type Medium, onRelease } from './medium.ts';
import { StillSequencePlayer } from './still-sequence.ts';

/** An animation that fits in this, 32 MB, is decoded only once. Any other is decoded as it goes. */
const MAX_KEPT_PIXELS = 8e6;
const MAX_KEPT_FRAMES = 250;

export async function loadAnimatedImage(load: FileLoadContext, onScreen: Size): Promise<Medium> {
  const animation = await readAnimation(load.blob, load.facts.mimeType);
  if (!animation) throw new Error('it has no frames');
  // Enlarging each frame would cost more than drawing it enlarged.
  const size = {
    width: Math.min(animation.width, onScreen.width),
    height: Math.min(animation.height, onScreen.height),
  };
  const canvas = new AnimationCanvas(animation, load.released);

  const beginsMs: number[] = [];
  let lengthMs = 0;
  for (const { durationMs } of animation.frames) {
    beginsMs.push(lengthMs);
    lengthMs += durationMs;
  }
  return StillSequencePlayer.open(
    {
      beginsMs,
      lengthMs,
      plays: load.cue.mediaRepeat === 'strip' ? 1 : animation.plays,
      fitsInMemory: beginsMs.length <= Math.min(MAX_KEPT_FRAMES, MAX_KEPT_PIXELS / (size.width * size.height)),
      draw: (index) => canvas.frameAt(index, size),
    },
    load,
  );
}

/** One canvas on which the patches are painted in turn, so memory does not grow with their number. */
class AnimationCanvas {
  readonly #animation: AnimatedImage;
  readonly #released: AbortSignal;
  readonly #context: OffscreenCanvasRenderingContext2D;
  /** The frame that the canvas holds, and what its frame covered if that is to be restored. */
  #last:
    | { readonly index: number; readonly frame: AnimationFrame; readonly covered: ImageData | undefined }
    | undefined;

  constructor(animation: AnimatedImage, released: AbortSignal) {
    const canvas = new OffscreenCanvas(animation.width, animation.height);
    const context = canvas.getContext('2d');
    if (!context) throw new Error('there is no canvas to draw it on');
    this.#animation = animation;
    this.#released = released;
    this.#context = context;
    // Its pixels would otherwise wait for the garbage collector.
    onRelease(released, () => Object.assign(canvas, { width: 0, height: 0 }));
  }

  async frameAt(index: number, { width, height }: Size): Promise<ImageBitmap> {
    const { frames } = this.#animation;
    const next = this.#last && this.#last.index <= index ? this.#last.index + 1 : 0;
    let from = Math.max(index, next);
    while (from > next && !this.#standsAlone(from)) from--;
    if (from > next || next === 0) this.#wipe();

    for (const [offset, frame] of frames.slice(from, index + 1).entries()) await this.#paint(frame, from + offset);
    return createImageBitmap(this.#context.canvas, { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' });
  }

  /** Neither this frame nor any after it depends on those before it. */
  #standsAlone(index: number): boolean {
    const { frames, width, height } = this.#animation;
    const isWhole = (frame: AnimationFrame) =>
      frame.x + frame.y === 0 && frame.width >= width && frame.height >= height;
    const [before, frame] = [frames[index - 1], frames[index]];
    if (before?.disposal === 'clear' && isWhole(before)) return true;
    return frame !== undefined && isWhole(frame) && !frame.blends && frame.disposal !== 'restore';
  }

  #wipe(): void {
    this.#context.clearRect(0, 0, this.#animation.width, this.#animation.height);
    this.#last = undefined;
  }

  async #paint(frame: AnimationFrame, index: number): Promise<void> {
    this.#released.throwIfAborted();
    const bitmap = await createImageBitmap(new Blob(frame.still()));
    const context = this.#context;
    const clear = ({ x, y, width, height }: AnimationFrame) => context.clearRect(x, y, width, height);

    const last = this.#last;
    if (last?.covered) context.putImageData(last.covered, last.frame.x, last.frame.y);
    else if (last?.frame.disposal === 'clear') clear(last.frame);

    const { x, y, width, height, disposal } = frame;
    this.#last = {
      index,
      frame,
      covered: disposal === 'restore' ? context.getImageData(x, y, width, height) : undefined,
    };
    if (!frame.blends) clear(frame);
    context.drawImage(bitmap, x, y);
    bitmap.close();
  }
}
