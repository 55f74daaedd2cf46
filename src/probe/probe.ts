import { probeArchive } from './archive.ts';
import { probeCaptions } from './captions.ts';
import type { FileFacts } from './facts.ts';
import { probeFont } from './font.ts';
import { probeManifest } from './manifest.ts';
import { textOf } from './text.ts';

export type { FileFacts } from './facts.ts';

/** To be increased whenever `probe` learns to find more, so that stored files are probed again. */
export const PROBE_VERSION = 4;

const HEAD_BYTES = 16 * 1024;
/** Matches a `<smil` that is preceded only by a declaration, comments and a DOCTYPE. */
const SMIL = /^\s*(?:<\?[^>]*>\s*|<!--(?:(?!-->).)*-->\s*|<!doctype[^>]*>\s*)*<smil[\s>/]/is;

/**
 * Tells what a file is from its bytes, reading only the parts that it needs. A damaged or unrecognised file is
 * `unknown`. So are a playlist and plain text, but these get a `mimeType`. Plain text is recognised only if
 * `contentType` is given, since only its server can say that it is not a web page.
 */
export async function probe(blob: Blob, contentType?: string): Promise<FileFacts> {
  const head = (await textOf(blob, HEAD_BYTES)) ?? '';
  // This is imported late because a screen that starts from storage probes nothing.
  const { probeImage } = await import('./image.ts');
  const facts =
    (await probeManifest(head, blob)) ??
    (await probeCaptions(head, blob)) ??
    (await probeImage(blob)) ??
    (await probeArchive(blob)) ??
    (await probeFont(blob));
  if (facts) return facts;
  if (isPlaylist(head)) return { kind: 'unknown', mimeType: 'application/smil+xml' };
  if (isPlainText(head, contentType)) return { kind: 'unknown', mimeType: 'text/plain' };
  return (await probeTracks(blob)) ?? { kind: 'unknown' };
}

export function isPlaylist(head: string): boolean {
  return SMIL.test(head);
}

function isPlainText(head: string, contentType: string | undefined): boolean {
  if (head === '' || contentType === undefined) return false;
  const isUntyped = /^$|octet-stream/i.test(contentType);
  return /^text\/plain/i.test(contentType) || (isUntyped && !/^\s*(<|%PDF)/.test(head));
}

async function probeTracks(blob: Blob): Promise<FileFacts | undefined> {
  // The container readers are large, and a playlist of stills never needs them.
  const { probeContainer } = await import('./container.ts');
  return probeContainer(blob);
}
