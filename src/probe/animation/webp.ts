// Splits an animated WebP into frames. See the WebP container specification, on the chunks VP8X, ANIM and ANMF.

import { asciiAt, asciiBytes, type Bytes, viewOf } from '../bytes.ts';
import { type AnimatedImage, type AnimationFrame, frameDurationMs } from './frames.ts';

const HEADER_BYTES = 12;
const FRAME_HEADER_BYTES = 16;
const VP8X_BYTES = 10;
const HAS_ALPHA = 0x10;

/** Throws a `RangeError` where the file breaks off within a chunk. */
export function readWebp(bytes: Bytes): AnimatedImage {
  const view = viewOf(bytes);
  const frames: AnimationFrame[] = [];
  let plays = 1;

  for (let at = HEADER_BYTES; at < Math.min(bytes.length, 8 + view.getUint32(4, true)); ) {
    const end = at + 8 + view.getUint32(at + 4, true);
    if (end > bytes.length) throw new RangeError('the last chunk is cut off');
    const type = asciiAt(bytes, at, 4);
    if (type === 'ANIM') plays = view.getUint16(at + 12, true) || Infinity;
    if (type === 'ANMF') frames.push(frameOf(bytes.subarray(at + 8, end)));
    at = end + (end % 2);
  }
  return { width: uint24At(view, 24) + 1, height: uint24At(view, 27) + 1, plays, frames };
}

function frameOf(frame: Bytes): AnimationFrame {
  const view = viewOf(frame);
  const flags = view.getUint8(15);
  const chunks = frame.subarray(FRAME_HEADER_BYTES);
  return {
    x: uint24At(view, 0) * 2,
    y: uint24At(view, 3) * 2,
    width: uint24At(view, 6) + 1,
    height: uint24At(view, 9) + 1,
    durationMs: frameDurationMs(uint24At(view, 12)),
    blends: (flags & 2) === 0,
    disposal: flags & 1 ? 'clear' : 'keep',
    encodeAsStill: () => [
      asciiBytes('RIFF'),
      littleEndian(HEADER_BYTES + VP8X_BYTES + chunks.length),
      asciiBytes('WEBPVP8X'),
      littleEndian(VP8X_BYTES),
      littleEndian(HAS_ALPHA),
      frame.subarray(6, 12),
      chunks,
    ],
  };
}

function uint24At(view: DataView, at: number): number {
  return view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
}

function littleEndian(value: number): Bytes {
  return Uint8Array.of(value, value >>> 8, value >>> 16, value >>> 24);
}
