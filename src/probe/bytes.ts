// Helpers for reading and writing binary formats.

export type Bytes = Uint8Array<ArrayBuffer>;

/** Reads at most this many bytes from the start of a file. */
export async function headOf(blob: Blob, maxBytes: number): Promise<Bytes> {
  return new Uint8Array(await blob.slice(0, maxBytes).arrayBuffer());
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** Reads bytes as a string, one character for each. */
export function asciiAt(bytes: Uint8Array, at: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

export function asciiBytes(text: string): Bytes {
  return new TextEncoder().encode(text);
}
