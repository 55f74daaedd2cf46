// A small builder of XML, which escapes all text.

type XmlContent = Xml | string | number | null | undefined;

/** Markup, as opposed to text that has yet to be escaped. */
export class Xml {
  readonly markup: string;

  constructor(name: string, attributes: Readonly<Record<string, string>>, content: readonly XmlContent[]) {
    const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
    const inner = content.map((each) => (each instanceof Xml ? each.markup : escaped(String(each ?? ''))));
    this.markup = `<${name}${written.join('')}>${inner.join('')}</${name}>`;
  }
}

export function tag(
  name: string,
  content: XmlContent | readonly XmlContent[],
  attributes: Record<string, string> = {},
): Xml {
  return new Xml(name, attributes, [content].flat());
}

/** One element for each entry, in their order. */
export function fields(entries: Readonly<Record<string, XmlContent | readonly XmlContent[]>>): Xml[] {
  return Object.entries(entries).map(([name, content]) => tag(name, content));
}

/** A single character that XML forbids would have a server refuse the whole log, for ever. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
