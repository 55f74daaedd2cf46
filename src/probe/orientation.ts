// Reads whether a PNG or an AVIF says that it is to be shown on its side. image-meta reads that of a JPEG alone.

import { asciiAt, viewOf } from './bytes.ts';

/** EXIF orientations from this one on turn the picture on its side. */
export const FIRST_SIDEWAYS_ORIENTATION = 5;
const ORIENTATION_TAG = 0x112;
const EXIF_ENTRY_BYTES = 12;
const PNG_SIGNATURE_BYTES = 8;
/** Such a box begins with a version and three bytes of flags. */
const FULL_BOX_BYTES = 4;

interface IsoBox {
  readonly type: string;
  readonly body: Uint8Array;
}

/** Browsers ignore an `eXIf` chunk that comes after the pixels, so this does too. */
export async function isPngSideways(blob: Blob): Promise<boolean> {
  const read = async (at: number, length: number) => new Uint8Array(await blob.slice(at, at + length).arrayBuffer());
  for (let at = PNG_SIGNATURE_BYTES; at + 8 <= blob.size; ) {
    const header = await read(at, 8);
    const [length, type] = [viewOf(header).getUint32(0), asciiAt(header, 4, 4)];
    if (type === 'IDAT' || !/^[a-z]{4}$/i.test(type)) break;
    if (type === 'eXIf') {
      const exif = await read(at + 8, length);
      return unlessCutOff(() => isExifSideways(exif));
    }
    // The chunk's length and type come before its data, and a checksum after it.
    at += 8 + length + 4;
  }
  return false;
}

function isExifSideways(exif: Uint8Array): boolean {
  const view = viewOf(exif);
  const isLittleEndian = asciiAt(exif, 0, 2) === 'II';
  const directoryAt = view.getUint32(4, isLittleEndian);
  for (let index = 0; index < view.getUint16(directoryAt, isLittleEndian); index++) {
    const entryAt = directoryAt + 2 + index * EXIF_ENTRY_BYTES;
    if (view.getUint16(entryAt, isLittleEndian) !== ORIENTATION_TAG) continue;
    const orientation = view.getUint16(entryAt + 8, isLittleEndian);
    return orientation >= FIRST_SIDEWAYS_ORIENTATION && orientation <= 8;
  }
  return false;
}

/** Only the `irot` of the primary item counts: a file may also hold a thumbnail, and browsers ignore its EXIF. */
export function isAvifSideways(head: Uint8Array): boolean {
  return unlessCutOff(() => {
    const meta = bodyOf(head, 'meta').subarray(FULL_BOX_BYTES);
    const pitm = viewOf(bodyOf(meta, 'pitm'));
    const primaryId = pitm.getUint8(0) === 0 ? pitm.getUint16(FULL_BOX_BYTES) : pitm.getUint32(FULL_BOX_BYTES);
    const iprp = bodyOf(meta, 'iprp');
    const properties = boxesIn(bodyOf(iprp, 'ipco'));
    const own = propertyNumbersOf(primaryId, viewOf(bodyOf(iprp, 'ipma'))).map((number) => properties[number - 1]);
    const quarterTurns = own.find((box) => box?.type === 'irot')?.body[0] ?? 0;
    return quarterTurns % 2 === 1;
  });
}

/** Reads from an `ipma` box which properties an item has, counting from 1. */
function propertyNumbersOf(itemId: number, ipma: DataView): number[] {
  const [hasLongIds, hasLongNumbers] = [ipma.getUint8(0) > 0, ipma.getUint8(3) % 2 === 1];
  const [idBytes, numberBytes] = [hasLongIds ? 4 : 2, hasLongNumbers ? 2 : 1];
  // The top bit only says whether the property is essential.
  const numberAt = (at: number) => (hasLongNumbers ? ipma.getUint16(at) & 0x7fff : ipma.getUint8(at) & 0x7f);
  for (let at = FULL_BOX_BYTES + 4; at < ipma.byteLength; ) {
    const id = hasLongIds ? ipma.getUint32(at) : ipma.getUint16(at);
    const [length, firstAt] = [ipma.getUint8(at + idBytes), at + idBytes + 1];
    if (id === itemId) return Array.from({ length }, (_, index) => numberAt(firstAt + index * numberBytes));
    at = firstAt + length * numberBytes;
  }
  return [];
}

/** Empty if there is no such box. */
function bodyOf(parent: Uint8Array, type: string): Uint8Array {
  return boxesIn(parent).find((box) => box.type === type)?.body ?? new Uint8Array();
}

function boxesIn(bytes: Uint8Array): IsoBox[] {
  const boxes: IsoBox[] = [];
  for (let at = 0; at + 8 <= bytes.length; ) {
    const length = viewOf(bytes).getUint32(at);
    if (length < 8) break;
    boxes.push({ type: asciiAt(bytes, at + 4, 4), body: bytes.subarray(at + 8, at + length) });
    at += length;
  }
  return boxes;
}

/** Damaged metadata turns nothing. */
function unlessCutOff(read: () => boolean): boolean {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
