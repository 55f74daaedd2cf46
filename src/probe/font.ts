import type { FileFacts } from './facts.ts';

const MIME_TYPES = new Map([
  ['\0\x01\0\0', 'font/ttf'],
  ['OTTO', 'font/otf'],
  ['ttcf', 'font/collection'],
  ['wOFF', 'font/woff'],
  ['wOF2', 'font/woff2'],
]);

/** Undefined for anything but a font. */
export async function probeFont(blob: Blob): Promise<FileFacts | undefined> {
  const head = await blob.slice(0, 12).text();
  const mimeType = MIME_TYPES.get(head.slice(0, 4));
  // The small numbers that follow the tag tell it from a text about Otto.
  return mimeType && head.includes('\0', 4) ? { kind: 'font', mimeType } : undefined;
}
