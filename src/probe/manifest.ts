// The manifests of HLS (RFC 8216), which name a stream's variants and segments.

import type { FileFacts } from './facts.ts';
import { textOf } from './text.ts';

/** A day of two-second segments. */
const MAX_BYTES = 8 * 1024 * 1024;
const URI_ATTRIBUTE = /(?<=[:,]\s*URI=")[^"]*/g;

/** The start of the file is enough. A plain M3U list of songs is no manifest. */
export function isManifest(text: string): boolean {
  return /^\uFEFF?\s*#EXTM3U/.test(text) && text.includes('#EXT-X-');
}

/** Replaces each address in it, of a variant, segment, key or map, with what `visit` returns for it. */
export function rewriteManifest(text: string, visit: (uri: string) => string): string {
  return text.replace(/[^\r\n]+/g, (line) => {
    const content = line.trim();
    if (content.startsWith('#EXT')) return line.replace(URI_ATTRIBUTE, (uri) => visit(uri));
    return content === '' || content.startsWith('#') ? line : visit(content);
  });
}

/** Undefined for anything but a manifest. Only a finished list of segments tells a length. */
export async function probeManifest(head: string, blob: Blob): Promise<FileFacts | undefined> {
  if (!isManifest(head)) return undefined;
  const text = (await textOf(blob, MAX_BYTES)) ?? '';
  const seconds = [...text.matchAll(/^#EXTINF:\s*([\d.]+)/gm)].reduce((sum, [, length]) => sum + Number(length), 0);
  const hasLength = seconds > 0 && /^#EXT-X-ENDLIST/m.test(text);
  const mimeType = 'application/vnd.apple.mpegurl';
  return { kind: 'stream', mimeType, ...(hasLength && { durationMs: Math.round(seconds * 1000) }) };
}
