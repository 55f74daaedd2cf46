// Splits a GIF into frames. See the GIF89a specification.

import { asciiAt, type Bytes, viewOf } from '../bytes.ts';
import { type AnimatedImage, type AnimationFrame, frameDurationMs } from './frames.ts';

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b];
const [GRAPHIC_CONTROL, APPLICATION] = [0xf9, 0xff];
const HEADER_BYTES = 13;
const DESCRIPTOR_BYTES = 10;
const DISPOSALS = ['keep', 'keep', 'clear', 'restore', 'restore'] as const;
const NO_CONTROL = Uint8Array.of(EXTENSION, GRAPHIC_CONTROL, 4, 0, 0, 0, 0, 0);

/** Throws a `RangeError` where the file breaks off within a block. */
export function readGif(bytes: Bytes): AnimatedImage {
  const view = viewOf(bytes);
  const header = bytes.subarray(0, HEADER_BYTES + paletteBytesOf(view.getUint8(10)));
  const frames: AnimationFrame[] = [];
  let plays = 1;
  let control: Bytes = NO_CONTROL;

  function afterSubBlocks(from: number): number {
    let at = from;
    while (view.getUint8(at) > 0) at += view.getUint8(at) + 1;
    return at + 1;
  }

  for (let at = header.length; bytes[at] === EXTENSION || bytes[at] === IMAGE; ) {
    const isImage = bytes[at] === IMAGE;
    const end = afterSubBlocks(at + (isImage ? DESCRIPTOR_BYTES + paletteBytesOf(view.getUint8(at + 9)) + 1 : 2));
    const block = bytes.subarray(at, end);
    if (isImage) {
      frames.push(frameOf(header, control, block));
      control = NO_CONTROL;
    } else if (block[1] === GRAPHIC_CONTROL) {
      control = block;
    } else if (block[1] === APPLICATION && asciiAt(block, 3, 11) === 'NETSCAPE2.0' && block[15] === 1) {
      // The number in the file is of the repeats after the first play, and 0 means for ever.
      plays = (view.getUint16(at + 16, true) || Infinity) + 1;
    }
    at = end;
  }
  return { width: view.getUint16(6, true), height: view.getUint16(8, true), plays, frames };
}

function frameOf(header: Bytes, control: Bytes, image: Bytes): AnimationFrame {
  const flags = viewOf(control).getUint8(3);
  const [x = 0, y = 0, width = 0, height = 0] = [1, 3, 5, 7].map((at) => viewOf(image).getUint16(at, true));
  return {
    x,
    y,
    width,
    height,
    durationMs: frameDurationMs(viewOf(control).getUint16(4, true) * 10),
    blends: (flags & 1) === 1,
    disposal: DISPOSALS[(flags >> 2) & 7] ?? 'keep',
    encodeAsStill: () => [
      header.subarray(0, 6),
      image.subarray(5, 9),
      header.subarray(10),
      control,
      Uint8Array.of(IMAGE, 0, 0, 0, 0),
      image.subarray(5),
      Uint8Array.of(TRAILER),
    ],
  };
}

function paletteBytesOf(flags: number): number {
  return flags & 0x80 ? 3 * (2 << (flags & 7)) : 0;
}
