import { inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { Session } from './session.ts';

export interface Problem extends SourceLocation {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
}

/** What reading, checking and playing the playlist have found. Errors come first. */
export function problemsOf({ desk, monitor, take }: Session): Problem[] {
  const draft = desk.draft.value;
  const edition = take.value?.edition;
  const checked = (desk.linkedUrl.value ? undefined : desk.checked.value) ?? [];
  const written = new Map(
    [...(draft?.diagnostics ?? []), ...checked].map((each) => [`${each.line}:${each.column} ${each.code}`, each]),
  );

  const mediaLines = new Set(checked.filter(({ code }) => /media|codec/.test(code)).map(({ line }) => line));
  const faults = [...(edition && edition.draft === draft ? edition.library.faults.all : []), ...monitor.faults.value]
    // The diagnostics have said these already.
    .filter(({ code, line = 0 }) => code !== 'media/unsupported' && !mediaLines.has(line))
    .map(({ code, message, line = 1, column = 1 }): Problem => ({ severity: 'warning', code, message, line, column }));
  return [...written.values(), ...faults].sort((a, b) => a.severity.localeCompare(b.severity) || inSourceOrder(a, b));
}

/** Those between the selected element's start and the next one's. */
export function problemsOfSelection(session: Session): Problem[] {
  const [edition, selected] = [session.take.value?.edition, session.selected.value];
  // While a draft cannot be played, its lines are not those of the edition.
  if (!edition || !selected || edition.draft !== session.desk.draft.value) return [];
  const from = selected.element.location;
  const until = edition.outline.entries.find(({ element }) => inSourceOrder(element.location, from) > 0)?.element
    .location;
  return problemsOf(session).filter(
    (each) => inSourceOrder(each, from) >= 0 && (!until || inSourceOrder(each, until) < 0),
  );
}
