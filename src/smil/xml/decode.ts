import { UnplayableError, type Warn } from '../diagnostics.ts';
import { MAX_PLAYLIST_BYTES, overLimit } from '../limits.ts';

const [CR, LF] = [0x0d, 0x0a];
const MIB = 1024 * 1024;
const DECLARED_ENCODING = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/;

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
  const marked = markedEncoding(bytes);
  if (marked) return decodeAs(marked, bytes);

  const declared = DECLARED_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, 256)))?.[1];
  // Editors leave "UTF-16" in the declaration of a file that they save in single bytes.
  if (declared && !/^utf-?(8|16)/i.test(declared)) return decodeAs(declared, bytes);

  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const message = 'The file is not UTF-8 and declares no other encoding, so it was read as Windows-1252.';
    warn('bad-encoding', message, { line: 1, column: 1 });
    return decodeAs('windows-1252', bytes);
  }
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

function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new UnplayableError('bad-encoding', `The encoding "${encoding}" is not known. Save the playlist as UTF-8.`);
  }
  if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);

  const units = new DataView(new ArrayBuffer(bytes.length * 2));
  bytes.forEach((byte, at) => {
    units.setUint16(at * 2, byte >= 0x80 && byte <= 0x9f ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, true);
  });
  return new TextDecoder('utf-16le').decode(units);
}
