// Recognises animated GIF, APNG and WebP, and splits them into frames.

import { asciiAt, type Bytes, viewOf } from '../bytes.ts';
import { readApng } from './apng.ts';
import type { AnimatedImage } from './frames.ts';
import { readGif } from './gif.ts';
import { readWebp } from './webp.ts';

/** An animation is played from memory, on a canvas of its own size. A larger one is shown as a still. */
const MAX_BYTES = 96 * 1024 * 1024;
const MAX_PIXELS = 3840 * 2160;
const MAX_FRAMES = 20_000;
const WEBP_ANIMATION_FLAG = 2;

interface Format {
  /** A cheap test of the file's start, so that most stills need not be read in full. */
  mayBeAnimated(head: Uint8Array): boolean;
  read(bytes: Bytes): AnimatedImage;
}

const FORMATS: Readonly<Record<string, Format>> = {
  'image/gif': { mayBeAnimated: () => true, read: readGif },
  'image/png': { mayBeAnimated: announcesFrames, read: readApng },
  'image/webp': {
    mayBeAnimated: (head) => asciiAt(head, 12, 4) === 'VP8X' && ((head[20] ?? 0) & WEBP_ANIMATION_FLAG) !== 0,
    read: readWebp,
  },
};

export function mayBeAnimated(head: Uint8Array, mimeType: string): boolean {
  return FORMATS[mimeType]?.mayBeAnimated(head) ?? false;
}

/** Undefined for a still, and for an animation that is too large. Rejects with a `RangeError` if it is cut off. */
export async function readAnimation(blob: Blob, mimeType = ''): Promise<AnimatedImage | undefined> {
  if (blob.size > MAX_BYTES) return undefined;
  const animation = FORMATS[mimeType]?.read(new Uint8Array(await blob.arrayBuffer()));
  if (!animation || animation.frames.length < 2 || animation.frames.length > MAX_FRAMES) return undefined;
  return [animation, ...animation.frames].every(({ width, height }) => width * height <= MAX_PIXELS)
    ? animation
    : undefined;
}

/**
 * Looks for APNG's `acTL` chunk, which precedes the pixels. True also if the head ends first, as after a large colour
 * profile.
 */
function announcesFrames(head: Uint8Array): boolean {
  for (let at = 8; at + 8 <= head.length; at += 12 + viewOf(head).getUint32(at)) {
    const type = asciiAt(head, at + 4, 4);
    if (type === 'acTL' || type === 'IDAT') return type === 'acTL';
  }
  return true;
}
