// Whether what came is what the playlist asked for. This is what catches a login page sent with status 200.

import { whyUnplayable } from '../probe/corruption.ts';
import type { FileFacts } from '../probe/probe.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import { readPlaylist } from '../smil/read.ts';
import type { SourceUse } from '../smil/sources.ts';

const MAX_TRIED_MEGAPIXELS = 40;
const SNIFFED_BYTES = 1024;

export interface Arrival {
  readonly use: SourceUse;
  readonly blob: Blob;
  readonly facts: FileFacts;
  /** The good copy that it would replace, which sets it a higher bar. */
  readonly held: Blob | undefined;
}

/** Why a file is of no use, if it is not. */
export async function complaintAbout({ use, blob, facts, held }: Arrival): Promise<string | undefined> {
  const expected = traitsOf(use).expects;
  // A name that suggests a picture may still belong to a playlist.
  const isOtherwiseKnown = use.isGuess && facts.mimeType !== undefined && facts.mimeType !== 'text/plain';
  if (expected && !expected.kinds.includes(facts.kind) && !isOtherwiseKnown)
    return expected.otherwise ?? whyUnplayable(blob);
  if (use.kind === 'playlist' && facts.kind === 'unknown') return complaintAboutPlaylist(use.source.url, blob);
  if (!held) return undefined;

  if (facts.kind === 'unknown' && (await isWebPage(blob)) && !(await isWebPage(held))) return 'it is a web page';
  if (facts.kind === 'image' && !(await decodes(blob, facts))) return 'it is a damaged image';
  return undefined;
}

async function complaintAboutPlaylist(url: string, blob: Blob): Promise<string | undefined> {
  const { diagnostics } = await readPlaylist(new Uint8Array(await blob.arrayBuffer()), { url, environment: 'any' });
  const error = diagnostics.find(({ severity }) => severity === 'error');
  return error && `on its line ${error.line}: ${error.message}`;
}

async function isWebPage(blob: Blob): Promise<boolean> {
  return /^\s*<(!doctype html|html|head|body|form)\b/i.test(await blob.slice(0, SNIFFED_BYTES).text());
}

/** An image that is still being uploaded has a good header. */
async function decodes(blob: Blob, { mimeType, width = 0, height = 0 }: FileFacts): Promise<boolean> {
  const canTry = mimeType !== 'image/svg+xml' && width * height <= MAX_TRIED_MEGAPIXELS * 1e6;
  if (!canTry || !('createImageBitmap' in globalThis)) return true;
  try {
    (await createImageBitmap(blob, { resizeWidth: 1, resizeHeight: 1 })).close();
    return true;
  } catch {
    return false;
  }
}
