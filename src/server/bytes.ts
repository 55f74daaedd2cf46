import { MAX_PLAYLIST_BYTES } from '../smil/limits.ts';

/** Stops reading just past a playlist's limit, where the reader will refuse it and name that limit. */
export async function readBounded(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const read: Uint8Array[] = [];
  let lengthBytes = 0;
  for await (const chunk of chunks) {
    read.push(chunk);
    lengthBytes += chunk.length;
    if (lengthBytes > MAX_PLAYLIST_BYTES) break;
  }
  return Buffer.concat(read);
}
