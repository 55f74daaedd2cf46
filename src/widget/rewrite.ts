// Rewrites the references in CSS, `srcset` attributes and scripts.

import { parse } from 'es-module-lexer/minimal/js';

export type Relink = (reference: string) => string;

/** Comments and other strings are matched too, so that nothing inside them is taken for a reference. */
const CSS_TOKEN =
  /\/\*.*?\*\/|(?:url\(\s*|@import\s*)(["'])((?:\\.|(?!\1)[^\\\n])*)\1|url\(\s*((?:\\.|[^\s"')\\])+)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/gis;

export function rewriteCss(css: string, relink: Relink): string {
  return css.replace(CSS_TOKEN, (token, quote?: string, quoted?: string, bare?: string) => {
    const written = quoted ?? bare;
    if (!written) return token;
    const reference = written.replace(/\\([^\da-f])/gi, '$1');
    const linked = relink(reference);
    if (linked === reference) return token;
    return `${token.slice(0, -written.length - (quote ? 2 : 0))}${JSON.stringify(linked)}`;
  });
}

export function rewriteSrcset(srcset: string, relink: Relink): string {
  return srcset.replace(/([^\s,]\S*[^\s,]|[^\s,])([^,]*)/g, (_, url: string, size: string) => relink(url) + size);
}

/**
 * `location` cannot be patched, so the pages that a script assigns to it as string literals are rewritten in its
 * source.
 */
export function rewriteNavigations(source: string, relink: Relink): string {
  return source.replace(
    /(\blocation(?:(?:\.href)?\s*=|\.(?:assign|replace)\()\s*["'`])([^"'`?#\\\n]+\.html?)\b/g,
    (_, start: string, page: string) => start + relink(page),
  );
}

/** The name of the global that gives a rewritten script its `import.meta` and `import()`. */
export const SCRIPT_HELPER = '__placardScript';

/**
 * Makes a script's imports absolute, since a `blob:` URL is no base for relative ones. An import map then leads from
 * those URLs to the blobs, which lets modules import each other in a cycle.
 */
export function rewriteScript(source: string, url: string): string {
  const helper = `${SCRIPT_HELPER}(${JSON.stringify(url)})`;
  const edits = importsOf(source).map(({ n: specifier, s: start, e: end, d: parenthesis, ss: keyword }) => {
    if (parenthesis === -2) return { start, end, text: `${helper}.meta` };
    if (parenthesis >= 0) return { start: keyword, end: parenthesis, text: `${helper}.load` };
    return { start, end, text: specifier === undefined ? source.slice(start, end) : absoluteOf(specifier, url) };
  });

  return applyEdits(source, edits);
}

/** Replaces the characters from `start` up to `end` by `text`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function applyEdits(source: string, edits: readonly Edit[]): string {
  let [result, done] = ['', 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}

/** Resolves a module specifier. A bare name is left for the widget's own import map. */
export function absoluteOf(specifier: string, base: string): string {
  if (!/^(\.{0,2}\/(?!\/)|widget:)/.test(specifier)) return specifier;
  return canonical(new URL(specifier, base));
}

/** Gives each file one URL, whatever query was added to defeat a cache. */
function canonical({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${encodePath(decodePath(pathname))}`;
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/').replaceAll("'", '%27');
}

/** Decodes leniently: the `%` of `100%.png` stands for itself. */
export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Returns none for a script that does not parse. The browser will report its error. */
function importsOf(source: string) {
  try {
    return /\b(import|export)\b/.test(source) ? parse(source)[0] : [];
  } catch {
    return [];
  }
}
