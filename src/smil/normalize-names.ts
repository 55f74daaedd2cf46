// Gives every element and attribute the one spelling that the rest of the reader looks for, and reports unknown ones.

import type { Warn } from './diagnostics.ts';
import {
  ATTRIBUTES_BY_TAG,
  didYouMeanAttribute,
  didYouMeanTag,
  isKnownTag,
  isSmilNamespace,
  KNOWN_ATTRIBUTES,
  OPAQUE_TAGS,
} from './vocabulary.ts';
import type { XmlFile } from './xml/parse.ts';
import { looseName, PLACARD_NAMESPACE, type XmlElement } from './xml/tree.ts';

const PLACARD_PREFIX = 'placard:';
const HEAD_TAGS = new Set(['smil', 'head', 'layout', 'topLayout', 'region', 'customAttributes', 'paramGroup']);
const EVERYDAY_ATTRIBUTES = new Set(['id', 'src', 'region', 'dur', 'fit']);
const PLACARD_META_NAMES = ['placard:dialect', 'placard:dayStart'];
/** Placard writes these itself, so they are not suggested to authors. */
const FOLDER_META_NAMES = ['placard:folder', 'placard:leftOut'];

const bySpelling = (names: Iterable<string>) => new Map(Array.from(names, (name) => [looseName(name), name]));
const TAG_SPELLINGS = bySpelling(ATTRIBUTES_BY_TAG.keys());
const ATTRIBUTE_SPELLINGS = bySpelling(KNOWN_ATTRIBUTES);
const META_SPELLINGS = bySpelling([...PLACARD_META_NAMES, ...FOLDER_META_NAMES]);

/**
 * Works in place. Afterwards SMIL's attributes have no prefix, Placard's have `placard:`, and elements of other
 * namespaces are gone.
 */
export function normalizeNames({ root, source }: XmlFile, warn: Warn): void {
  /** Undefined for an attribute of another namespace, which is none of Placard's business. */
  function withUsualPrefix(element: XmlElement, written: string): string | undefined {
    const colon = written.indexOf(':');
    if (colon < 0) return written;
    const namespace = element.namespaces.get(written.slice(0, colon));
    const localName = written.slice(colon + 1);
    if (namespace === PLACARD_NAMESPACE) return PLACARD_PREFIX + localName;
    if (isSmilNamespace(namespace)) return localName;
    if (written.startsWith(PLACARD_PREFIX)) {
      const message = `"${written}" is ignored: its prefix stands for "${namespace}". Write xmlns:placard="${PLACARD_NAMESPACE}".`;
      warn('ignored-attribute', message, source.locateAttribute(element, written));
      element.attributes.delete(written);
    }
    return undefined;
  }

  function normalizeAttribute(element: XmlElement, written: string, value: string): void {
    const prefixed = withUsualPrefix(element, written);
    if (prefixed === undefined) return;
    const name = ATTRIBUTE_SPELLINGS.get(looseName(prefixed));
    if (name === written) return;
    const locate = () => source.locateAttribute(element, written);
    if (name === undefined) {
      if (!isKnownTag(element.name)) return;
      const owner = prefixed.startsWith(PLACARD_PREFIX) ? "one of Placard's attributes" : 'a SMIL attribute';
      warn(
        'ignored-attribute',
        `"${written}" is not ${owner}, so it is ignored.`,
        locate(),
        didYouMeanAttribute(prefixed),
      );
      if (prefixed.startsWith(PLACARD_PREFIX)) element.attributes.delete(written);
      return;
    }
    // SMIL 1.0 writes `clip-begin` for `clipBegin`, which is no mistake.
    const isRespelled = name !== prefixed && !/^[a-z-]+-[a-z]+$/.test(prefixed);
    if (isRespelled) warn('mended-xml', `"${written}" was read as "${name}".`, locate());
    if (!element.attributes.has(name)) element.attributes.set(name, value);
  }

  function normalizeMetaName(meta: XmlElement): void {
    const written = meta.attributes.get('name')?.trim() ?? '';
    if (!written.toLowerCase().startsWith(PLACARD_PREFIX)) return;
    const name = META_SPELLINGS.get(looseName(written));
    if (name) meta.attributes.set('name', name);
    else {
      const message = `Placard has no setting "${written}", so it is ignored. It has ${PLACARD_META_NAMES.join(' and ')}.`;
      warn('ignored-attribute', message, source.locateAttribute(meta, 'name'));
    }
  }

  /** What is left of an element. An unknown one goes with all that it holds, unless its `skip-content` is false. */
  function unwrap(element: XmlElement): XmlElement | XmlElement[] {
    if (element.namespace === PLACARD_NAMESPACE) {
      const message = `Placard has no element <placard:${element.name}>, so it is skipped.`;
      warn('unknown-element', message, source.locate(element.offset));
    }
    const isKnown = isSmil(element) && TAG_SPELLINGS.has(looseName(element.name));
    const keepsContent = element.attributes.get('skip-content')?.trim() === 'false';
    if (!isKnown && keepsContent) return element.children.flatMap(unwrap);
    return isSmil(element) ? element : [];
  }

  function normalize(element: XmlElement): void {
    element.isPlainMedium = isPlainMedium(element);
    if (element.isPlainMedium) return;
    const name = isKnownTag(element.name) ? undefined : TAG_SPELLINGS.get(looseName(element.name));
    if (name) {
      warn('mended-xml', `<${element.name}> was read as <${name}>.`, source.locate(element.offset));
      element.name = name;
    }
    element.attributes.forEach((value, written) => {
      if (!KNOWN_ATTRIBUTES.has(written) || written.includes(':')) normalizeAttribute(element, written, value);
    });
    if (element.name === 'meta') normalizeMetaName(element);
    if (OPAQUE_TAGS.has(element.name) || element.children.length === 0) return;

    const areAllKnown = element.children.every((child) => isKnownTag(child.name) && isSmil(child));
    if (!areAllKnown) element.children = element.children.flatMap(unwrap);
    element.children.forEach(normalize);
    // Unknown elements in the body are reported as the body is read.
    if (areAllKnown || !HEAD_TAGS.has(element.name)) return;
    for (const child of element.children.filter((each) => !isKnownTag(each.name))) {
      const message = `<${child.name}> is not supported inside <${element.name}>, so it is skipped.`;
      warn('unknown-element', message, source.locate(child.offset), didYouMeanTag(child.name));
    }
  }

  normalize(root);
}

function isPlainMedium({ name, attributes, children }: XmlElement): boolean {
  if ((name !== 'img' && name !== 'video') || children.length > 0) return false;
  for (const key of attributes.keys()) if (!EVERYDAY_ATTRIBUTES.has(key)) return false;
  return true;
}

function isSmil({ namespace }: XmlElement): boolean {
  return namespace === '' || isSmilNamespace(namespace);
}
