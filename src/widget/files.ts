import { lookup } from 'mrmime';
import type { FileBytes } from './archive.ts';
import { frameUrlOf, ROOT } from './protocol.ts';
import { decodePath, encodePath, rewriteCss, rewriteNavigations, rewriteScript } from './rewrite.ts';

const SCRIPT = /\.[mc]?js$/i;
const STYLE = /\.css$/i;

/** Serves a widget's files as `blob:` URLs. These belong to the frame, and are revoked with it. */
export class WidgetFiles {
  /** The default base for relative references. */
  base = ROOT;
  readonly #contents: ReadonlyMap<string, FileBytes>;
  /** Paths are matched without regard to case, since widgets made on Windows often get it wrong. */
  readonly #pathsByLowerCase: ReadonlyMap<string, string>;
  readonly #blobUrls = new Map<string, string>();
  readonly #originalUrls = new Map<string, string>();

  constructor(contents: ReadonlyMap<string, FileBytes>) {
    this.#contents = contents;
    this.#pathsByLowerCase = new Map([...contents.keys()].map((path) => [lowerCaseOf(path), path]));
  }

  /** The URLs of all the files that a module could import. */
  get importableUrls(): string[] {
    return [...this.#contents.keys()].filter((path) => SCRIPT.test(path) || /\.json$/i.test(path)).map(urlOf);
  }

  /** Whether a reference points into the widget, even to a file that does not exist. */
  isInside(reference: string): boolean {
    return resolve(reference, this.base)?.href.startsWith(ROOT) ?? false;
  }

  has(reference: string): boolean {
    return this.#pathOf(resolve(reference, this.base)) !== undefined;
  }

  /** Returns the file as it was packed, with nothing rewritten. */
  blobOf(reference: string): Blob | undefined {
    const path = this.#pathOf(resolve(reference, this.base));
    return path === undefined ? undefined : blobOf(this.#contents.get(path) ?? '', path);
  }

  textOf(reference: string, encoding?: string): string | undefined {
    const path = this.#pathOf(resolve(reference, this.base));
    return path === undefined ? undefined : decode(this.#contents.get(path), encoding);
  }

  /** Returns the `blob:` URL for a reference. One that names none of the widget's files is returned unchanged. */
  readonly link = (reference: string, base = this.base): string => {
    // `//host/path` would inherit the widget's scheme, which loads nothing.
    if (reference.startsWith('//')) return `https:${reference}`;
    const url = /^\s*(#|$)/.test(reference) ? undefined : resolve(reference, base);
    const path = this.#pathOf(url);
    if (!url || path === undefined) return reference;

    const linked = this.#blobUrlOf(path) + url.hash;
    this.#originalUrls.set(linked, url.href);
    return linked;
  };

  /** Like `link`, for a page that is to replace this one in the frame. */
  readonly linkPage = (reference: string): string =>
    this.has(reference) ? frameUrlOf(new URL(reference, this.base)) : reference;

  /** Rewrites the source of the script at `url` so that it can run from a `blob:` URL. */
  relinkScript(source: string, url: string): string {
    return rewriteNavigations(rewriteScript(source, url), this.linkPage);
  }

  /** The inverse of `link`. */
  unlink(url: string): string {
    return this.#originalUrls.get(url) ?? url;
  }

  #blobUrlOf(path: string): string {
    let blobUrl = this.#blobUrls.get(path);
    if (blobUrl === undefined) {
      // A style sheet that imports itself gets this empty one, which ends the recursion.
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
    return this.#contents.has(path) ? path : this.#pathsByLowerCase.get(lowerCaseOf(path));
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

function lowerCaseOf(path: string): string {
  return path.normalize().toLowerCase();
}

function blobOf(content: BlobPart, path: string): Blob {
  const type = SCRIPT.test(path) ? 'text/javascript' : (lookup(path) ?? '');
  return new Blob([content], { type: typeof content === 'string' ? `${type};charset=utf-8` : type });
}

/**
 * Decodes a text by its byte-order mark or `encoding`; else as UTF-8 if it is valid; else as it declares; else as
 * Windows-1252.
 */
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
