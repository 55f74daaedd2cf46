// Repairs damage that can only mean one thing. Every repair keeps the text's length and its line ends, so that
// positions stay true.

import { PART_OF_TAG, piecesOf } from './pieces.ts';

/** Unicode reserves these two for internal use, so no playlist holds them. */
const RAW_LESS_THAN = '\ufdd0';
const RAW_AMPERSAND = '\ufdd1';

/** A file that needs more says no more by them. */
const MAX_REPORTS = 1000;

const REFERENCE = /&(?:#\d+|#x[\da-f]+|([\w.-]+));/iy;

/** A value that lost its closing quote swallows the markup after it, and that is not ours to guess at. */
const SWALLOWED_MARKUP = />\s*<[\w/!]/;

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
    report('A raw "&" was read as text. Write it as &amp;.', offset);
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

  let mended = '';
  let copiedTo = 0;
  let insideRoot = false;
  for (const { type, text: piece, offset } of piecesOf(text)) {
    let repair = piece;
    if (type === 'start-tag') {
      insideRoot = true;
      repair = piece.replace(PART_OF_TAG, (part, at: number) => partOfTag(part, offset + at));
    } else if (type === 'text' && insideRoot) {
      repair = piece.replace(/&/g, (_, at: number) => ampersand(offset + at));
    } else if (type === 'instruction' && !insideRoot && offset > 0 && /^<\?xml\s/.test(piece)) {
      report('The XML declaration must be the very first thing in the file.', offset);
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

function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}
