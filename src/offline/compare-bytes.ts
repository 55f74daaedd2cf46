// Compares the contents of files without holding a whole one in memory.

import type { Body } from './request.ts';

const READ_AT_ONCE_BYTES = 1024 * 1024;
const SAMPLE_BYTES = 32 * 1024;
const SAMPLES = 5;

/**
 * Compares a body with a stored copy as it arrives, because rewriting identical bytes wears flash memory out. Returns
 * undefined if they are equal, and otherwise a stream of the whole body.
 */
export async function bodyIfDifferent(body: Body, copy: Blob): Promise<Body | undefined> {
  const reader = body.getReader();
  let window = { start: 0, bytes: new Uint8Array() };
  for (let offset = 0; ; ) {
    const { value: chunk } = await reader.read();
    if (!chunk) return offset === copy.size ? undefined : copy.slice(0, offset).stream();
    const end = offset + chunk.length;
    if (end > window.start + window.bytes.length) {
      const slice = copy.slice(offset, Math.max(end, offset + READ_AT_ONCE_BYTES));
      // A copy that cannot be read differs from everything.
      window = { start: offset, bytes: new Uint8Array(await slice.arrayBuffer().catch(() => new ArrayBuffer(0))) };
    }
    if (!areEqualBytes(chunk, window.bytes.subarray(offset - window.start, end - window.start))) {
      return concatenated([new Blob([copy.slice(0, offset), chunk]).stream().getReader(), reader]);
    }
    offset = end;
  }
}

function concatenated(readers: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>[]): Body {
  return new ReadableStream({
    async pull(stream) {
      for (; readers[0]; readers.shift()) {
        const { value } = await readers[0].read();
        if (value) return stream.enqueue(value);
      }
      stream.close();
    },
  });
}

export function areEqualBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** An FNV-1a hash of a small file, or of samples spread over a large one. It detects damage, but not forgery. */
export async function fingerprintOf(blob: Blob): Promise<number> {
  const stride = (blob.size - SAMPLE_BYTES) / (SAMPLES - 1);
  const starts = Array.from({ length: SAMPLES }, (_, index) => Math.floor(index * stride));
  const samples = stride > SAMPLE_BYTES ? starts.map((start) => blob.slice(start, start + SAMPLE_BYTES)) : [blob];
  const bytes = new Uint8Array(await new Blob(samples).arrayBuffer());
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}
