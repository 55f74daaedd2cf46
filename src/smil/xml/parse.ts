import { SaxesParser } from 'saxes';
import { UnplayableError, type Warn } from '../diagnostics.ts';
import { decodeXml } from './decode.ts';
import { enforceXmlLimits } from './enforce-limits.ts';
import type { Entities } from './entities.ts';
import { mendXml, restoreRawCharacters } from './mend.ts';
import { syntaxErrorOf } from './syntax-errors.ts';
import { PLACARD_NAMESPACE, SourceText, type XmlElement } from './tree.ts';

export interface XmlFile {
  readonly root: XmlElement;
  readonly doctype: string | undefined;
  readonly source: SourceText;
  /** It declares Placard's namespace, or has an element or an attribute in it. */
  readonly usesPlacardMarkup: boolean;
}

/** Parses XML, mending what has only one possible meaning. Throws `UnplayableError` for the rest. */
export function parseXml(text: string, warn: Warn): XmlFile {
  if (text.trim() === '') throw new UnplayableError('empty-file', 'The file is empty.');
  if (text.startsWith('{\\rtf') || text.startsWith('PK\x03\x04')) {
    throw new UnplayableError('not-smil', 'This is rich text or an archive. Save the playlist as plain text.');
  }
  if (!/^\s*</.test(text)) throw new UnplayableError('not-smil', 'This is not XML: a playlist starts with <smil>.');
  if (/^\s*<(!doctype\s+)?html[\s>]/i.test(text)) {
    throw new UnplayableError(
      'not-smil',
      'This is a web page, not a playlist. The server may have sent its login page.',
    );
  }

  const source = new SourceText(text);
  const entities = enforceXmlLimits(text, source);
  try {
    return buildTree(text, source, entities, warn, (value) => value);
  } catch (error) {
    if (!(error instanceof UnplayableError) || error.diagnostic.code !== 'bad-xml') throw error;
    const mended = mendXml(
      text,
      (name) => entities.has(name),
      (message, offset) => warn('mended-xml', message, source.locate(offset)),
    );
    return buildTree(mended, source, entities, warn, restoreRawCharacters);
  }
}

/** Decodes and parses a playlist that has been read before, so its warnings are not wanted again. */
export function reparseXml(bytes: Uint8Array): XmlFile {
  const ignoreWarning = () => {};
  return parseXml(decodeXml(bytes, ignoreWarning), ignoreWarning);
}

function buildTree(
  text: string,
  source: SourceText,
  entities: Entities,
  warn: Warn,
  restore: (value: string) => string,
): XmlFile {
  const parser = new SaxesParser();
  for (const name of entities.names) Object.defineProperty(parser.ENTITIES, name, { get: () => entities.expand(name) });
  const open: { element: XmlElement; namespaces: Namespaces }[] = [];
  let root: XmlElement | undefined;
  let doctype: string | undefined;
  // These three collect the attributes of the start tag that is being read.
  let attributes = new Map<string, string>();
  let namespaces = NO_NAMESPACES;
  const prefixed: string[] = [];
  let lastClosed: XmlElement | undefined;
  let isAtEnd = false;
  let usesPlacardMarkup = false;

  const addText = (piece: string) => {
    const parent = open.at(-1)?.element;
    if (parent && (parent.text || piece.trim())) parent.text += restore(piece);
  };
  const checkPrefixes = (names: string[], offset: number) => {
    usesPlacardMarkup ||= names.some((name) => namespaces.get(prefixOf(name)) === PLACARD_NAMESPACE);
    for (const name of names.filter((each) => !namespaces.has(prefixOf(each)))) {
      const message = `The prefix of "${name}" is not declared, so it is ignored. Add xmlns:${prefixOf(name)} to <smil>.`;
      warn('mended-xml', message, source.locate(offset));
    }
  };

  const withReservedNameMended = (written: string) => {
    const name = written.replace(/^xmlns\b|^xml:\w+$/i, (reserved) => reserved.toLowerCase());
    const offset = text.lastIndexOf(written, parser.position);
    if (name !== written) warn('mended-xml', `"${written}" was read as "${name}".`, source.locate(offset));
    return name;
  };

  // Do not add an eighth handler: V8 would then keep the parser as a dictionary, which is slower.
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('doctype', (content) => {
    doctype = content;
  });
  // Enumerating the tag's own dictionary of attributes is several times slower.
  parser.on('attribute', ({ name: written, value }) => {
    const name = written.startsWith('X') ? withReservedNameMended(written) : written;
    const hasPrefix = name.includes(':');
    if (hasPrefix ? name.startsWith('xmlns:') : name === 'xmlns') {
      namespaces = new Map(namespaces).set(name.slice(6), restore(value).trim());
      usesPlacardMarkup ||= value.trim() === PLACARD_NAMESPACE;
      return;
    }
    attributes.set(name, restore(value));
    if (hasPrefix) prefixed.push(name);
  });
  parser.on('opentag', (tag) => {
    const offset = text.lastIndexOf('<', parser.position - 2);
    const prefix = prefixOf(tag.name);
    if (prefix) prefixed.unshift(tag.name);
    if (prefixed.length > 0) checkPrefixes(prefixed.splice(0), offset);
    const name = prefix ? tag.name.slice(prefix.length + 1) : tag.name;
    const element: XmlElement = {
      name,
      namespace: namespaces.get(prefix),
      namespaces,
      attributes,
      children: [],
      text: '',
      isPlainMedium: false,
      offset,
    };
    open.at(-1)?.element.children.push(element);
    root ??= element;
    open.push({ element, namespaces });
    attributes = new Map();
  });
  parser.on('closetag', () => {
    lastClosed = open.pop()?.element;
    namespaces = open.at(-1)?.namespaces ?? NO_NAMESPACES;
  });
  parser.on('error', ({ message }) => {
    const offset = Math.max(0, Math.min(parser.position, text.length) - 1);
    const failure = { message, offset, isAtEnd, open: open.map(({ element }) => element), lastClosed };
    throw syntaxErrorOf(failure, text, source);
  });

  parser.write(text);
  isAtEnd = true;
  parser.close();
  if (!root) throw new UnplayableError('not-smil', 'The file has no <smil> element.');
  return { root, doctype, source, usesPlacardMarkup };
}

/** By prefix; the default namespace has the empty one. */
type Namespaces = ReadonlyMap<string, string>;

const NO_NAMESPACES: Namespaces = new Map([
  ['', ''],
  ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ['placard', PLACARD_NAMESPACE],
]);

function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(':')));
}
