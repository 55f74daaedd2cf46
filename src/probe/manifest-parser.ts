// Reads HLS manifests. It uses m3u8-parser's line parser, since the full one keeps no line numbers and drops some tags.

import { ParseStream } from 'm3u8-parser';

/** An address in a manifest: of a variant, rendition, segment, part, key or initialisation section. */
export interface ManifestReference {
  /** As written. */
  readonly src: string;
  /** With its variables filled in. It may still be relative. */
  readonly uri: string;
  /** Counting from 1. */
  readonly line: number;
  readonly isManifest: boolean;
}

/** What m3u8-parser makes of one line. */
interface ParsedLine {
  readonly type: 'uri' | 'tag' | 'comment';
  /** Absent for a tag that it does not know. */
  readonly tagType?: string;
  readonly uri?: string;
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  readonly duration?: number;
  readonly title?: string;
}

/** The tags whose `URI` attribute names another manifest. */
const MANIFEST_TAGS = new Set(['media', 'i-frame-playlist', 'rendition-report']);
const VARIABLE = /\{\$([\w-]+)\}/g;

/** `manifestUrl` is the manifest's own address, whose query may give values to its variables. */
export function manifestReferences(text: string, manifestUrl: string): ManifestReference[] {
  const references: ManifestReference[] = [];
  const variables = new Map(new URL(manifestUrl).searchParams);
  let isVariantNext = false;

  for (const [index, parsed] of parseLines(text).entries()) {
    if (!parsed) continue;
    const { type, tagType = '', attributes = {} } = parsed;
    if (tagType === 'define' && attributes.NAME) variables.set(attributes.NAME, attributes.VALUE ?? '');
    if (tagType === 'stream-inf') isVariantNext = true;

    const src = parsed.uri ?? attributes.URI;
    if (!src) continue;
    const uri = src.replace(VARIABLE, (whole, name: string) => variables.get(name) ?? whole);
    references.push({
      src,
      uri,
      line: index + 1,
      isManifest: type === 'uri' ? isVariantNext : MANIFEST_TAGS.has(tagType),
    });
    if (type === 'uri') isVariantNext = false;
  }
  return references;
}

/** Returns undefined for a live stream and for a list of variants, which state no length. */
export function manifestDurationMs(text: string): number | undefined {
  let seconds = 0;
  let hasEnd = false;
  for (const { tagType, duration, title = '' } of parseLines(text).filter((parsed) => parsed !== undefined)) {
    // After `#EXTINF:` and a space, the parser takes the number for the title.
    if (tagType === 'inf') seconds += (duration ?? Number.parseFloat(title)) || 0;
    hasEnd ||= tagType === 'endlist';
  }
  return hasEnd && seconds > 0 ? Math.round(seconds * 1000) : undefined;
}

/** One result for each line, which is undefined for an empty one. */
function parseLines(text: string): (ParsedLine | undefined)[] {
  const parser = new ParseStream();
  const events: ParsedLine[] = [];
  parser.on('data', (event) => events.push(event as ParsedLine));

  function parse(line: string): ParsedLine | undefined {
    try {
      parser.push(line);
    } catch {
      // It throws on a malformed value, such as a key's IV that is too short. The other attributes are still good.
      return { type: 'tag' };
    }
    return events.pop();
  }

  return text.split(/\r\n?|\n/).map((line) => {
    const parsed = parse(line);
    if (parsed?.type !== 'tag' || parsed.tagType) return parsed;
    // All attribute lists have one syntax, so an unknown tag's, such as EXT-X-SESSION-KEY's, is read as a known one's.
    return { type: 'tag', attributes: parse(`#EXT-X-MEDIA:${line.slice(line.indexOf(':') + 1)}`)?.attributes ?? {} };
  });
}
