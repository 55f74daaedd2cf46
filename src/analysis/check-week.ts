// All the findings about a playlist's coming week. `placard check` and the preview both get them here.

import { type Diagnostic, type DiagnosticCode, inSourceOrder, warning } from '../smil/diagnostics.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import type { PeriodFindings, PeriodOptions } from './bounded-simulation.ts';
import { checkDayStart } from './day-start.ts';
import { type Daypart, daypartsOf } from './dayparts.ts';
import { checkGaps } from './gaps.ts';
import { checkGuessedDialect } from './guessed-dialect.ts';
import { allPlayable, assumingLengths, type PlaybackWithFacts } from './inputs.ts';
import { alwaysShowsSomething } from './never-empty.ts';
import { describeUnplayed, unplayedIn } from './never-plays.ts';
import { withoutReportedCauses } from './reported-causes.ts';
import { formatRoughLength, LocalTime } from './wording.ts';

/** The codes of the diagnostics that `checkWeek` gives. */
export const WEEK_CODES: ReadonlySet<DiagnosticCode> = new Set([
  'empty-screen',
  'never-plays',
  'expired',
  'partly-checked',
  'guessed-dialect',
  'day-start',
] as const);

export interface CheckedPlaylist {
  /** With the playlists that it nests. */
  readonly document: Document;
  readonly bytes: Uint8Array;
  /** What reading it reported. */
  readonly diagnostics: readonly Diagnostic[];
  /** Reads the same playlist in another dialect, and nests the same playlists, each still in its own dialect. */
  readAs(dialect: Dialect): Promise<Document | undefined>;
}

export interface WeekFindings {
  /** In source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** If this is before `untilMs`, a `partly-checked` warning says so. */
  readonly checkedUntilMs: number;
  /** The week's dayparts and gaps. Where the findings did not need them, this call works them out. */
  dayparts(): readonly Daypart[];
}

/**
 * Checks a period, which is by default the seven days from the start. Every file counts as playable, and a video or a
 * sound of unknown length as lasting 10 s.
 */
export async function checkWeek(
  playlist: CheckedPlaylist,
  options: PlaybackWithFacts,
  { fromMs = 0, untilMs = fromMs + WEEK_MS, ...rest }: Partial<PeriodOptions> = {},
): Promise<WeekFindings> {
  const { document } = playlist;
  const period = { ...rest, fromMs, untilMs };
  const knownFacts = allPlayable(options.mediaFacts);
  const playback = { ...options, mediaFacts: assumingLengths(document, knownFacts) };
  let played: Daypart[] | undefined;
  const dayparts = () => {
    played ??= [...daypartsOf(document, playback, period)];
    return played;
  };

  // Each is keyed by the question that it answers, for saying what was left open.
  const checks = new Map<string, PeriodFindings>();
  const hasMedia = playlist.diagnostics.every(({ code }) => code !== 'nothing-to-play');
  if (hasMedia && !alwaysShowsSomething(document.body))
    checks.set('whether the screen is ever empty', checkGaps(document, playback, period, dayparts()));
  checks.set('what the daily fresh start cuts off', checkDayStart(document, playback, period));
  const { dialectGuess: guess } = document;
  const asSignage = guess && (await playlist.readAs('signage'));
  if (guess && asSignage) {
    const readings = { guess, asSignageOs: document, asSignage };
    checks.set('whether the guessed dialect changes what plays', checkGuessedDialect(readings, playback, period));
  }

  const unfinished = new Map([...checks].filter(([, findings]) => findings.checkedUntilMs < untilMs));
  const checkedUntilMs = Math.min(untilMs, ...Array.from(unfinished.values(), (each) => each.checkedUntilMs));
  const diagnostics = [...checks.values()].flatMap((findings) => findings.diagnostics);
  if (unfinished.size > 0) {
    const message =
      `Only the first ${formatRoughLength(checkedUntilMs - fromMs)} of the week could be checked, until ` +
      `${new LocalTime(options).moment(checkedUntilMs)}, because the playlist changes too often. ` +
      `After that, it is not known ${[...unfinished.keys()].join(', nor ')}. ` +
      'Look for items that last only a moment, or check again from a later start.';
    diagnostics.push(warning('partly-checked', message, document.body.location));
  }
  const fromThen = { ...options, startEpochMs: options.startEpochMs + fromMs, mediaFacts: knownFacts };
  return {
    diagnostics: [...checkUnplayed(playlist, fromThen), ...diagnostics].sort(inSourceOrder),
    checkedUntilMs,
    dayparts,
  };
}

function checkUnplayed(playlist: CheckedPlaylist, playback: PlaybackWithFacts): Diagnostic[] {
  const unchecked: Diagnostic[] = [];
  const unplayed = unplayedIn(playlist.document, playback, ({ location }) => {
    const message =
      'The playlist has too many different expr values. From here on, none was checked for having expired.';
    unchecked.push(warning('partly-checked', message, location));
  });
  return [...withoutReportedCauses(unplayed, playlist).map(describeUnplayed), ...unchecked];
}
