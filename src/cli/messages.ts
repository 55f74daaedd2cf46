// Diagnostics as a compiler prints them: the place, the cause, and the source line with a caret.

import { count } from '../analysis/wording.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { type Diagnostic, type DiagnosticCode, type SourceLocation, UnplayableError } from '../smil/diagnostics.ts';
import { decodeXml } from '../smil/xml/decode.ts';
import { SourceText } from '../smil/xml/tree.ts';
import { type Paint, printable, widthOf } from './terminal.ts';

/** Thousands of messages with one code, such as for missing files, usually have a single cause. */
const MAX_PER_CODE = 20;
/** Quoting decodes the file a second time, which a small heap must have room for. */
const MAX_QUOTED_BYTES = 16 * 1024 * 1024;
/** Of a longer line, the part around the caret is shown. Some servers write a whole playlist on one line. */
const MAX_COLUMNS = 110;
const COLUMNS_BEFORE_CARET = 40;
/** A start tag's name, or an attribute with its value. */
const TOKEN = /^(<\/?[^\s<>/]*|[^\s<>="']+\s*=\s*("[^"]*"|'[^']*'))/;
/** These are about the file or the schedule as a whole. */
const WITHOUT_EXCERPT = new Set<DiagnosticCode>(['empty-screen', 'partly-checked', 'not-smil']);

export function formatDiagnostics(
  path: string,
  diagnostics: readonly Diagnostic[],
  paint: Paint,
  bytes?: Uint8Array,
): string[] {
  const source = diagnostics.length > 0 && bytes && bytes.length <= MAX_QUOTED_BYTES ? sourceOf(bytes) : undefined;
  const name = withoutCredentials(path);
  const counts = new Map<DiagnosticCode, number>();
  const blocks = diagnostics.flatMap(({ line, column, severity, message, code }) => {
    const seen = (counts.get(code) ?? 0) + 1;
    counts.set(code, seen);
    if (seen > MAX_PER_CODE) return [];
    const color = severity === 'error' ? 'red' : 'yellow';
    const place = paint('bold', `${name}:${line}:${column}:`);
    const head = `${place} ${paint(['bold', color], `${severity}:`)} ${printable(message)} ${paint('dim', `[${code}]`)}`;
    const excerpt = source && !WITHOUT_EXCERPT.has(code) && excerptAt(source, { line, column });
    if (!excerpt) return head;
    const [number, blank] = [String(line), ''].map((text) =>
      paint('dim', `${text.padStart(String(line).length + 2)} |`),
    );
    return `${head}\n${number} ${excerpt.text}\n${blank} ${paint(['bold', color], excerpt.caret)}`;
  });

  for (const [code, seen] of counts) {
    if (seen <= MAX_PER_CODE) continue;
    const more = count(seen - MAX_PER_CODE, 'more message');
    blocks.push(`${name}: note: ${more} of this kind. placard check --json lists all. ${paint('dim', `[${code}]`)}`);
  }
  return blocks;
}

function sourceOf(bytes: Uint8Array): SourceText | undefined {
  try {
    return new SourceText(decodeXml(bytes, () => {}));
  } catch (error) {
    // One of the diagnostics already says why the file cannot be decoded.
    if (error instanceof UnplayableError) return undefined;
    throw error;
  }
}

function excerptAt(source: SourceText, { line, column }: SourceLocation): { text: string; caret: string } | undefined {
  const whole = source.lineAt(line);
  const at = column - 1;
  const indent = Math.min(at, whole.search(/\S/));
  if (indent < 0) return undefined;

  const from = whole.length - indent <= MAX_COLUMNS ? indent : Math.max(indent, at - COLUMNS_BEFORE_CARET);
  const before = (from > indent ? '…' : '') + printable(whole.slice(from, at));
  const rest = printable(whole.slice(at, from + MAX_COLUMNS));
  const underline = '~'.repeat(Math.max(0, widthOf(TOKEN.exec(rest)?.[0] ?? '') - 1));
  return {
    text: (before + rest).trimEnd() + (from + MAX_COLUMNS < whole.length ? '…' : ''),
    caret: `${' '.repeat(widthOf(before))}^${underline}`,
  };
}
