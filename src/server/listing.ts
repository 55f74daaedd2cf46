// A listing is a file that names others: a playlist, or an HLS manifest.

import type { Diagnostic, SourceLocation } from '../smil/diagnostics.ts';
import type { Dialect } from '../smil/document.ts';
import { resolveUrl } from '../smil/media.ts';
import { readPlaylist } from '../smil/read.ts';
import { type SourceUse, sourcesOf } from '../smil/sources.ts';

/** How many are followed from one playlist. */
export const MAX_LISTINGS = 1000;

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
}

export function isListing({ kind }: Pick<Name, 'kind'>): boolean {
  return kind === 'playlist' || kind === 'manifest';
}

/** Many a server's URLs say nothing of what they hold. */
export function beginsListing(start: Uint8Array): boolean {
  return isManifest(start) || /^\s*<(.*<)?smil[\s>]/s.test(new TextDecoder().decode(start.subarray(0, 1024)));
}

function isManifest(start: Uint8Array): boolean {
  return new TextDecoder().decode(start.subarray(0, 16)).startsWith('#EXTM3U');
}

/** What any screen could ask for after reading these bytes at this URL: every branch of a `switch` counts. */
export async function readListing(bytes: Uint8Array, url: string, dialect: Dialect | undefined): Promise<Listing> {
  if (isManifest(bytes)) return { names: namesInManifest(new TextDecoder().decode(bytes), url), diagnostics: [] };

  const { document, diagnostics } = await readPlaylist(bytes, { url, dialect, environment: 'any' });
  if (!document) return { names: undefined, diagnostics };
  const names = sourcesOf(document).map(
    ({ source, kind, location }): Name => ({
      src: source.src,
      url: source.url,
      kind: /\.m3u8?(\?|$)/i.test(source.url) ? 'manifest' : kind,
      location,
    }),
  );
  return { names, diagnostics };
}

const NAMES_A_MANIFEST = /^#EXT-X-(STREAM-INF|MEDIA|I-FRAME-STREAM-INF|RENDITION-REPORT):/;

/** RFC 8216: a line that is no tag or comment is a URI, and so is a tag's `URI` attribute. */
function namesInManifest(text: string, baseUrl: string): Name[] {
  const names: Name[] = [];
  const variables = new Map(new URL(baseUrl).searchParams);
  let isVariantNext = false;

  for (const [index, untrimmed] of text.split('\n').entries()) {
    const line = untrimmed.trim();
    const attribute = (name: string) => new RegExp(`[:,]\\s*${name}="([^"]*)"`).exec(line)?.[1];
    const add = (src: string | undefined, isVariant: boolean) => {
      const filled = src?.replace(/\{\$([\w-]+)\}/g, (whole, name: string) => variables.get(name) ?? whole);
      const url = filled && resolveUrl(filled, baseUrl);
      const location = { line: index + 1, column: 1 };
      if (src && url) names.push({ src, url, kind: isVariant ? 'manifest' : 'segment', location });
    };

    if (line.startsWith('#EXT-X-DEFINE:')) {
      variables.set(attribute('NAME') ?? '', attribute('VALUE') ?? '');
    } else if (line.startsWith('#EXT-X-')) {
      add(attribute('URI'), NAMES_A_MANIFEST.test(line));
      isVariantNext ||= line.startsWith('#EXT-X-STREAM-INF:');
    } else if (line && !line.startsWith('#')) {
      add(line, isVariantNext);
      isVariantNext = false;
    }
  }
  return names;
}
