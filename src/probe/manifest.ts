// Recognises the manifests of HLS (RFC 8216), which list a stream's variants or segments.

import type { FileFacts } from './facts.ts';
import { textOf } from './text.ts';

/** Enough for a day of two-second segments. */
const MAX_BYTES = 8 * 1024 * 1024;

/** Needs only the start of the file. A plain M3U list of songs is not a manifest. */
export function isManifest(head: string): boolean {
  return head.trimStart().startsWith('#EXTM3U') && head.includes('#EXT-X-');
}

/** Returns undefined for anything but a manifest. */
export async function probeManifest(head: string, blob: Blob): Promise<FileFacts | undefined> {
  if (!isManifest(head)) return undefined;
  const { manifestDurationMs } = await import('./manifest-parser.ts');
  const durationMs = manifestDurationMs((await textOf(blob, MAX_BYTES)) ?? '');
  return { kind: 'stream', mimeType: 'application/vnd.apple.mpegurl', ...(durationMs && { durationMs }) };
}
