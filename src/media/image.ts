import pLimit from 'p-limit';
import { isOpaqueImage } from '../probe/opacity.ts';
import type { Size } from '../scene/types.ts';
import { decodeError } from './errors.ts';
import { type FileLoadContext, type Medium, onRelease } from './medium.ts';
import { scaleInWorker } from './scaler.ts';

/**
 * A browser holds all of an image's pixels while it scales it down, so images larger than this are decoded one at a
 * time.
 */
const LARGE_ORIGINAL_PIXELS = 4e6;
/** A browser scales on the calling thread, so images larger than this are scaled in a worker. */
const SLOW_TO_SCALE_PIXELS = 1e6;
const oneAtATime = pLimit(1);

/** Decodes a still at its size on screen, so that drawing it is a plain copy and a large photo takes little room. */
export async function loadImage(load: FileLoadContext, size: Size): Promise<Medium> {
  const { blob, facts, released, onQueue } = load;
  const isLarge = (facts.width ?? 0) * (facts.height ?? 0) > LARGE_ORIGINAL_PIXELS;

  async function createBitmap(): Promise<ImageBitmap> {
    released.throwIfAborted();
    onQueue(false);
    const decoding = facts.mimeType === 'image/svg+xml' ? rasterise(blob, size) : decode(load, size);
    const bitmap = await decoding.catch((error: Error) => {
      throw error instanceof DOMException ? decodeError(`it is cut off or damaged (${error.message})`) : error;
    });
    onRelease(released, () => bitmap.close());
    return bitmap;
  }

  onQueue(isLarge);
  // If decoding hangs, the next image gets its turn when this one is released.
  const source = await (isLarge
    ? oneAtATime(() => Promise.race([createBitmap(), rejectOnRelease(released)]))
    : createBitmap());
  return { surface: { source, isOpaque: await isOpaqueImage(blob, facts.mimeType), released } };
}

function rejectOnRelease(released: AbortSignal): Promise<never> {
  return new Promise((_resolve, reject) => onRelease(released, () => reject(released.reason)));
}

function decode({ blob, facts, released }: FileLoadContext, { width, height }: Size): Promise<ImageBitmap> {
  const options = {
    resizeWidth: width,
    resizeHeight: height,
    resizeQuality: 'high',
    premultiplyAlpha: 'premultiply',
  } as const;
  const isScaled = facts.width !== width || facts.height !== height;
  const pixels = Math.max(width * height, (facts.width ?? 0) * (facts.height ?? 0));
  return isScaled && pixels > SLOW_TO_SCALE_PIXELS
    ? scaleInWorker(blob, options, released)
    : createImageBitmap(blob, options);
}

/** Draws an SVG to a bitmap, which `createImageBitmap` cannot do from a blob. */
export async function rasterise(blob: Blob, { width, height }: Size): Promise<ImageBitmap> {
  const image = new Image();
  // From a `blob:` URL, an SVG with a `foreignObject` counts as cross-origin, and WebGL refuses it.
  image.src = await dataUrlOf(blob.slice(0, blob.size, 'image/svg+xml'));
  await image.decode();
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return canvas.transferToImageBitmap();
}

export function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
