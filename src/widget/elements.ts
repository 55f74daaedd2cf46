// Rewrites the references in a widget's elements to the `blob:` URLs of its files, both in its markup and as its
// scripts set them.

import type { WidgetFiles } from './files.ts';
import { patchCall, textAt } from './patch.ts';
import { rewriteCss, rewriteNavigations, rewriteSrcset } from './rewrite.ts';
import { rewriteWrittenMarkup } from './written-markup.ts';

/** The attributes that load a file, each with the elements on which it does. */
const REFERENCES = new Map<string, readonly string[]>([
  ['src', ['img', 'script', 'video', 'audio', 'source', 'track', 'iframe', 'embed', 'input']],
  ['srcset', ['img', 'source']],
  ['href', ['link', 'image', 'use', 'feImage']],
  ['poster', ['video']],
  ['data', ['object']],
  ['background', ['body', 'table', 'td', 'th']],
]);

const OBSERVED_CHANGES = { subtree: true, childList: true, attributes: true, characterData: true };

function relinked({ localName }: Element, attribute: string, value: string, files: WidgetFiles): string {
  const name = attribute.toLowerCase().replace('xlink:', '');
  if (name === 'style') return rewriteCss(value, files.link);
  if (name.startsWith('on')) return rewriteNavigations(value, files.linkPage);
  if (!REFERENCES.get(name)?.includes(localName)) return value;
  return name === 'srcset' ? rewriteSrcset(value, files.link) : files.link(value);
}

export function relinkTree(root: Element, files: WidgetFiles): void {
  for (const element of [root, ...root.querySelectorAll('*')]) relinkElement(element, files);
}

function relinkElement(element: Element, files: WidgetFiles): void {
  for (const attribute of [...element.attributes]) {
    const value = relinked(element, attribute.name, attribute.value, files);
    if (value === attribute.value) continue;
    attribute.value = value;
    // The hash is of the file as it was packed, and a script or style sheet may have been rewritten since.
    element.removeAttribute('integrity');
  }
  if (element.localName === 'style') {
    const css = rewriteCss(element.textContent, files.link);
    if (css !== element.textContent) element.textContent = css;
  }
}

/** Rewrites every reference that the widget makes from now on. To be called after `document.open()`. */
export function relinkFromNowOn(files: WidgetFiles): void {
  // An image or script starts to load as soon as it is given an address, even outside the document.
  for (const [name, tags] of REFERENCES) {
    for (const tag of tags) patchAccessor(Object.getPrototypeOf(document.createElement(tag)), name, files);
  }
  const withValueAt = (index: number) => (args: unknown[], element: unknown) =>
    textAt(index, (value) => relinked(element as Element, String(args[index - 1]), value, files))(args);
  patchCall(Element.prototype, 'setAttribute', withValueAt(1));
  patchCall(Element.prototype, 'setAttributeNS', withValueAt(2));
  patchCall(window, 'Audio', textAt(0, files.link));

  const css = (text: string) => rewriteCss(text, files.link);
  patchCall(window, 'FontFace', textAt(1, css));
  for (const name of ['insertRule', 'replace', 'replaceSync']) patchCall(CSSStyleSheet.prototype, name, textAt(0, css));
  for (const name of ['write', 'writeln']) {
    patchCall(Document.prototype, name, (args) => [rewriteWrittenMarkup(args.join(''), files.link)]);
  }

  // Everything else, such as `innerHTML` and `style`, is rewritten just before it is painted.
  const observer = new MutationObserver((records) => {
    for (const { target, addedNodes } of records) {
      const element = target instanceof Element ? target : target.parentElement;
      if (element) relinkElement(element, files);
      for (const node of addedNodes) if (node instanceof Element) relinkTree(node, files);
    }
  });
  observer.observe(document, OBSERVED_CHANGES);
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (init) {
    const root = attachShadow.call(this, init);
    observer.observe(root, OBSERVED_CHANGES);
    return root;
  };
}

/**
 * Rewrites a property such as `src` as it is set. Reading it gives the original address, since bundlers find their
 * other files from that of the running script.
 */
function patchAccessor(prototype: object, name: string, files: WidgetFiles): void {
  const { get, set } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
  const parent = Object.getPrototypeOf(prototype);
  if (!get || !set) return parent && patchAccessor(parent, name, files);
  Object.defineProperty(prototype, name, {
    get(this: Element) {
      return files.unlink(get.call(this));
    },
    set(this: Element, value: unknown) {
      set.call(this, relinked(this, name, String(value), files));
    },
  });
}
