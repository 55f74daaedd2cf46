// Repairs damage that can only mean one thing. Every repair keeps the text's length and its line ends, so that
// positions stay true.

import { PART_OF_TAG, tokensOf } from './tokens.ts';

/** Unicode reserves these two for internal use, so no playlist holds them. */
const RAW_LESS_THAN = '\ufdd0';
const RAW_AMPERSAND = '\ufdd1';

/** A file that needs more says no more by them. */
const MAX_REPORTS = 1000;

const REFERENCE = /&(?:#\d+|#x[\da-f]+|([\w.-]+));/iy;

/** A value that lost its closing quote swallows the markup after it, and that is not ours to guess at. */
const SWALLOWED_MARKUP = />\s*<[\w/!]/;

const DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(\s+encoding\s*=\s*(["'])[\w.-]+\3)?(\s+standalone\s*=\s*(["'])(yes|no)\5)?\s*\?>$/;
/** What comes with markup that is copied from a web page. */
const ODD_SPACE_OR_PART = new RegExp(`${PART_OF_TAG.source}|\u00a0`, 'g');
/** A second byte-order mark, padding, and the Ctrl-Z with which DOS ends a file. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const INVISIBLE = /[\0\x1a\u00a0\ufeff]+/g;

export function mendXml(
  text: string,
  isEntity: (name: string) => boolean,
  onMend: (message: string, offset: number) => void,
): string {
  let reports = 0;
  function report(message: string, offset: number): void {
    if (reports++ < MAX_REPORTS) onMend(message, offset);
  }

  function ampersand(offset: number): string {
    REFERENCE.lastIndex = offset;
    const reference = REFERENCE.exec(text);
    if (reference && (reference[1] === undefined || isEntity(reference[1]))) return '&';
    const message = reference
      ? `XML has no ${reference[0]}, so it was read as text. Write the character itself.`
      : 'A raw "&" was read as text. Write it as &amp;.';
    report(message, offset);
    return RAW_AMPERSAND;
  }

  function partOfTag(part: string, offset: number): string {
    if (part.startsWith('<!--')) {
      report('A comment inside a tag was skipped. Move it outside the tag.', offset);
      return blank(part);
    }
    if (SWALLOWED_MARKUP.test(part)) return part;
    return part.replace(/[<&]/g, (character, at: number) => {
      if (character === '&') return ampersand(offset + at);
      report('A raw "<" in a value was read as text. Write it as &lt;.', offset + at);
      return RAW_LESS_THAN;
    });
  }

  function endTag(tag: string, offset: number): string {
    const [name, opened = ''] = [nameOf(tag), open.pop()];
    if (name === opened || name.toLowerCase() !== opened.toLowerCase() || name.length !== opened.length) return tag;
    report(`</${name}> was read as </${opened}>.`, offset);
    return `</${opened}${tag.slice(2 + name.length)}`;
  }

  function startTag(tag: string, offset: number): string {
    const spaced = tag.replace(ODD_SPACE_OR_PART, (part, at: number) => {
      if (part.length > 1) return part;
      report('A no-break space inside a tag was read as a space.', offset + at);
      return ' ';
    });
    if (!tag.endsWith('/>')) open.push(nameOf(spaced));
    return spaced.replace(PART_OF_TAG, (part, at: number) => partOfTag(part, offset + at));
  }

  const open: string[] = [];
  let mended = '';
  let copiedTo = 0;
  let insideRoot = false;
  for (const { type, text: piece, offset } of tokensOf(text)) {
    let repair = piece;
    if (type === 'start-tag') {
      insideRoot = true;
      repair = startTag(piece, offset);
    } else if (type === 'end-tag') {
      repair = endTag(piece, offset);
    } else if (type === 'text' && open.length === 0) {
      repair = piece.replace(INVISIBLE, (run, at: number) => {
        report('Invisible characters outside <smil> were skipped.', offset + at);
        return blank(run);
      });
    } else if (type === 'doctype' && /^<!doctype/i.test(piece) && !piece.startsWith('<!DOCTYPE')) {
      report(`${piece.slice(0, 9)} was read as <!DOCTYPE.`, offset);
      repair = `<!DOCTYPE${piece.slice(9)}`;
    } else if (type === 'other' && isRuledComment(piece)) {
      report('A comment with "--" inside it was skipped. XML does not allow that.', offset);
      repair = blank(piece);
    } else if (type === 'text') {
      repair = piece.replace(/&/g, (_, at: number) => ampersand(offset + at));
    } else if (type === 'instruction' && !insideRoot && /^<\?xml\s/i.test(piece)) {
      if (offset > 0) report('The XML declaration must be the very first thing in the file.', offset);
      else if (DECLARATION.test(piece)) continue;
      else report('The XML declaration should read <?xml version="1.0" encoding="…"?>, in lower case.', offset);
      repair = blank(piece);
    }
    if (repair === piece) continue;
    mended += text.slice(copiedTo, offset) + repair;
    copiedTo = offset + piece.length;
  }
  return mended + text.slice(copiedTo);
}

/** Puts back the characters that `mendXml` hid from the parser. */
export function unhide(value: string): string {
  return value.replaceAll(RAW_LESS_THAN, '<').replaceAll(RAW_AMPERSAND, '&');
}

/** One that holds the start of another has probably lost its end and swallowed markup, so it does not count. */
function isRuledComment(piece: string): boolean {
  const isComment = piece.startsWith('<!--') && piece.endsWith('-->');
  return isComment && piece.slice(4, -2).includes('--') && !piece.includes('<!--', 4);
}

function nameOf(tag: string): string {
  return /^<\/?([^\s/>]*)/.exec(tag)?.[1] ?? '';
}

function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}
