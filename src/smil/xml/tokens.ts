// Splits XML into tags, text and the like without validating it, in one pass and with hardly any memory.

export interface XmlToken {
  /** `other` is a comment, a CDATA section, or whatever follows something that is never closed. */
  readonly type: 'text' | 'start-tag' | 'end-tag' | 'instruction' | 'doctype' | 'other';
  readonly text: string;
  readonly offset: number;
}

/** Matches the quoted values of a start tag, and comments that were wrongly put inside it. */
export const VALUE_OR_COMMENT = /<!--[\s\S]*?-->|"[^"]*"|'[^']*'/g;

const TAG_MARK = /["'>]|<(?:!--)?/g;
const DOCTYPE_MARK = /["'>[\]]|<!--|<\?/g;
const CLOSERS: Readonly<Record<string, string>> = { '"': '"', "'": "'", '<!--': '-->', '<?': '?>' };

export function* tokensOf(xml: string): Generator<XmlToken> {
  for (let offset = 0; offset < xml.length; ) {
    const [type, end] = tokenAt(xml, offset);
    if (end < 0) return yield { type: type === 'text' ? type : 'other', text: xml.slice(offset), offset };
    yield { type, text: xml.slice(offset, end), offset };
    offset = end;
  }
}

/** The end is negative if the token is never closed. */
function tokenAt(xml: string, at: number): [type: XmlToken['type'], end: number] {
  if (xml[at] !== '<') return ['text', xml.indexOf('<', at)];
  if (xml[at + 1] === '/') return ['end-tag', after('>', xml, at)];
  if (xml[at + 1] === '?') return ['instruction', after('?>', xml, at + 2)];
  if (xml[at + 1] !== '!') return ['start-tag', endOfMarkup(TAG_MARK, xml, at + 1)];
  if (xml.startsWith('<!--', at)) return ['other', after('-->', xml, at + 4)];
  if (xml.startsWith('<![CDATA[', at)) return ['other', after(']]>', xml, at)];
  return ['doctype', endOfMarkup(DOCTYPE_MARK, xml, at + 1)];
}

function endOfMarkup(marks: RegExp, xml: string, from: number): number {
  let isInSubset = false;
  for (let at = from; at >= 0; ) {
    marks.lastIndex = at;
    const mark = marks.exec(xml)?.[0];
    if (mark === undefined || mark === '<') break;
    if (mark === '>' && !isInSubset) return marks.lastIndex;
    if (mark === '[' || mark === ']') isInSubset = mark === '[';
    const closer = CLOSERS[mark];
    at = closer ? after(closer, xml, marks.lastIndex) : marks.lastIndex;
  }
  return -1;
}

function after(closer: string, xml: string, from: number): number {
  const at = xml.indexOf(closer, from);
  return at < 0 ? at : at + closer.length;
}
