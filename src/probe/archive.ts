import type { FileFacts } from './facts.ts';

/** The size of a zip's end record, plus the longest comment that may follow it. */
const TAIL_BYTES = 22 + 0xffff;

/** Recognises a complete zip. Returns undefined for anything else, including a zip that is cut off. */
export async function probeArchive(blob: Blob): Promise<FileFacts | undefined> {
  const isWhole = (await beginsAsZip(blob)) && (await blob.slice(-TAIL_BYTES).text()).includes('PK\x05\x06');
  return isWhole ? { kind: 'archive', mimeType: 'application/zip' } : undefined;
}

async function beginsAsZip(blob: Blob): Promise<boolean> {
  return (await blob.slice(0, 4).text()) === 'PK\x03\x04';
}
