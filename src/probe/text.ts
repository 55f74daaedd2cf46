import { headOf } from './bytes.ts';

/**
 * Decodes the start of a file: by its byte-order mark, else as UTF-8, else as Windows-1252. Returns undefined if it is
 * not text.
 */
export async function textOf(blob: Blob, maxBytes: number): Promise<string | undefined> {
  const bytes = await headOf(blob, maxBytes);
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes.includes(0)) return undefined;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: blob.size > maxBytes });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
