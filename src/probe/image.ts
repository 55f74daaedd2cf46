import { type ImageMeta, imageMeta } from 'image-meta';
import { mayBeAnimated, readAnimation } from './animation/animation.ts';
import { headOf } from './bytes.ts';
import type { FileFacts } from './facts.ts';
import { FIRST_SIDEWAYS_ORIENTATION, isAvifSideways, isPngSideways } from './orientation.ts';
import { probeSvg } from './svg.ts';

const HEAD_BYTES = 64 * 1024;
/** Thumbnails, colour profiles and depth maps can put megabytes before a JPEG's size. */
const JPEG_HEAD_BYTES = 8 * 1024 * 1024;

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
  const [width, height] = (await isSideways(meta, head, blob)) ? [meta.height, meta.width] : [meta.width, meta.height];
  const facts: FileFacts = { kind: 'image', mimeType, width, height };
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

async function isSideways({ type, orientation = 1 }: ImageMeta, head: Uint8Array, blob: Blob): Promise<boolean> {
  if (type === 'png') return isPngSideways(blob);
  return type === 'avif' ? isAvifSideways(head) : orientation >= FIRST_SIDEWAYS_ORIENTATION;
}
