// Finds the files that a local web page or style sheet refers to. What its scripts will ask for cannot be known.

import { type DefaultTreeAdapterTypes, parse } from 'parse5';
import type { SourceLocation } from '../smil/diagnostics.ts';
import { resolveUrl } from '../smil/media.ts';
import { rewriteCss, rewriteSrcset } from '../widget/rewrite.ts';
import { isCss, isHtml } from './address.ts';
import type { FileReference } from './listing.ts';

type HtmlElement = DefaultTreeAdapterTypes.Element;

/** An address with a scheme or a host, or one that leads to the page itself. */
const NOT_A_LOCAL_FILE = /^([a-z][\w+.-]*:|\/\/|[#?]|$)/i;
const FILE_ATTRIBUTES = new Set(['src', 'poster', 'data']);

/** Each file once, at its first mention. Files of other sites are left out. */
export function referencesInPage(bytes: Uint8Array, baseUrl: string): FileReference[] {
  const text = new TextDecoder().decode(bytes);
  const references = new Map<string, FileReference>();
  for (const [src, fromOffset] of isCss(baseUrl) ? mentionsInCss(text, 0) : mentionsInHtml(text)) {
    const url = NOT_A_LOCAL_FILE.test(src) || references.has(src) ? undefined : resolveUrl(src, baseUrl);
    if (url) references.set(src, { src, url, kind: 'page-file', location: locate(src, text, fromOffset) });
  }
  return [...references.values()];
}

/** An address, and the offset of the element or style sheet that has it. */
type Mention = readonly [src: string, fromOffset: number];

function mentionsInCss(css: string, offset: number): Mention[] {
  return addressesFoundBy(rewriteCss, css).map((src) => [src, offset]);
}

function* mentionsInHtml(html: string): Generator<Mention> {
  // With scripting off, what lies within `noscript` is parsed as markup too.
  const stack = parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false }).childNodes.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    const offset = node.sourceCodeLocation?.startOffset ?? 0;
    if ('value' in node && node.parentNode?.nodeName === 'style') yield* mentionsInCss(node.value, offset);
    if (!('attrs' in node)) continue;
    for (const src of addressesInAttributes(node)) yield [src, offset];
    for (const child of ('content' in node ? node.content : node).childNodes.toReversed()) stack.push(child);
  }
}

function addressesInAttributes({ tagName, attrs }: HtmlElement): string[] {
  return attrs.flatMap(({ name, value: untrimmed }) => {
    const value = untrimmed.trim();
    if (name === 'style') return addressesFoundBy(rewriteCss, value);
    if (name === 'srcset') return addressesFoundBy(rewriteSrcset, value);
    // A link to anything but another page is not followed, so that a page cannot offer just any file for download.
    const isFile =
      name === 'href' ? tagName === 'link' || tagName === 'image' || isHtml(value) : FILE_ATTRIBUTES.has(name);
    return isFile ? value : [];
  });
}

function addressesFoundBy(rewrite: typeof rewriteCss, text: string): string[] {
  const addresses: string[] = [];
  rewrite(text, (address) => {
    addresses.push(address);
    return address;
  });
  return addresses;
}

/** An address that is written with escapes is not found in the text, and gets the place of its element. */
function locate(src: string, text: string, fromOffset: number): SourceLocation {
  const lines = text.slice(0, Math.max(fromOffset, text.indexOf(src, fromOffset))).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
