// Detects files that are cut off, and explains why a file cannot be played.

import { asciiAt, headOf, viewOf } from './bytes.ts';

const EBML = '\x1a\x45\xdf\xa3';
const SEGMENT = '\x18\x53\x80\x67';
/** A recorder that does not know the size yet writes this or more. */
const UNKNOWN_RIFF_BYTES = 0x7fff0000;
/** Far more than precede the media data of any real MP4. */
const MAX_LEADING_BOXES = 64;
const SIGNATURES = ['\xff\xd8', '\x89PNG', 'GIF8', 'RIFF', 'OggS', 'fLaC', 'ID3', 'PK\x03\x04', EBML];

/**
 * Whether an MP4, WebM, Matroska or WAV file is shorter than its header says. A browser would play its start without
 * any error.
 */
export async function isCutOff(blob: Blob): Promise<boolean> {
  const head = await headOf(blob, 256);
  const text = asciiAt(head, 0, head.length);
  if (text.startsWith('ftyp', 4)) return lacksMediaData(blob);
  if (text.startsWith('RIFF') && head.length >= 8) {
    // Some writers count the eight bytes of the header too.
    const statedBytes = viewOf(head).getUint32(4, true);
    return statedBytes < UNKNOWN_RIFF_BYTES && statedBytes > blob.size;
  }
  if (!text.startsWith(EBML) || !text.includes(SEGMENT)) return false;

  // The leading zeros of the size say how many more bytes it has. All ones mean that it is unknown.
  const at = text.indexOf(SEGMENT) + SEGMENT.length;
  const length = Math.clz32(head[at] ?? 0) - 23;
  const digits = [...head.subarray(at, at + length)].map((byte, index) => (index ? byte : byte & (0xff >> length)));
  const statedBytes = digits.reduce((sum, digit) => sum * 256 + digit, 0);
  return statedBytes < 2 ** (7 * length) - 1 && at + length + statedBytes > blob.size;
}

/**
 * Whether an MP4's media data is missing or cut off. One made for the web has its index first, and so parses however
 * little follows.
 */
async function lacksMediaData(blob: Blob): Promise<boolean> {
  for (let at = 0, count = 0; count < MAX_LEADING_BOXES; count++) {
    if (at + 16 > blob.size) return true;
    const header = new Uint8Array(await blob.slice(at, at + 16).arrayBuffer());
    // A size of 1 means that a longer one follows, and 0 that the box runs to the end.
    const shortSize = viewOf(header).getUint32(0);
    const size = shortSize === 1 ? Number(viewOf(header).getBigUint64(8)) : shortSize;
    if (size < 8) return false;
    at += size;
    if (asciiAt(header, 4, 4) === 'mdat') return at > blob.size;
  }
  return false;
}

/** Explains, for a message, why `probe` did not find a file to be media. */
export async function whyUnplayable(blob: Blob): Promise<string> {
  if (blob.size === 0) return 'it is empty';
  const head = asciiAt(await headOf(blob, 256), 0, 256);
  if (/<(!doctype html|html|head|body|form)\b/i.test(head)) return 'it is a web page, perhaps one to log in';
  const isKnown = head.startsWith('ftyp', 4) || SIGNATURES.some((signature) => head.startsWith(signature));
  return isKnown ? 'it is cut off or damaged' : 'it is not an image, a video or a sound in a known format';
}
