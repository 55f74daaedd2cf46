import { type Diagnostic, type DiagnosticCode, inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import { reparseXml } from '../smil/xml/parse.ts';
import { allWithin } from '../smil/xml/tree.ts';
import type { Unplayed } from './never-plays.ts';

/** Each of these warnings already tells the author that the element does not play. */
const CAUSE_CODES = new Set<DiagnosticCode>([
  'unknown-id',
  'unknown-event',
  'unknown-marker',
  'bad-wallclock',
  'bad-expr',
  'cycle',
]);

/** Leaves out each element that never plays because of a mistake that reading the playlist has already reported. */
export function withoutReportedCauses(
  unplayed: readonly Unplayed[],
  { bytes, diagnostics }: { readonly bytes: Uint8Array; readonly diagnostics: readonly Diagnostic[] },
): readonly Unplayed[] {
  const causes = diagnostics.filter(({ code }) => CAUSE_CODES.has(code));
  if (causes.length === 0) return unplayed;
  const reported = startTagsAround(causes, bytes);
  return unplayed.filter(({ elements: [first, ...rest] }) => rest.length > 0 || !reported.has(keyOf(first.location)));
}

/** Parses the XML again, because the `Document` lacks the elements that were dropped. */
function startTagsAround(locations: readonly SourceLocation[], bytes: Uint8Array): Set<string> {
  const { root, source } = reparseXml(bytes);
  const starts = new Set(allWithin(root).map(({ offset }) => source.locate(offset)));
  const found = new Set<string>();
  let lastStart: SourceLocation | undefined;
  for (const location of [...starts, ...locations].sort(inSourceOrder)) {
    if (starts.has(location)) lastStart = location;
    else if (lastStart) found.add(keyOf(lastStart));
  }
  return found;
}

function keyOf({ line, column }: SourceLocation): string {
  return `${line}:${column}`;
}
