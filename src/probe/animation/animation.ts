import { readApng } from './apng.ts';
import { readGif } from './gif.ts';
import { asciiAt, type Bytes, type Reel, viewOf } from './reel.ts';
import { readWebp } from './webp.ts';

/** An animation is played from memory, on a canvas of its own size. A larger one is shown as a still. */
const MAX_BYTES = 96 * 1024 * 1024;
const MAX_PIXELS = 3840 * 2160;
const MAX_FRAMES = 20_000;
const WEBP_ANIMATION_FLAG = 2;

interface Format {
  /** Saves reading all of every still. */
  mayMove(head: Uint8Array): boolean;
  read(bytes: Bytes): Reel;
}

const FORMATS: Readonly<Record<string, Format>> = {
  'image/gif': { mayMove: () => true, read: readGif },
  'image/png': { mayMove: announcesFrames, read: readApng },
  'image/webp': {
    mayMove: (head) => asciiAt(head, 12, 4) === 'VP8X' && ((head[20] ?? 0) & WEBP_ANIMATION_FLAG) !== 0,
    read: readWebp,
  },
};

export function mayBeAnimated(head: Uint8Array, mimeType: string): boolean {
  return FORMATS[mimeType]?.mayMove(head) ?? false;
}

/** Undefined for a still, and for an animation that is too large. Rejects with a `RangeError` if it is cut off. */
export async function readReel(blob: Blob, mimeType = ''): Promise<Reel | undefined> {
  if (blob.size > MAX_BYTES) return undefined;
  const reel = FORMATS[mimeType]?.read(new Uint8Array(await blob.arrayBuffer()));
  if (!reel || reel.frames.length < 2 || reel.frames.length > MAX_FRAMES) return undefined;
  return [reel, ...reel.frames].every(({ width, height }) => width * height <= MAX_PIXELS) ? reel : undefined;
}

/** An APNG says so before its first pixels, which a colour profile may push beyond the head. */
function announcesFrames(head: Uint8Array): boolean {
  for (let at = 8; at + 8 <= head.length; at += 12 + viewOf(head).getUint32(at)) {
    const type = asciiAt(head, at + 4, 4);
    if (type === 'acTL' || type === 'IDAT') return type === 'acTL';
  }
  return true;
}
