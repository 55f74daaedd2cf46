import { lookup } from 'mrmime';
import type { FileBytes } from './archive.ts';
import { frameUrlOf, ROOT } from './protocol.ts';
import { decodePath, encodePath, rewriteCss, rewriteNavigations, rewriteScript } from './rewrite.ts';

const SCRIPT = /\.[mc]?js$/i;
const STYLE = /\.css$/i;

/** A widget's files, as `blob:` URLs. They belong to the frame, and go when it does. */
export class WidgetFiles {
  /** What a relative reference starts from, unless another base is given. */
  base = ROOT;
  readonly #contents: ReadonlyMap<string, FileBytes>;
  /** Widgets that were made on Windows get away with the wrong case. */
  readonly #pathsByFolded: ReadonlyMap<string, string>;
  readonly #blobUrls = new Map<string, string>();
  readonly #origins = new Map<string, string>();

  constructor(contents: ReadonlyMap<string, FileBytes>) {
    this.#contents = contents;
    this.#pathsByFolded = new Map([...contents.keys()].map((path) => [fold(path), path]));
  }

  /** Of everything that a module could import. */
  get importableUrls(): string[] {
    return [...this.#contents.keys()].filter((path) => SCRIPT.test(path) || /\.json$/i.test(path)).map(urlOf);
  }

  /** Whether it leads into the widget, to a file or not. */
  isInside(reference: string): boolean {
    return resolve(reference, this.base)?.href.startsWith(ROOT) ?? false;
  }

  has(reference: string): boolean {
    return this.#pathOf(resolve(reference, this.base)) !== undefined;
  }

  /** The file as it was packed. */
  blobOf(reference: string): Blob | undefined {
    const path = this.#pathOf(resolve(reference, this.base));
    return path === undefined ? undefined : blobOf(this.#contents.get(path) ?? '', path);
  }

  textOf(reference: string, encoding?: string): string | undefined {
    const path = this.#pathOf(resolve(reference, this.base));
    return path === undefined ? undefined : decode(this.#contents.get(path), encoding);
  }

  /** A URL that the browser can load. What leads to none of the widget's files is left as it is. */
  readonly link = (reference: string, base = this.base): string => {
    // With no scheme of its own to lend, a widget lends the web's.
    if (reference.startsWith('//')) return `https:${reference}`;
    const url = /^\s*(#|$)/.test(reference) ? undefined : resolve(reference, base);
    const path = this.#pathOf(url);
    if (!url || path === undefined) return reference;

    const linked = this.#blobUrlOf(path) + url.hash;
    this.#origins.set(linked, url.href);
    return linked;
  };

  /** As `link`, for a page that is to take the place of this one. */
  readonly linkPage = (reference: string): string =>
    this.has(reference) ? frameUrlOf(new URL(reference, this.base)) : reference;

  /** The source of a script that lies at `url`, made fit to run from a blob. */
  relinkScript(source: string, url: string): string {
    return rewriteNavigations(rewriteScript(source, url), this.linkPage);
  }

  /** The way back from `link`. */
  unlink(url: string): string {
    return this.#origins.get(url) ?? url;
  }

  #blobUrlOf(path: string): string {
    let blobUrl = this.#blobUrls.get(path);
    if (blobUrl === undefined) {
      // This is what a style sheet gets that imports itself.
      this.#blobUrls.set(path, 'data:text/css,');
      blobUrl = URL.createObjectURL(blobOf(this.#relinked(path), path));
      this.#blobUrls.set(path, blobUrl);
    }
    return blobUrl;
  }

  #relinked(path: string): BlobPart {
    const [bytes, url] = [this.#contents.get(path), urlOf(path)];
    if (STYLE.test(path)) return rewriteCss(decode(bytes), (reference) => this.link(reference, url));
    return SCRIPT.test(path) ? this.relinkScript(decode(bytes), url) : (bytes ?? '');
  }

  #pathOf(url: URL | undefined): string | undefined {
    if (!url?.href.startsWith(ROOT)) return undefined;
    const path = decodePath(url.pathname).replace(/\/+/g, '/').slice(1);
    return this.#contents.has(path) ? path : this.#pathsByFolded.get(fold(path));
  }
}

function resolve(reference: string, base: string): URL | undefined {
  try {
    return new URL(reference.replaceAll('\\', '/'), base);
  } catch {
    return undefined;
  }
}

function urlOf(path: string): string {
  return ROOT + encodePath(path);
}

function fold(path: string): string {
  return path.normalize().toLowerCase();
}

function blobOf(content: BlobPart, path: string): Blob {
  const type = SCRIPT.test(path) ? 'text/javascript' : (lookup(path) ?? '');
  return new Blob([content], { type: typeof content === 'string' ? `${type};charset=utf-8` : type });
}

/** UTF-8 where it is valid; else what the file declares, else what old editors wrote. */
function decode(bytes: FileBytes | undefined, encoding?: string): string {
  const attempt = (label: string | undefined, fatal = false) => {
    try {
      return label === undefined ? undefined : new TextDecoder(label, { fatal }).decode(bytes);
    } catch {
      return undefined;
    }
  };
  const marked = bytes?.[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : undefined;
  const text = attempt(marked ?? encoding) ?? attempt('utf-8', true);
  if (text !== undefined) return text;
  const western = new TextDecoder('windows-1252').decode(bytes);
  return attempt(/(?:charset|encoding)\s*=?\s*["']?([\w-]+)/i.exec(western.slice(0, 1024))?.[1]) ?? western;
}
