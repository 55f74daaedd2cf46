// All the findings about a playlist's coming week. `placard check` and the preview both get them here.

import { type Diagnostic, type DiagnosticCode, inSourceOrder } from '../smil/diagnostics.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import type { TimedInput } from '../timing/simulation.ts';
import type { MediaFactsSource, TimelineOptions } from '../timing/types.ts';
import { type Daypart, daypartsOf } from './dayparts.ts';
import { describeGaps } from './gaps.ts';
import { allPlayable, assumingLengths } from './inputs.ts';
import { alwaysShowsSomething } from './never-empty.ts';
import { describeUnplayed, unplayedIn } from './never-plays.ts';
import { withoutReportedCauses } from './reported-causes.ts';

/** The codes of the diagnostics that `checkWeek` gives. Nothing else gives them. */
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
  /** Reads and nests the same playlist in another dialect. */
  readAs(dialect: Dialect): Promise<Document | undefined>;
}

export interface WeekOptions {
  /** The stretch to check, in milliseconds since the start. By default, seven days from the start. */
  readonly fromMs?: number | undefined;
  readonly untilMs?: number | undefined;
  readonly inputs?: readonly TimedInput[] | undefined;
  /** Told how far the work has come, in milliseconds since the start. */
  readonly onReached?: ((ms: number) => void) | undefined;
}

export interface WeekFindings {
  /** In source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** Before `untilMs` only together with a `partly-checked` warning. */
  readonly checkedUntilMs: number;
  /** The week's dayparts and gaps. Where the findings did not need them, this call works them out. */
  dayparts(): readonly Daypart[];
}

/** Every file counts as playable, and a video or a sound of unknown length as lasting 10 s. */
export async function checkWeek(
  playlist: CheckedPlaylist,
  playback: TimelineOptions & { readonly mediaFacts: MediaFactsSource },
  { fromMs = 0, untilMs = fromMs + WEEK_MS, inputs, onReached }: WeekOptions = {},
): Promise<WeekFindings> {
  const { document } = playlist;
  const library = allPlayable(playback.mediaFacts);
  const assuming = { ...playback, mediaFacts: assumingLengths(document, library) };
  let played: Daypart[] | undefined;
  const dayparts = () => {
    played ??= [...daypartsOf(document, assuming, { fromMs, untilMs, inputs, onReached })];
    return played;
  };

  const unplayed = withoutReportedCauses(unplayedIn(document, { ...playback, mediaFacts: library }), playlist);
  const hasMedia = playlist.diagnostics.every(({ code }) => code !== 'nothing-to-play');
  const mayHaveGaps = hasMedia && !alwaysShowsSomething(document.body);
  const diagnostics = [
    ...unplayed.map(describeUnplayed),
    ...(mayHaveGaps ? describeGaps(document, playback, dayparts()) : []),
  ];
  const checkedUntilMs = mayHaveGaps ? (dayparts().at(-1)?.endMs ?? fromMs) : untilMs;
  return { diagnostics: diagnostics.sort(inSourceOrder), checkedUntilMs, dayparts };
}
