// Tells from an image's header that it has no transparency, so that what lies beneath it need not be painted.

import { headOf } from './bytes.ts';

const HEAD_BYTES = 16 * 1024;
const PNG_COLOR_TYPE_AT = 25;
const PNG_ALPHA_BIT = 4;
/** The bit has this value in both the extended and the lossless header. */
const WEBP_ALPHA_BIT = 0x10;
const WEBP_FLAGS_AT: Readonly<Record<string, number>> = { VP8X: 20, VP8L: 24 };

/** Returns false unless the image is certainly opaque. */
export async function isOpaqueImage(blob: Blob, mimeType: string | undefined): Promise<boolean> {
  if (mimeType === 'image/jpeg') return true;
  if (mimeType !== 'image/png' && mimeType !== 'image/webp') return false;
  const head = await headOf(blob, HEAD_BYTES);
  const text = new TextDecoder('latin1').decode(head);

  if (mimeType === 'image/webp') {
    const flagsAt = WEBP_FLAGS_AT[text.slice(12, 16)];
    return flagsAt === undefined || ((head[flagsAt] ?? 0) & WEBP_ALPHA_BIT) === 0;
  }
  // A PNG without an alpha channel can still name transparent colours, before its pixels.
  const pixelsAt = text.indexOf('IDAT');
  const namesColors = pixelsAt < 0 || text.includes('tRNS');
  return ((head[PNG_COLOR_TYPE_AT] ?? 0) & PNG_ALPHA_BIT) === 0 && !namesColors;
}
