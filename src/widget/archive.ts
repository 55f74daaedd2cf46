// Unpacks a zip, starting from its central directory. fflate's own readers either trust the stated sizes or skip the
// directory.

import { Inflate } from 'fflate';

const MAX_UNPACKED_MB = 256;
const MAX_FILES = 10_000;
/** Deflate expands about a thousandfold at most, so in steps of this size a false size is caught within some 16 MB. */
const STEP_BYTES = 16_384;

const END_SIGNATURE = 0x06054b50;
const ENTRY_SIGNATURE = 0x02014b50;
const END_BYTES = 22;
const STORED = 0;
const DEFLATED = 8;
/** A field with this value has its real one in a Zip64 record. */
const IN_ZIP64 = 0xffffffff;

export type FileBytes = Uint8Array<ArrayBuffer>;

/** Why a widget cannot be shown. The message completes "clock.wgt is skipped: …". */
export class WidgetError extends Error {
  readonly isTooLarge: boolean;

  constructor(message: string, { isTooLarge = false } = {}) {
    super(message);
    this.isTooLarge = isTooLarge;
  }
}

interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly sizeBytes: number;
  readonly packed: FileBytes;
}

/** Returns every file by its path. Throws a `WidgetError` for a zip that is damaged, unsafe or too large. */
export function unpack(zip: FileBytes): Map<string, FileBytes> {
  try {
    const entries = entriesOf(zip);
    if (entries.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0) > MAX_UNPACKED_MB * 1e6) {
      throw new WidgetError(`it unpacks to more than ${MAX_UNPACKED_MB} MB`, { isTooLarge: true });
    }
    const files = entries.filter(({ name }) => !/[/\\]$/.test(name));
    return new Map(files.map((entry) => [pathOf(entry.name), contentOf(entry)]));
  } catch (error) {
    throw error instanceof WidgetError ? error : new WidgetError('its zip is damaged');
  }
}

function entriesOf(zip: FileBytes): ZipEntry[] {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));

  // Only a comment, of up to 64 KB, may follow the end record.
  let end = zip.length - END_BYTES;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && u32(end) !== END_SIGNATURE) end--;
  if (end < earliest)
    throw new WidgetError(zip[0] === 0x50 && zip[1] === 0x4b ? 'its zip is cut off' : 'it is not a zip');

  const end64 = u32(end + 16) === IN_ZIP64 ? u64(end - 12) : undefined;
  const count = end64 === undefined ? u16(end + 10) : u64(end64 + 32);
  if (count > MAX_FILES) throw new WidgetError(`it holds more than ${MAX_FILES} files`, { isTooLarge: true });

  let next = end64 === undefined ? u32(end + 16) : u64(end64 + 48);
  return Array.from({ length: count }, () => {
    const at = next;
    if (u32(at) !== ENTRY_SIGNATURE) throw new RangeError();
    let extra = at + 46 + u16(at + 28);
    next = extra + u16(at + 30) + u16(at + 32);
    const name = new TextDecoder().decode(zip.subarray(at + 46, extra));
    if (u16(at + 8) & 1) throw new WidgetError('its zip needs a password. Pack it again without one');

    // Zip64's extra field holds, in this order, whichever of these three numbers do not fit their usual place.
    let taken = 0;
    const numberAt = (offset: number) => {
      if (u32(at + offset) !== IN_ZIP64) return u32(at + offset);
      while (u16(extra) !== 1) extra += 4 + u16(extra + 2);
      return u64(extra + 4 + 8 * taken++);
    };
    const [sizeBytes, packedBytes, header] = [numberAt(24), numberAt(20), numberAt(42)];
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    return { name, method: u16(at + 10), sizeBytes, packed: zip.subarray(start, start + packedBytes) };
  });
}

function pathOf(name: string): string {
  const steps = name.split(/[/\\]/);
  if (steps.includes('..') || /^([/\\]|[a-z]:)/i.test(name)) {
    throw new WidgetError(`its zip has a path that leads out of it: ${name}`);
  }
  return steps.filter((step) => step !== '' && step !== '.').join('/');
}

function contentOf({ name, method, sizeBytes, packed }: ZipEntry): FileBytes {
  if (method === STORED && packed.length === sizeBytes) return packed;
  if (method !== STORED && method !== DEFLATED)
    throw new WidgetError(`${name} is not compressed with deflate. Pack the zip again with standard settings`);

  const content = new Uint8Array(sizeBytes);
  let filled = 0;
  const inflate = new Inflate((chunk) => {
    if (filled + chunk.length > sizeBytes) {
      throw new WidgetError(`${name} unpacks to more than its zip states`, { isTooLarge: true });
    }
    content.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    inflate.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  }
  if (filled < sizeBytes) throw new WidgetError(`${name} is damaged`);
  return content;
}
