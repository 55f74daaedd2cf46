import type { FileFacts } from './facts.ts';

const MIME_TYPES = new Map([
  ['\0\x01\0\0', 'font/ttf'],
  ['OTTO', 'font/otf'],
  ['ttcf', 'font/collection'],
  ['wOFF', 'font/woff'],
  ['wOF2', 'font/woff2'],
]);

/** Recognises a font by its signature. Returns undefined for anything else. */
export async function probeFont(blob: Blob): Promise<FileFacts | undefined> {
  const head = await blob.slice(0, 12).text();
  const mimeType = MIME_TYPES.get(head.slice(0, 4));
  // A font has a zero byte soon after its signature, unlike a text that begins with "OTTO".
  return mimeType && head.includes('\0', 4) ? { kind: 'font', mimeType } : undefined;
}
