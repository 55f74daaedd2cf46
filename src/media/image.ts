import pLimit from 'p-limit';
import { isOpaqueImage } from '../probe/opacity.ts';
import type { Size } from '../scene/types.ts';
import { type FileLoadContext, type Medium, onRelease } from './medium.ts';
import { scaleInWorker } from './scaler.ts';

/** A browser holds all of an original's pixels while it scales it down, so those larger than this take turns. */
const LARGE_ORIGINAL_PIXELS = 4e6;
/** A browser decodes in the background, but scales on the thread that asked. */
const SLOW_TO_SCALE_PIXELS = 1e6;
const inTurn = pLimit(1);

/** Decodes a still at its size on screen, so that drawing it is a plain copy and a large photo takes little room. */
export async function loadImage(load: FileLoadContext, size: Size): Promise<Medium> {
  const { blob, facts, released, onQueue } = load;
  const isLarge = (facts.width ?? 0) * (facts.height ?? 0) > LARGE_ORIGINAL_PIXELS;

  async function make(): Promise<ImageBitmap> {
    released.throwIfAborted();
    onQueue(false);
    const decoding = facts.mimeType === 'image/svg+xml' ? rasterise(blob, size) : decode(load, size);
    const bitmap = await decoding.catch((error: Error) => {
      throw error instanceof DOMException ? new Error(`it is cut off or damaged (${error.message})`) : error;
    });
    onRelease(released, () => bitmap.close());
    return bitmap;
  }

  onQueue(isLarge);
  // A decoder that hangs loses its turn when its medium is given up.
  const source = await (isLarge ? inTurn(() => Promise.race([make(), failureAt(released)])) : make());
  return { surface: { source, isOpaque: await isOpaqueImage(blob, facts.mimeType), released } };
}

function failureAt(released: AbortSignal): Promise<never> {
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

/** `createImageBitmap` takes no SVG. */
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
