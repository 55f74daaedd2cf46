// Rewords the XML parser's errors for authors. A parser notices what was never closed only further on, often lines
// later, so such an error is moved to where the comment, value, tag or element was opened.

import { UnplayableError } from '../diagnostics.ts';
import { tokensOf } from './tokens.ts';
import type { SourceText, XmlElement } from './tree.ts';

/** Where the parser stood when it failed. */
export interface ParserFailure {
  /** The parser's own message. */
  readonly message: string;
  /** Of the last character that it read. */
  readonly offset: number;
  readonly isAtEnd: boolean;
  /** The elements that are open, outermost first. */
  readonly open: readonly XmlElement[];
  /** The element that the last end tag was taken to close. */
  readonly lastClosed: XmlElement | undefined;
}

interface Unclosed {
  /** Where it was opened. */
  readonly offset: number;
  /** Such as `comment`. */
  readonly subject: string;
  readonly closer: string;
}

const SECTIONS = [
  { subject: 'comment', opener: '<!--', closer: '-->' },
  { subject: 'CDATA section', opener: '<![CDATA[', closer: ']]>' },
  { subject: 'declaration', opener: '<?', closer: '?>' },
];

const TAG_START = /^<\/?[\p{L}_][^\s<>/"'=]*/u;
const ATTRIBUTE = /(?<=\s)([^\s<>="']+)\s*=\s*(["'])(.*?)(\2|$)/gs;
/** A value without its closing quote runs on through the end of its tag, or up to the next value's opening quote. */
const RUNS_ON = />\s*<[\w/!]|\s[\w:.-]+\s*=\s*$/;

export function syntaxErrorOf(failure: ParserFailure, xml: string, source: SourceText): UnplayableError {
  const errorAt = (offset: number, message: string) => new UnplayableError('bad-xml', message, source.locate(offset));
  const withLine = (subject: string, offset: number) => `${subject} from line ${source.locate(offset).line}`;
  const { message, offset, isAtEnd, open, lastClosed } = failure;

  const unclosed = findUnclosed(xml, offset);
  if (unclosed) {
    const cutOff = isAtEnd && !/>\s*$/.test(xml.slice(-200)) ? ' The file may have been cut off.' : '';
    const subject = withLine(unclosed.subject, unclosed.offset);
    return errorAt(unclosed.offset, `The ${subject} is not closed: its ${unclosed.closer} is missing.${cutOff}`);
  }
  const innermost = open.at(-1);
  if (isAtEnd && innermost) {
    const element = withLine(`<${innermost.name}>`, innermost.offset);
    return errorAt(offset, `The file ends inside ${element}. It may have been cut off.`);
  }
  if (message.includes('unexpected close tag') && lastClosed) {
    const element = withLine(`<${lastClosed.name}>`, lastClosed.offset);
    const endTagOffset = xml.lastIndexOf('</', offset);
    const name = xml.slice(endTagOffset + 2, offset).trim();
    const closesAncestor = open.some((each) => each.name === name.replace(/^.*:/, ''));
    return closesAncestor
      ? errorAt(lastClosed.offset, `${element} is not closed. End its tag with />, or add </${lastClosed.name}>.`)
      : errorAt(endTagOffset, `</${name}> has no start tag, and ${element} is not closed yet.`);
  }
  if (/[“”„‘’]/.test(xml[offset] ?? '')) return errorAt(offset, 'A value needs straight quotes, not curly ones.');
  if (message.includes('unquoted attribute')) return errorAt(offset, 'A value needs quotes around it, as in dur="5s".');
  return errorAt(offset, `This is not well-formed XML: ${message.replace(/^\d+:\d+: /, '')}`);
}

/** What was left open before the offset at which the parser failed, if that explains the failure. */
function findUnclosed(xml: string, errorOffset: number): Unclosed | undefined {
  for (const { text, offset } of tokensOf(xml)) {
    if (offset > errorOffset) break;
    const section = SECTIONS.find(({ opener }) => text.startsWith(opener));
    // One that holds another's opener has lost its own closer, and ends at that of the other.
    if (section && (!text.endsWith(section.closer) || text.includes(section.opener, 1))) {
      return { ...section, offset };
    }
    const holdsError = errorOffset < offset + text.length;
    const unclosed = holdsError ? unclosedInTag(text.slice(0, errorOffset + 1 - offset), offset, xml) : undefined;
    if (unclosed) return unclosed;
  }
  return undefined;
}

/** `tag` is the text from the tag's `<` up to the character at which the parser failed. */
function unclosedInTag(tag: string, offset: number, xml: string): Unclosed | undefined {
  const tagStart = TAG_START.exec(tag)?.[0];
  if (!tagStart) return undefined;
  const endsFile = offset + tag.length === xml.length;
  for (const { index, 1: name, 2: quote, 3: value = '', 4: closingQuote } of tag.matchAll(ATTRIBUTE)) {
    if (closingQuote ? RUNS_ON.test(value) : endsFile || (value.endsWith('<') && /[>\n]/.test(value))) {
      return { offset: offset + index, subject: `value of ${name}`, closer: `closing quote (${quote})` };
    }
  }
  const lacksEnd = /(<|\/\s)$/.test(tag) || (endsFile && !tag.endsWith('>'));
  return lacksEnd ? { offset, subject: `tag ${tagStart}`, closer: '>' } : undefined;
}
