// On Linux a file's name is any bytes, and one from an old archive or Windows share is often not UTF-8. Here each such
// byte stands in a string as a lone surrogate, from U+DC80 to U+DCFF, as it does in Python (PEP 383).

import { isUtf8 } from 'node:buffer';

const FIRST_SURROGATE = 0xdc00;
const RAW_BYTE = /([\udc80-\udcff])/u;
const CHARACTER_LENGTHS = [1, 2, 3, 4];

export function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length; ) {
    const length = CHARACTER_LENGTHS.find((each) => isUtf8(bytes.subarray(at, at + each)));
    name += length
      ? bytes.toString('utf8', at, at + length)
      : String.fromCharCode(FIRST_SURROGATE + bytes.readUint8(at));
    at += length ?? 1;
  }
  return name;
}

export function bytesOf(name: string): Buffer {
  // The raw bytes are at the odd places.
  const pieces = name.split(RAW_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - FIRST_SURROGATE) : Buffer.from(piece))),
  );
}

/** The path as `node:fs` must be given it. */
export function onDisk(path: string): string | Buffer {
  return RAW_BYTE.test(path) ? bytesOf(path) : path;
}
