// Repairs damage that can only mean one thing. Every repair keeps the text's length and its line ends, so that
// positions stay true.

import { tokensOf, VALUE_OR_COMMENT } from './tokens.ts';

/** These hide a raw `<` or `&` from the parser. Unicode reserves them for internal use, so no playlist holds them. */
const RAW_LESS_THAN = '\ufdd0';
const RAW_AMPERSAND = '\ufdd1';

/** Further repairs are still made, but more warnings would tell the author nothing new. */
const MAX_REPORTS = 1000;

const REFERENCE = /&(?:#\d+|#x[\da-f]+|([\w.-]+));/iy;

/** A value that lost its closing quote swallows the markup after it, and where it should end cannot be guessed. */
const SWALLOWED_MARKUP = />\s*<[\w/!]/;

const DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(\s+encoding\s*=\s*(["'])[\w.-]+\3)?(\s+standalone\s*=\s*(["'])(yes|no)\5)?\s*\?>$/;
/** No-break spaces come with markup that is copied from a web page. Values are matched only to skip them. */
const NO_BREAK_SPACE_OR_VALUE = new RegExp(`${VALUE_OR_COMMENT.source}|\u00a0`, 'g');
/** A second byte-order mark, padding, and the Ctrl-Z with which DOS ends a file. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const INVISIBLE = /[\0\x1a\u00a0\ufeff]+/g;

/** Returns the repaired text, and calls `onMend` with a warning for each repair. */
export function mendXml(
  text: string,
  isEntity: (name: string) => boolean,
  onMend: (message: string, offset: number) => void,
): string {
  let reports = 0;
  function report(message: string, offset: number): void {
    if (reports++ < MAX_REPORTS) onMend(message, offset);
  }

  function mendAmpersand(offset: number): string {
    REFERENCE.lastIndex = offset;
    const reference = REFERENCE.exec(text);
    if (reference && (reference[1] === undefined || isEntity(reference[1]))) return '&';
    const message = reference
      ? `XML has no ${reference[0]}, so it was read as text. Write the character itself.`
      : 'A raw "&" was read as text. Write it as &amp;.';
    report(message, offset);
    return RAW_AMPERSAND;
  }

  function mendValueOrComment(part: string, offset: number): string {
    if (part.startsWith('<!--')) {
      report('A comment inside a tag was skipped. Move it outside the tag.', offset);
      return blank(part);
    }
    if (SWALLOWED_MARKUP.test(part)) return part;
    return part.replace(/[<&]/g, (character, at: number) => {
      if (character === '&') return mendAmpersand(offset + at);
      report('A raw "<" in a value was read as text. Write it as &lt;.', offset + at);
      return RAW_LESS_THAN;
    });
  }

  function mendEndTag(tag: string, offset: number): string {
    const [name, opened = ''] = [nameOf(tag), open.pop()];
    if (name === opened || name.toLowerCase() !== opened.toLowerCase() || name.length !== opened.length) return tag;
    report(`</${name}> was read as </${opened}>.`, offset);
    return `</${opened}${tag.slice(2 + name.length)}`;
  }

  function mendStartTag(tag: string, offset: number): string {
    const spaced = tag.replace(NO_BREAK_SPACE_OR_VALUE, (part, at: number) => {
      if (part.length > 1) return part;
      report('A no-break space inside a tag was read as a space.', offset + at);
      return ' ';
    });
    if (!tag.endsWith('/>')) open.push(nameOf(spaced));
    return spaced.replace(VALUE_OR_COMMENT, (part, at: number) => mendValueOrComment(part, offset + at));
  }

  const open: string[] = [];
  let mended = '';
  let copiedTo = 0;
  let insideRoot = false;
  for (const { type, text: token, offset } of tokensOf(text)) {
    let repair = token;
    if (type === 'start-tag') {
      insideRoot = true;
      repair = mendStartTag(token, offset);
    } else if (type === 'end-tag') {
      repair = mendEndTag(token, offset);
    } else if (type === 'text' && open.length === 0) {
      repair = token.replace(INVISIBLE, (run, at: number) => {
        report('Invisible characters outside <smil> were skipped.', offset + at);
        return blank(run);
      });
    } else if (type === 'doctype' && /^<!doctype/i.test(token) && !token.startsWith('<!DOCTYPE')) {
      report(`${token.slice(0, 9)} was read as <!DOCTYPE.`, offset);
      repair = `<!DOCTYPE${token.slice(9)}`;
    } else if (type === 'other' && isCommentWithDashes(token)) {
      report('A comment with "--" inside it was skipped. XML does not allow that.', offset);
      repair = blank(token);
    } else if (type === 'text') {
      repair = token.replace(/&/g, (_, at: number) => mendAmpersand(offset + at));
    } else if (type === 'instruction' && !insideRoot && /^<\?xml\s/i.test(token)) {
      if (offset > 0) report('The XML declaration must be the very first thing in the file.', offset);
      else if (DECLARATION.test(token)) continue;
      else report('The XML declaration should read <?xml version="1.0" encoding="…"?>, in lower case.', offset);
      repair = blank(token);
    }
    if (repair === token) continue;
    mended += text.slice(copiedTo, offset) + repair;
    copiedTo = offset + token.length;
  }
  return mended + text.slice(copiedTo);
}

/** Puts back the characters that `mendXml` hid from the parser. */
export function restoreRawCharacters(value: string): string {
  return value.replaceAll(RAW_LESS_THAN, '<').replaceAll(RAW_AMPERSAND, '&');
}

/** A comment that holds the start of another has probably lost its end and swallowed markup, so it does not count. */
function isCommentWithDashes(token: string): boolean {
  const isComment = token.startsWith('<!--') && token.endsWith('-->');
  return isComment && token.slice(4, -2).includes('--') && !token.includes('<!--', 4);
}

function nameOf(tag: string): string {
  return /^<\/?([^\s/>]*)/.exec(tag)?.[1] ?? '';
}

function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}
