// Plays animated GIF, APNG and WebP in step with the timeline. An `<img>` would run on its own clock, and
// `ImageDecoder` is available only in a secure context.

import { readAnimation } from '../probe/animation/animation.ts';
import type { AnimatedImage, AnimationFrame } from '../probe/animation/frames.ts';
import type { Size } from '../scene/types.ts';
import { decodeError } from './errors.ts';
import { type FileLoadContext, type Medium, onRelease } from './medium.ts';
import { StillSequencePlayer } from './still-sequence.ts';

/** An animation within these limits (32 MB) is decoded once and kept. A larger one is decoded as it plays. */
const MAX_KEPT_PIXELS = 8e6;
const MAX_KEPT_FRAMES = 250;

export async function loadAnimatedImage(load: FileLoadContext, onScreen: Size): Promise<Medium> {
  const animation = await readAnimation(load.blob, load.facts.mimeType);
  if (!animation) throw decodeError('it has no frames');
  // Frames are never decoded above their own size: enlarging them as they are drawn is cheaper.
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

/**
 * Builds each picture by painting the file's frames in turn on one canvas, so that memory does not grow with their
 * number.
 */
class AnimationCanvas {
  readonly #animation: AnimatedImage;
  readonly #released: AbortSignal;
  readonly #context: OffscreenCanvasRenderingContext2D;
  /** The frame that was painted last, and the pixels that it covered if they must be restored. */
  #last:
    | { readonly index: number; readonly frame: AnimationFrame; readonly covered: ImageData | undefined }
    | undefined;

  constructor(animation: AnimatedImage, released: AbortSignal) {
    const canvas = new OffscreenCanvas(animation.width, animation.height);
    const context = canvas.getContext('2d');
    if (!context) throw new Error('the browser could not create a canvas for it, and may be short of memory');
    this.#animation = animation;
    this.#released = released;
    this.#context = context;
    // This frees its pixels now, without waiting for the garbage collector.
    onRelease(released, () => Object.assign(canvas, { width: 0, height: 0 }));
  }

  async frameAt(index: number, { width, height }: Size): Promise<ImageBitmap> {
    const { frames } = this.#animation;
    const next = this.#last && this.#last.index <= index ? this.#last.index + 1 : 0;
    let from = Math.max(index, next);
    while (from > next && !this.#isKeyFrame(from)) from--;
    if (from > next || next === 0) this.#clear();

    for (const [offset, frame] of frames.slice(from, index + 1).entries()) await this.#paint(frame, from + offset);
    return createImageBitmap(this.#context.canvas, { resizeWidth: width, resizeHeight: height, resizeQuality: 'high' });
  }

  /** Whether painting can start at this frame, because nothing of the earlier ones shows from here on. */
  #isKeyFrame(index: number): boolean {
    const { frames, width, height } = this.#animation;
    const isWhole = (frame: AnimationFrame) =>
      frame.x + frame.y === 0 && frame.width >= width && frame.height >= height;
    const [before, frame] = [frames[index - 1], frames[index]];
    if (before?.disposal === 'clear' && isWhole(before)) return true;
    return frame !== undefined && isWhole(frame) && !frame.blends && frame.disposal !== 'restore';
  }

  #clear(): void {
    this.#context.clearRect(0, 0, this.#animation.width, this.#animation.height);
    this.#last = undefined;
  }

  async #paint(frame: AnimationFrame, index: number): Promise<void> {
    this.#released.throwIfAborted();
    const bitmap = await createImageBitmap(new Blob(frame.encodeAsStill()));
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
