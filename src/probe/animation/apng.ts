// Splits an APNG into frames. See PNG, third edition, on the chunks acTL, fcTL and fdAT.

import { asciiAt, asciiBytes, type Bytes, viewOf } from '../bytes.ts';
import { type AnimatedImage, type AnimationFrame, frameDurationMs } from './frames.ts';

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const CHUNK_OVERHEAD_BYTES = 12;
const DISPOSALS = ['keep', 'clear', 'restore'] as const;
/** The chunks of the whole image that each frame needs for its colours. */
const SHARED_CHUNKS = new Set(['PLTE', 'tRNS', 'gAMA', 'cHRM', 'sRGB', 'iCCP', 'cICP']);

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** Throws a `RangeError` where the file breaks off within a chunk. */
export function readApng(bytes: Bytes): AnimatedImage {
  const view = viewOf(bytes);
  const shared: Bytes[] = [];
  const frames: AnimationFrame[] = [];
  let plays = 1;
  // An image that comes before the first frame is only for viewers that cannot animate.
  let pixels: Bytes[] = [];

  for (let at = SIGNATURE_BYTES, type = ''; at < bytes.length && type !== 'IEND'; ) {
    const end = at + CHUNK_OVERHEAD_BYTES + view.getUint32(at);
    if (end > bytes.length) throw new RangeError('the last chunk is cut off');
    const data = bytes.subarray(at + 8, end - 4);
    type = asciiAt(bytes, at + 4, 4);
    if (SHARED_CHUNKS.has(type)) shared.push(bytes.subarray(at, end));
    else if (type === 'acTL') plays = viewOf(data).getUint32(4) || Infinity;
    else if (type === 'IDAT') pixels.push(data);
    else if (type === 'fdAT') pixels.push(data.subarray(4));
    else if (type === 'fcTL') {
      pixels = [];
      frames.push(frameOf(bytes, shared, data, pixels));
    }
    at = end;
  }
  return { width: view.getUint32(16), height: view.getUint32(20), plays, frames };
}

function frameOf(file: Bytes, shared: readonly Bytes[], control: Bytes, pixels: readonly Bytes[]): AnimationFrame {
  const view = viewOf(control);
  return {
    width: view.getUint32(4),
    height: view.getUint32(8),
    x: view.getUint32(12),
    y: view.getUint32(16),
    durationMs: frameDurationMs(Math.round((1000 * view.getUint16(20)) / (view.getUint16(22) || 100))),
    disposal: DISPOSALS[view.getUint8(24)] ?? 'keep',
    blends: view.getUint8(25) === 1,
    encodeAsStill: () => [
      file.subarray(0, SIGNATURE_BYTES),
      // The frame's size, and then the image's depth and colour type.
      ...chunkOf('IHDR', [control.subarray(4, 12), file.subarray(24, 29)]),
      ...shared,
      ...chunkOf('IDAT', pixels),
      ...chunkOf('IEND', []),
    ],
  };
}

function chunkOf(type: string, data: readonly Bytes[]): Bytes[] {
  const checked = [asciiBytes(type), ...data];
  let crc = -1;
  for (const part of checked) {
    for (let at = 0; at < part.length; at++) crc = (CRC_TABLE[(crc ^ (part[at] ?? 0)) & 0xff] ?? 0) ^ (crc >>> 8);
  }
  return [bigEndian(data.reduce((sum, { length }) => sum + length, 0)), ...checked, bigEndian(~crc)];
}

function bigEndian(value: number): Bytes {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}
