import { type SourceLocation, UnplayableError, type Warn } from '../diagnostics.ts';
import { MAX_PLAYLIST_BYTES, overLimit } from '../limits.ts';
import { SourceText } from './tree.ts';

const [CR, LF] = [0x0d, 0x0a];
const MIB = 1024 * 1024;
const START: SourceLocation = { line: 1, column: 1 };
/** How far to look for the XML declaration: enough for blank lines and a comment before it. */
const DECLARATION_BYTES = 4096;
const DECLARED_ENCODING = /^[^<]*(?:<!--(?:(?!-->).)*-->\s*)*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/is;

/** Names that editors and Java write, and that the Encoding Standard lacks. */
const ALIASES = new Map(
  Object.entries({ ansi: 'windows-1252', 'latin-1': 'latin1', cp932: 'shift_jis', cp936: 'gbk', cp949: 'euc-kr' }),
);

/** Short text in these encodings can be valid UTF-8 by chance, but hardly ever as two East Asian letters in a row. */
const MULTI_BYTE = /^(shift_jis|euc-|gb|big5)/;
const WIDE_LETTER = /[\u3040-\ud7af]{2}/;

/** The characters of bytes 0x80 to 0x9F. Node 20 decodes Windows-1252 as Latin-1, which has control codes there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes a playlist by its byte-order mark, else its declaration, else as UTF-8. Line ends become `\n`. */
export function decodeXml(bytes: Uint8Array, warn: Warn): string {
  if (bytes.length > MAX_PLAYLIST_BYTES) {
    throw new UnplayableError('too-large', `The playlist's size is ${overLimit(MAX_PLAYLIST_BYTES / MIB, 'MB')}.`);
  }
  return decodeText(withPlainLineEnds(bytes), warn);
}

function decodeText(bytes: Uint8Array, warn: Warn): string {
  if (isUtf32(bytes)) throw new UnplayableError('bad-encoding', 'The file is UTF-32. Save the playlist as UTF-8.');
  const marked = markedEncoding(bytes);
  if (marked) return decodeAs(marked, bytes, warn);

  const declared = DECLARED_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES)))?.[1]?.trim();
  const asUtf8 = decodeExactly('utf-8', bytes);
  // Editors leave "UTF-16" in the declaration of a file that they save in single bytes.
  if (declared && !/^(utf-?(8|16)|unicode$)/i.test(declared)) {
    // They also leave a legacy encoding declared in a file saved as UTF-8. Legacy text is hardly ever valid UTF-8.
    const hasAccents = asUtf8 !== undefined && asUtf8.length < bytes.length;
    const mayBeAsDeclared = MULTI_BYTE.test(decoderFor(declared).encoding) && !WIDE_LETTER.test(asUtf8 ?? '');
    if (!hasAccents || (mayBeAsDeclared && decodeExactly(declared, bytes))) return decodeAs(declared, bytes, warn);
    warn('bad-encoding', `The file declares ${declared} but is saved as UTF-8, and was read as that.`, START);
  }
  if (asUtf8 !== undefined) return asUtf8;

  const text = decodeWindows1252(bytes);
  const message = 'The file is not UTF-8 and declares no other encoding, so it was read as Windows-1252.';
  warn('bad-encoding', `${message} Save it as UTF-8.`, locate(text, text.search(/[^\t-~]/)));
  return text;
}

/** Done on the bytes, since replacing millions of matches in a string can fill the heap. */
function withPlainLineEnds(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(CR)) return bytes;
  const encoding = markedEncoding(bytes);
  const width = encoding?.startsWith('utf-16') ? 2 : 1;
  const low = encoding === 'utf-16be' ? 1 : 0;
  const is = (code: number, at: number) => bytes[at + low] === code && (width === 1 || bytes[at + 1 - low] === 0);

  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at += width) {
    if (!is(CR, at)) for (let byte = 0; byte < width; byte++) plain[length++] = bytes[at + byte] ?? 0;
    else if (!is(LF, at + width)) {
      plain[length + low] = LF;
      length += width;
    }
  }
  return plain.subarray(0, length);
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function isUtf32([first, second, third, fourth]: Uint8Array): boolean {
  return (first === 0 && second === 0 && Boolean(fourth)) || (Boolean(first) && third === 0 && fourth === 0);
}

function decoderFor(encoding: string, fatal = false): TextDecoder {
  try {
    return new TextDecoder(ALIASES.get(encoding.toLowerCase()) ?? encoding, { fatal });
  } catch {
    throw new UnplayableError('bad-encoding', `The encoding "${encoding}" is not known. Save the playlist as UTF-8.`);
  }
}

function decodeExactly(encoding: string, bytes: Uint8Array): string | undefined {
  const decoder = decoderFor(encoding, true);
  try {
    return decoder.encoding === 'windows-1252' ? decodeWindows1252(bytes) : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeAs(encoding: string, bytes: Uint8Array, warn: Warn): string {
  const exact = decodeExactly(encoding, bytes);
  if (exact !== undefined) return exact;
  const text = decoderFor(encoding).decode(bytes);
  const message = `Some bytes are not ${encoding}, and were read as "\ufffd". Save the playlist as UTF-8.`;
  warn('bad-encoding', message, locate(text, text.indexOf('\ufffd')));
  return text;
}

function locate(text: string, offset: number): SourceLocation {
  return new SourceText(text).locate(Math.max(0, offset));
}

function decodeWindows1252(bytes: Uint8Array): string {
  const units = new DataView(new ArrayBuffer(bytes.length * 2));
  bytes.forEach((byte, at) => {
    units.setUint16(at * 2, byte >= 0x80 && byte <= 0x9f ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, true);
  });
  return new TextDecoder('utf-16le').decode(units);
}
