// Reads listings. A listing is a file that names other files: a playlist, or an HLS manifest.

import { isManifest } from '../probe/manifest.ts';
import { isPlaylist } from '../probe/probe.ts';
import { type KindTraits, MEDIA_KINDS, type SourceKind } from '../shared/media-kinds.ts';
import type { Diagnostic, SourceLocation } from '../smil/diagnostics.ts';
import type { Dialect } from '../smil/document.ts';
import { resolveUrl } from '../smil/media.ts';
import { readPlaylist } from '../smil/read.ts';
import { checkUrlsOf } from '../smil/refresh.ts';
import { type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { Subscription } from '../smil/subscriptions.ts';

/** The most listings that are followed from one playlist. */
export const MAX_LISTINGS = 1000;
const SNIFF_BYTES = 16 * 1024;

export interface FileReference {
  /** The address as the listing has it. */
  readonly src: string;
  readonly url: string;
  readonly kind: SourceUse['kind'] | 'manifest' | 'segment' | 'check' | 'page-file';
  readonly location: SourceLocation;
}

/** What the server needs to know of a playlist or an HLS manifest. */
export interface Listing {
  /** The files that it names. Undefined if it cannot be parsed. */
  readonly names: readonly FileReference[] | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly subscriptions?: readonly Subscription[];
}

/** Undefined for the kinds that only the server knows, such as an HLS segment. */
export function traitsOfKind(kind: FileReference['kind'] | undefined): KindTraits | undefined {
  return kind && kind in MEDIA_KINDS ? MEDIA_KINDS[kind as SourceKind] : undefined;
}

export function isListing({ kind }: Pick<FileReference, 'kind'>): boolean {
  return kind === 'playlist' || kind === 'manifest';
}

/** Whether these bytes are the start of a listing. Many URLs do not tell what they hold. */
export function beginsListing(start: Uint8Array): boolean {
  const head = headOf(start);
  return isManifest(head) || isPlaylist(head);
}

/** As much of a file as `beginsListing` needs. */
export async function startOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.slice(0, SNIFF_BYTES).arrayBuffer());
}

function headOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, SNIFF_BYTES));
}

/** Finds every file that any screen could ask for after reading this listing, so every branch of a `switch` counts. */
export async function readListing(bytes: Uint8Array, url: string, dialect: Dialect | undefined): Promise<Listing> {
  if (isManifest(headOf(bytes)))
    return { names: await namesInManifest(new TextDecoder().decode(bytes), url), diagnostics: [] };

  const { document, diagnostics } = await readPlaylist(bytes, { url, dialect, environment: 'any' });
  if (!document) return { names: undefined, diagnostics };
  const names = sourcesOf(document).map(
    ({ source, kind, location }): FileReference => ({
      src: source.src,
      url: source.url,
      kind: /\.m3u8(\?|$)/i.test(source.url) ? 'manifest' : kind,
      location,
    }),
  );
  const { location } = document.body;
  const checks = checkUrlsOf(document).map(
    (each): FileReference => ({ src: each, url: each, kind: 'check', location }),
  );
  // A file that is its own update check is listed once, as the file.
  const own = new Set(names.map((name) => name.url));
  return {
    names: [...names, ...checks.filter((check) => !own.has(check.url))],
    diagnostics,
    subscriptions: document.subscriptions,
  };
}

async function namesInManifest(text: string, baseUrl: string): Promise<FileReference[]> {
  const { manifestReferences } = await import('../probe/manifest-parser.ts');
  return manifestReferences(text, baseUrl).flatMap(({ src, uri, line, isManifest }): FileReference | [] => {
    const url = resolveUrl(uri, baseUrl);
    return url ? { src, url, kind: isManifest ? 'manifest' : 'segment', location: { line, column: 1 } } : [];
  });
}
