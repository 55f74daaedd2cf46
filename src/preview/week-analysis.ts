import { checkWeek } from '../analysis/check-week.ts';
import { daypartsOf } from '../analysis/dayparts.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { nestPlaylists } from '../smil/nesting.ts';
import { readPlaylist } from '../smil/read.ts';
import { sourcesOf } from '../smil/sources.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import { blocksOf, type WeekBlock } from './week-blocks.ts';
import type { WeekRequest } from './week-request.ts';

export interface WeekAnswer {
  readonly blocks: readonly WeekBlock[];
  readonly findings: readonly Diagnostic[];
}

type SentScenario = WeekRequest['scenarios'][number];

/** The findings are those of `placard check`, for which every file plays. The blocks agree with the picture. */
export async function analyseWeek({ range, scenarios }: WeekRequest): Promise<WeekAnswer> {
  const opened = await Promise.all(scenarios.map(open));
  const [first] = opened;
  if (!first) throw new Error('Every week has a scenario.');
  // The first week is drawn from midnight, but `check` looks seven whole days ahead of the start.
  const untilMs = Math.max(range.untilMs, range.fromMs + WEEK_MS);
  const week = await checkWeek(first.playlist, first.playback, { ...range, untilMs, inputs: first.inputs });

  const blocks = opened.flatMap(({ playlist, playback, inputs, ...applies }) => {
    const part = { fromMs: Math.max(range.fromMs, applies.fromMs), untilMs: Math.min(range.untilMs, applies.untilMs) };
    if (part.fromMs >= part.untilMs) return [];
    const isAsChecked = opened.length === 1 && !needsAssumptions(playlist.document, playback.mediaFacts);
    return blocksOf(isAsChecked ? week.dayparts() : daypartsOf(playlist.document, playback, { ...part, inputs }), part);
  });
  return { blocks, findings: week.diagnostics };
}

/** Whether `checkWeek` has had to assume that a file plays, or how long it lasts. */
function needsAssumptions(document: Document, mediaFacts: MediaFactsSource): boolean {
  return sourcesOf(document).some((use) => {
    const { state, durationMs } = mediaFacts.factsOf(use.source);
    return state !== 'ready' || (traitsOf(use).loadedAs === 'decoder' && durationMs === undefined);
  });
}

async function open(scenario: SentScenario) {
  const { fromMs, untilMs, inputs, mediaFacts } = scenario;
  const { document, diagnostics } = await readNested(scenario, scenario.reading.dialect);
  if (!document) throw new Error('The worker could not read a playlist that the page plays.');
  const factsSource: MediaFactsSource = {
    factsOf: ({ url }) => mediaFacts.get(url) ?? { state: 'failed' },
    isComplete: () => true,
  };
  const readAs = async (dialect: Dialect) => (await readNested(scenario, dialect)).document;
  const playlist = { document, diagnostics, bytes: scenario.playlist.bytes, readAs };
  return { fromMs, untilMs, inputs, playlist, playback: { ...scenario.playback, mediaFacts: factsSource } };
}

/** The `dialect` is that of the outer playlist alone. */
async function readNested({ playlist, playlists, reading, fileFacts }: SentScenario, dialect: Dialect | undefined) {
  const read = ({ bytes, url }: typeof playlist, options = reading) =>
    readPlaylist(bytes, { ...options, url, factsOf: (fileUrl) => fileFacts.get(fileUrl) });
  const { document: outer, diagnostics } = await read(playlist, { ...reading, dialect });
  const nesting =
    outer &&
    (await nestPlaylists(outer, playlist.url, async (url) => {
      const nested = playlists.get(url);
      return nested && read(nested);
    }));
  return { document: nesting?.document, diagnostics };
}
