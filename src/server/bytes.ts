import { MAX_PLAYLIST_BYTES } from '../smil/limits.ts';

/** Reads a playlist's bytes. It stops just past the size limit, so that the parser refuses it and names that limit. */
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
