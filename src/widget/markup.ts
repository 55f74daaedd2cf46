// Prepares one of a widget's pages to be written into the frame.

import { relinkTree } from './elements.ts';
import type { WidgetFiles } from './files.ts';
import { absoluteOf } from './rewrite.ts';

/** Returns the page's HTML with its references rewritten to `blob:` URLs. Also sets `files.base` to the page's base. */
export function markupOf(url: string, encoding: string | undefined, files: WidgetFiles): string {
  const page = parse(files.textOf(url, encoding) ?? '', url);
  files.base = new URL(page.querySelector('base[href]')?.getAttribute('href') ?? '', url).href;

  // The widget's own Content-Security-Policy is removed, since it would not allow its files as `blob:` URLs.
  for (const element of page.querySelectorAll('base, meta[http-equiv="content-security-policy" i]')) element.remove();
  for (const refresh of page.querySelectorAll<HTMLMetaElement>('meta[http-equiv="refresh" i]')) {
    refresh.content = refresh.content.replace(
      /url\s*=\s*['"]?([^'"]*).*/is,
      (_, target: string) => `url=${files.linkPage(target)}`,
    );
  }
  for (const script of page.querySelectorAll<HTMLScriptElement>('script:not([src])')) {
    if (/^(module|.*javascript|)$/i.test(script.type)) script.text = files.relinkScript(script.text, files.base);
  }
  relinkTree(page.documentElement, files);
  page.head.prepend(Object.assign(page.createElement('base'), { href: files.base }), importMapOf(page, files));

  return (page.compatMode === 'CSS1Compat' ? '<!doctype html>' : '') + page.documentElement.outerHTML;
}

function parse(text: string, url: string): Document {
  const parser = new DOMParser();
  if (/\.svg$/i.test(url)) return parser.parseFromString(`<!doctype html><body style="margin: 0">${text}`, 'text/html');
  const page = parser.parseFromString(text, 'text/html');
  if (!/\.xht(ml)?$/i.test(url)) return page;

  const xml = parser.parseFromString(text, 'application/xhtml+xml');
  if (xml.head && !xml.querySelector('parsererror')) page.documentElement.replaceWith(xml.documentElement);
  return page;
}

/**
 * Builds an import map from modules' URLs to their blobs. It absorbs the widget's own, since older browsers allow only
 * one.
 */
function importMapOf(page: Document, files: WidgetFiles): HTMLScriptElement {
  const urls = files.importableUrls;
  const imports = new Map(urls.map((url) => [url, files.link(url)]));
  for (const own of page.querySelectorAll('script[type="importmap"]')) {
    own.remove();
    for (const [name, target] of Object.entries<string>(JSON.parse(own.textContent).imports ?? {})) {
      const folder = absoluteOf(target, files.base);
      if (name.endsWith('/') && files.isInside(target)) {
        for (const url of urls) if (url.startsWith(folder)) imports.set(url.replace(folder, name), files.link(url));
      } else imports.set(name, files.link(target));
    }
  }
  const text = JSON.stringify({ imports: Object.fromEntries(imports) });
  return Object.assign(page.createElement('script'), { type: 'importmap', text });
}
