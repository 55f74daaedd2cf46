import { inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { Session } from './session.ts';

export interface ListedProblem extends SourceLocation {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
}

/** What reading, checking and playing the playlist have found. Errors come first. */
export function problemsOf({ loader, player, scenario }: Session): ListedProblem[] {
  const saved = loader.saved.value;
  const playable = scenario.value?.playable;
  const checked = (loader.linkedUrl.value ? undefined : loader.checked.value) ?? [];
  const written = new Map(
    [...(saved?.diagnostics ?? []), ...checked].map((each) => [`${each.line}:${each.column} ${each.code}`, each]),
  );

  const mediaLines = new Set(checked.filter(({ code }) => /media|codec/.test(code)).map(({ line }) => line));
  const faults = [...(playable && playable.saved === saved ? playable.library.faults.all : []), ...player.faults.value]
    // The diagnostics have said these already.
    .filter(({ code, line = 0 }) => code !== 'media/unsupported' && !mediaLines.has(line))
    .map(
      ({ code, message, line = 1, column = 1 }): ListedProblem => ({
        severity: 'warning',
        code,
        message,
        line,
        column,
      }),
    );
  return [...written.values(), ...faults].sort((a, b) => a.severity.localeCompare(b.severity) || inSourceOrder(a, b));
}

/** Those between the selected element's start and the next one's. */
export function problemsOfSelection(session: Session): ListedProblem[] {
  const [playable, selected] = [session.scenario.value?.playable, session.selected.value];
  // While a draft cannot be played, its lines are not those of the edition.
  if (!playable || !selected || playable.saved !== session.loader.saved.value) return [];
  const from = selected.element.location;
  const until = playable.outline.entries.find(({ element }) => inSourceOrder(element.location, from) > 0)?.element
    .location;
  return problemsOf(session).filter(
    (each) => inSourceOrder(each, from) >= 0 && (!until || inSourceOrder(each, until) < 0),
  );
}
