// Telling bodies apart without holding one in memory.

import { areEqual } from './release.ts';
import type { Body } from './request.ts';

const READ_AT_ONCE_BYTES = 1024 * 1024;
const SAMPLE_BYTES = 32 * 1024;
const SAMPLES = 5;

/**
 * Reads a body for as long as it matches a stored copy, and writes nothing: flash memory wears out. Undefined if it
 * matches to the end, and otherwise the whole body from its start.
 */
export async function unlessSame(body: Body, copy: Blob): Promise<Body | undefined> {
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
    if (!areEqual(chunk, window.bytes.subarray(offset - window.start, end - window.start))) {
      return joined([new Blob([copy.slice(0, offset), chunk]).stream().getReader(), reader]);
    }
    offset = end;
  }
}

function joined(readers: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>[]): Body {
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

/** FNV-1a over a small file, or over samples from a large one's start to its end. It shows damage, not forgery. */
export async function fingerprintOf(blob: Blob): Promise<number> {
  const stride = (blob.size - SAMPLE_BYTES) / (SAMPLES - 1);
  const starts = Array.from({ length: SAMPLES }, (_, index) => Math.floor(index * stride));
  const samples = stride > SAMPLE_BYTES ? starts.map((start) => blob.slice(start, start + SAMPLE_BYTES)) : [blob];
  const bytes = new Uint8Array(await new Blob(samples).arrayBuffer());
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}
