// The parsed XML tree, and the mapping from its offsets to lines and columns.

import type { SourceLocation } from '../diagnostics.ts';

/** Of Placard's own markup. Its usual prefix, `placard`, needs no declaration. */
export const PLACARD_NAMESPACE = 'urn:placard';

export interface XmlElement {
  /** Without its prefix. */
  name: string;
  /** Empty for none; undefined where the prefix was never declared. */
  readonly namespace: string | undefined;
  /** The namespaces in scope, by prefix. */
  readonly namespaces: ReadonlyMap<string, string>;
  attributes: Map<string, string>;
  children: XmlElement[];
  text: string;
  /**
   * Set by `normalizeNames` for a medium with no children, and no attributes but `id`, `src`, `region`, `dur` and `fit`.
   * Long playlists are made of these, and the searches for unusual markup skip them.
   */
  isPlainMedium: boolean;
  /** Where its `<` stands in the text. */
  readonly offset: number;
}

/** A playlist's text, for turning offsets into lines and columns. */
export class SourceText {
  private readonly text: string;
  private readonly lineStarts: Uint32Array;

  constructor(text: string) {
    this.text = text;
    let lines = 1;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
    // A typed array lies outside the heap, which matters if a file is nothing but line ends.
    this.lineStarts = new Uint32Array(lines);
    for (let line = 1, at = 0; line < lines; line++) {
      at = text.indexOf('\n', at) + 1;
      this.lineStarts[line] = at;
    }
  }

  locate(offset: number): SourceLocation {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (this.lineStarts[low] ?? 0) + 1 };
  }

  /** Without its line end. Empty for a line that it does not have. */
  lineAt(line: number): string {
    const [start = this.text.length, next = Infinity] = [this.lineStarts[line - 1], this.lineStarts[line]];
    return this.text.slice(start, next - 1);
  }

  /** Where an attribute stands, however it is spelled and whatever its prefix; else where its element does. */
  locateAttribute(element: XmlElement, name: string): SourceLocation {
    const attribute = /([^\s<>="']+)(\s*=\s*(?:"[^"]*"|'[^']*'))?|<!--[\s\S]*?-->|(>)/g;
    const localName = (written: string) => looseName(written.slice(written.indexOf(':') + 1));
    attribute.lastIndex = element.offset;
    for (let found = attribute.exec(this.text); found && !found[3]; found = attribute.exec(this.text)) {
      if (found[1] && found[2] && localName(found[1]) === localName(name)) return this.locate(found.index);
    }
    return this.locate(element.offset);
  }
}

/** A name without case or hyphens, which makes SMIL 1.0's `clip-begin` the same as `clipBegin`. */
export function looseName(name: string): string {
  return name.toLowerCase().replaceAll('-', '');
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

/** An element and everything inside it, in document order. */
export function allWithin(root: XmlElement | undefined, found: XmlElement[] = []): XmlElement[] {
  if (!root) return found;
  found.push(root);
  for (const child of root.children) allWithin(child, found);
  return found;
}
