// A listing is a file that names others: a playlist, or an HLS manifest.

import { isManifest } from '../probe/manifest.ts';
import { isPlaylist } from '../probe/probe.ts';
import type { Diagnostic, SourceLocation } from '../smil/diagnostics.ts';
import type { Dialect } from '../smil/document.ts';
import { resolveUrl } from '../smil/media.ts';
import { readPlaylist } from '../smil/read.ts';
import { checkUrlsOf } from '../smil/refresh.ts';
import { type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { Subscription } from '../smil/subscriptions.ts';

/** How many are followed from one playlist. */
export const MAX_LISTINGS = 1000;
const TELLING_BYTES = 16 * 1024;

export interface Name {
  /** As written. */
  readonly src: string;
  readonly url: string;
  readonly kind: SourceUse['kind'] | 'manifest' | 'segment' | 'check' | 'page-file';
  readonly location: SourceLocation;
}

export interface Listing {
  /** Undefined if it cannot be read. */
  readonly names: readonly Name[] | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly subscriptions?: readonly Subscription[];
}

export function isListing({ kind }: Pick<Name, 'kind'>): boolean {
  return kind === 'playlist' || kind === 'manifest';
}

/** Many a URL says nothing of what it holds. */
export function beginsListing(start: Uint8Array): boolean {
  const head = headOf(start);
  return isManifest(head) || isPlaylist(head);
}

/** Enough to tell a listing by. */
export async function startOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.slice(0, TELLING_BYTES).arrayBuffer());
}

function headOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, TELLING_BYTES));
}

/** What any screen could ask for after reading these bytes at this URL: every branch of a `switch` counts. */
export async function readListing(bytes: Uint8Array, url: string, dialect: Dialect | undefined): Promise<Listing> {
  if (isManifest(headOf(bytes)))
    return { names: await namesInManifest(new TextDecoder().decode(bytes), url), diagnostics: [] };

  const { document, diagnostics } = await readPlaylist(bytes, { url, dialect, environment: 'any' });
  if (!document) return { names: undefined, diagnostics };
  const names = sourcesOf(document).map(
    ({ source, kind, location }): Name => ({
      src: source.src,
      url: source.url,
      kind: /\.m3u8(\?|$)/i.test(source.url) ? 'manifest' : kind,
      location,
    }),
  );
  const { location } = document.body;
  const checks = checkUrlsOf(document).map((each): Name => ({ src: each, url: each, kind: 'check', location }));
  // A file's own use comes first, where it is its own check.
  const own = new Set(names.map((name) => name.url));
  return {
    names: [...names, ...checks.filter((check) => !own.has(check.url))],
    diagnostics,
    subscriptions: document.subscriptions,
  };
}

async function namesInManifest(text: string, baseUrl: string): Promise<Name[]> {
  const { manifestReferences } = await import('../probe/manifest-parser.ts');
  return manifestReferences(text, baseUrl).flatMap(({ src, uri, line, isManifest }): Name | [] => {
    const url = resolveUrl(uri, baseUrl);
    return url ? { src, url, kind: isManifest ? 'manifest' : 'segment', location: { line, column: 1 } } : [];
  });
}
