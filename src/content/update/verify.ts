// Checks that a download is what the playlist asked for, rather than a login page sent with status 200, and that a
// stored file is still as it was stored.

import { fingerprintOf } from '../../offline/compare-bytes.ts';
import type { StoredFile } from '../../offline/release.ts';
import type { ReadableStore } from '../../offline/store.ts';
import { whyUnplayable } from '../../probe/corruption.ts';
import { type FileFacts, PROBE_VERSION, probe } from '../../probe/probe.ts';
import { traitsOf } from '../../shared/media-kinds.ts';
import { readPlaylist } from '../../smil/read.ts';
import type { SourceUse } from '../../smil/sources.ts';

const MAX_TRIED_MEGAPIXELS = 40;
const SNIFFED_BYTES = 1024;

interface DownloadedFile {
  readonly use: SourceUse;
  readonly blob: Blob;
  readonly facts: FileFacts;
  /** The good copy that it would replace. A replacement is checked more strictly. */
  readonly held: Blob | undefined;
}

/** Why a downloaded file cannot be used, or undefined if it can. */
export async function whyUnusable({ use, blob, facts, held }: DownloadedFile): Promise<string | undefined> {
  const expected = traitsOf(use).expects;
  // A name that suggests a picture may still belong to a playlist.
  const isOtherwiseKnown = use.isGuess && facts.mimeType !== undefined && facts.mimeType !== 'text/plain';
  if (expected && !expected.kinds.includes(facts.kind) && !isOtherwiseKnown)
    return expected.otherwise ?? whyUnplayable(blob);
  if (use.kind === 'playlist' && facts.kind === 'unknown') return whyUnreadable(use.source.url, blob);
  if (!held) return undefined;

  if (facts.kind === 'unknown' && (await isWebPage(blob)) && !(await isWebPage(held))) return 'it is a web page';
  if (facts.kind === 'image' && !(await decodes(blob, facts))) return 'it is a damaged image';
  return undefined;
}

/** Returns the file with its facts brought up to date, or undefined if its body is damaged or gone. */
export async function verifyStored(file: StoredFile, store: ReadableStore): Promise<StoredFile | undefined> {
  const blob = await store.bodies.read(file.key);
  const fingerprint = blob?.size === file.sizeBytes ? await fingerprintOf(blob).catch(() => undefined) : undefined;
  if (!blob || fingerprint === undefined || fingerprint !== (file.fingerprint ?? fingerprint)) return undefined;
  if (file.probeEdition === PROBE_VERSION) return file;
  // The server's `Content-Type` is not stored, so the type in the old facts stands in for it.
  return { ...file, fingerprint, facts: await probe(blob, file.facts.mimeType), probeEdition: PROBE_VERSION };
}

async function whyUnreadable(url: string, blob: Blob): Promise<string | undefined> {
  const { diagnostics } = await readPlaylist(new Uint8Array(await blob.arrayBuffer()), { url, environment: 'any' });
  const error = diagnostics.find(({ severity }) => severity === 'error');
  return error && `on its line ${error.line}: ${error.message}`;
}

async function isWebPage(blob: Blob): Promise<boolean> {
  return /^\s*<(!doctype html|html|head|body|form)\b/i.test(await blob.slice(0, SNIFFED_BYTES).text());
}

/** An image that is still being uploaded has a good header, so only decoding shows the damage. */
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
