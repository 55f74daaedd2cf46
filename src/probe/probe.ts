import { probeArchive } from './archive.ts';
import { probeChapters } from './chapters.ts';
import type { FileFacts } from './facts.ts';
import { probeImage } from './image.ts';

export type { FileFacts } from './facts.ts';

/**
 * Tells what a file is from its bytes alone, reading only the parts that it needs. A file that is damaged or of
 * another sort is `unknown`.
 */
export async function probe(blob: Blob): Promise<FileFacts> {
  return (
    (await probeImage(blob)) ??
    (await probeArchive(blob)) ??
    (await probeChapters(blob)) ??
    (await probeTracks(blob)) ?? { kind: 'unknown' }
  );
}

async function probeTracks(blob: Blob): Promise<FileFacts | undefined> {
  // The container readers are large, and a playlist of stills never needs them.
  const { probeContainer } = await import('./container.ts');
  return probeContainer(blob);
}
