import { type ImageMeta, imageMeta } from 'image-meta';
import { mayBeAnimated, readAnimation } from './animation/animation.ts';
import { headOf } from './bytes.ts';
import type { FileFacts } from './facts.ts';
import { probeSvg } from './svg.ts';

const HEAD_BYTES = 64 * 1024;
/** Thumbnails, colour profiles and depth maps can put megabytes before a JPEG's size. */
const JPEG_HEAD_BYTES = 8 * 1024 * 1024;
/** EXIF orientations from this one on turn the picture on its side. */
const FIRST_SIDEWAYS_ORIENTATION = 5;

/** The formats that browsers decode. */
const MIME_TYPES: Readonly<Record<string, string>> = {
  avif: 'image/avif',
  bmp: 'image/bmp',
  gif: 'image/gif',
  jpg: 'image/jpeg',
  png: 'image/png',
  webp: 'image/webp',
};

/** Reads an image's format, size and, if it is animated, length. Returns undefined for anything but an image. */
export async function probeImage(blob: Blob): Promise<FileFacts | undefined> {
  const head = await headOf(blob, HEAD_BYTES);
  const isJpeg = head[0] === 0xff && head[1] === 0xd8;
  const meta = metaOf(head) ?? (isJpeg ? metaOf(await headOf(blob, JPEG_HEAD_BYTES)) : undefined);

  if (!meta || meta.type === 'svg') return probeSvg(new TextDecoder().decode(head));
  const mimeType = MIME_TYPES[meta.type ?? ''];
  if (!mimeType || (meta.type === 'bmp' && !isBitmapHeader(head))) return undefined;
  const facts: FileFacts = { kind: 'image', mimeType, ...displayedSize(meta) };
  return mayBeAnimated(head, mimeType) ? withLength(facts, blob) : facts;
}

/** Adds the length of an animation. Returns undefined for one that is cut off. */
async function withLength(facts: FileFacts, blob: Blob): Promise<FileFacts | undefined> {
  try {
    const animation = await readAnimation(blob, facts.mimeType);
    const durationMs = animation?.frames.reduce((sumMs, frame) => sumMs + frame.durationMs, 0);
    return durationMs ? { ...facts, isAnimated: true, durationMs } : facts;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * A BMP's signature is only "BM", with which a text may begin too. So this checks that the header's length is small.
 */
function isBitmapHeader(head: Uint8Array): boolean {
  return head[15] === 0 && head[16] === 0;
}

function metaOf(head: Uint8Array): ImageMeta | undefined {
  try {
    const meta = imageMeta(head);
    return meta.width > 0 && meta.height > 0 ? meta : undefined;
  } catch {
    return undefined;
  }
}

function displayedSize({ width, height, orientation = 1 }: ImageMeta): { width: number; height: number } {
  return orientation >= FIRST_SIDEWAYS_ORIENTATION ? { width: height, height: width } : { width, height };
}
