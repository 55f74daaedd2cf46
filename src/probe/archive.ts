import type { FileFacts } from './facts.ts';

/** A zip's end record, and the longest comment that may follow it. */
const TAIL_BYTES = 22 + 0xffff;

/** Undefined for a zip that is cut off, too. */
export async function probeArchive(blob: Blob): Promise<FileFacts | undefined> {
  const isWhole = (await beginsAsZip(blob)) && (await blob.slice(-TAIL_BYTES).text()).includes('PK\x05\x06');
  return isWhole ? { kind: 'archive', mimeType: 'application/zip' } : undefined;
}

export async function beginsAsZip(blob: Blob): Promise<boolean> {
  return (await blob.slice(0, 4).text()) === 'PK\x03\x04';
}
