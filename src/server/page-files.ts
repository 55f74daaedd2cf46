// The files that a local web page or style sheet names. What its scripts ask for cannot be known beforehand.

import { resolveUrl } from '../smil/media.ts';
import { rewriteCss, rewriteSrcset } from '../widget/rewrite.ts';
import type { Name } from './listing.ts';

const COMMENT_OR_SCRIPT = /<!--.*?-->|(<script\b[^>]*>).*?<\/script>/gis;
const STYLE = /<style\b[^>]*>(.*?)<\/style>/gis;
const TAG = /<([a-z]+)\s((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;
const ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g;

const isHtml = (url: string) => /\.x?html?([?#]|$)/i.test(url);
const isCss = (url: string) => /\.css([?#]|$)/i.test(url);

export function isPageText(kind: Name['kind'] | undefined, url: string): boolean {
  return (kind === 'page' || kind === 'page-file') && (isHtml(url) || isCss(url));
}

/** Without those of other sites. */
export function namesInPage(bytes: Uint8Array, baseUrl: string): Name[] {
  const text = new TextDecoder().decode(bytes);
  return referencesIn(text, baseUrl).flatMap((src) => {
    const url = resolveUrl(src, baseUrl);
    const lines = text.slice(0, Math.max(0, text.indexOf(src))).split('\n');
    const location = { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
    return url ? { src, url, kind: 'page-file', location } : [];
  });
}

function referencesIn(text: string, url: string): string[] {
  const references = new Set<string>();
  const note = (reference: string) => {
    if (!/^([a-z][\w+.-]*:|\/\/|[#?]|$)/i.test(reference)) references.add(reference);
    return reference;
  };
  if (isCss(url)) rewriteCss(text, note);
  else noteMarkup(text.replace(COMMENT_OR_SCRIPT, '$1'), note);
  return [...references];
}

function noteMarkup(html: string, note: (reference: string) => string): void {
  for (const [, css = ''] of html.matchAll(STYLE)) rewriteCss(css, note);
  for (const [, tag = '', attributes = ''] of html.matchAll(TAG)) {
    for (const [, written = '', ...values] of attributes.matchAll(ATTRIBUTE)) {
      const name = written.toLowerCase();
      const value = values.join('').trim().replaceAll('&amp;', '&').replaceAll('&quot;', '"');
      if (name === 'style') rewriteCss(value, note);
      else if (name === 'srcset') rewriteSrcset(value, note);
      else if (name === 'href' ? /^(link|image)$/i.test(tag) || isHtml(value) : /^(src|poster|data)$/.test(name))
        note(value);
    }
  }
}
