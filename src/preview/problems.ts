// Gathers what reading, checking and playing have found wrong with the playlist.

import { WEEK_CODES } from '../analysis/check-week.ts';
import type { Fault } from '../shared/faults.ts';
import { type Diagnostic, type DiagnosticCode, inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { TimedElement } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import { sourcesOf } from '../smil/sources.ts';
import type { PlayablePlaylist } from './playlist-versions.ts';

interface ListedProblem extends SourceLocation {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
}

/** Undefined while it is being worked out. */
export type Findings = readonly Diagnostic[] | 'failed' | undefined;

interface ProblemSources {
  /** From the page's own reading of the saved file. */
  readonly read: readonly Diagnostic[];
  /** From `placard check`. What it says of the week is left out, since it does not know the page's zone and date. */
  readonly checked: Findings;
  /** About the week that the page shows. */
  readonly week: Findings;
  readonly playable: PlayablePlaylist | undefined;
  readonly playerFaults: readonly Fault[];
}

/** Errors come first. Without `isComplete`, more may follow. */
export function problemsOf(sources: ProblemSources): { list: ListedProblem[]; isComplete: boolean } {
  const checked = listOf(sources.checked, 'The media files').filter(
    ({ code }) => !WEEK_CODES.has(code as DiagnosticCode),
  );
  const week = listOf(sources.week, 'The week');
  const diagnostics = new Map(
    [...sources.read, ...checked, ...week].map((each) => [`${each.line}:${each.column} ${each.message}`, each]),
  );

  const mediaLines = new Set(checked.filter(({ code }) => /media|codec/.test(code)).map(({ line }) => line));
  const faults = [...(sources.playable ? fileFaultsOf(sources.playable) : []), ...sources.playerFaults]
    // The diagnostics have said these already.
    .filter(({ code, line = 0 }) => code !== 'media/unsupported' && !mediaLines.has(line))
    .map(({ code, message, line = 1, column = 1 }) => ({ severity: 'warning' as const, code, message, line, column }));
  const list = [...diagnostics.values(), ...faults];
  return {
    list: list.sort((a, b) => a.severity.localeCompare(b.severity) || inSourceOrder(a, b)),
    isComplete: sources.checked !== undefined && sources.week !== undefined,
  };
}

function listOf(findings: Findings, subject: string): readonly ListedProblem[] {
  if (findings !== 'failed') return findings ?? [];
  const message = `${subject} could not be checked here. Run placard check to see why.`;
  return [{ severity: 'warning', code: 'not-checked', message, line: 1, column: 1 }];
}

/** The page fetches local files from its own server, but to the author a missing one is no "404". */
export function fileFaultsOf({ files, document, localUrl }: PlayablePlaylist): Fault[] {
  const faults = files.faults.all;
  if (localUrl === undefined || !faults.some(isMissing)) return [...faults];
  const localSources = sourcesOf(document).filter(({ source }) => source.url.startsWith(localUrl));
  const localSrcs = new Set<string | undefined>(localSources.map(({ source }) => source.src));
  return faults.map((fault) =>
    isMissing(fault) && localSrcs.has(fault.src)
      ? { ...fault, message: `${fault.src} is skipped: there is no such file in the playlist's folder.` }
      : fault,
  );
}

function isMissing({ code }: Fault): boolean {
  return code === 'media/missing';
}

/** Why nested playlists are skipped. Each leaves out a whole part of the screen, so the page shows it as a banner. */
export function nestingFaultsOf(playable: PlayablePlaylist): Fault[] {
  const faults = fileFaultsOf(playable);
  if (faults.length === 0) return [];
  const nestedSrcs = new Set<string | undefined>();
  walk(playable.document.body, (element) => {
    if (element.type === 'media' && element.kind === 'playlist' && element.source) nestedSrcs.add(element.source.src);
  });
  return faults.filter(({ src }) => nestedSrcs.has(src));
}

/** The problems between an element's start and the next one's. */
export function problemsAt(
  { location: from }: TimedElement,
  { outline }: Pick<PlayablePlaylist, 'outline'>,
  problems: readonly ListedProblem[],
): ListedProblem[] {
  const until = outline.entries.find(({ element }) => inSourceOrder(element.location, from) > 0)?.element.location;
  return problems.filter((each) => inSourceOrder(each, from) >= 0 && (!until || inSourceOrder(each, until) < 0));
}
