import { checkWeek } from '../analysis/check-week.ts';
import { daypartsOf } from '../analysis/dayparts.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import type { Dialect } from '../smil/document.ts';
import { nestPlaylists } from '../smil/nesting.ts';
import { readPlaylist } from '../smil/read.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import { blocksOf, type WeekBlock } from './week-blocks.ts';
import type { WeekRequest } from './week-request.ts';

export type WeekAnswer = { readonly blocks: readonly WeekBlock[] } | { readonly findings: readonly Diagnostic[] };

type SentScenario = WeekRequest['scenarios'][number];

/**
 * Gives a week's blocks, and then its findings. The blocks skip missing files, as the picture does. The findings are
 * those of `placard check`, for which every file plays.
 */
export async function* analyseWeek({ range, scenarios }: WeekRequest): AsyncGenerator<WeekAnswer> {
  const opened = await Promise.all(scenarios.map(open));
  const blocks = opened.flatMap(({ playlist, playback, inputs, ...applies }) => {
    const part = { fromMs: Math.max(range.fromMs, applies.fromMs), untilMs: Math.min(range.untilMs, applies.untilMs) };
    const isEmpty = part.fromMs >= part.untilMs;
    return isEmpty ? [] : blocksOf(daypartsOf(playlist.document, playback, { ...part, inputs }), part);
  });
  yield { blocks };

  const [first] = opened;
  if (!first) return;
  // The first week is drawn from midnight, but `check` looks seven whole days ahead of the start.
  const untilMs = Math.max(range.untilMs, range.fromMs + WEEK_MS);
  const week = await checkWeek(first.playlist, first.playback, { ...range, untilMs, inputs: first.inputs });
  yield { findings: week.diagnostics };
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

async function readNested({ playlist, playlists, reading, fileFacts }: SentScenario, dialect: Dialect | undefined) {
  const read = ({ bytes, url }: typeof playlist) =>
    readPlaylist(bytes, { ...reading, url, dialect, factsOf: (fileUrl) => fileFacts.get(fileUrl) });
  const { document: outer, diagnostics } = await read(playlist);
  const nesting =
    outer &&
    (await nestPlaylists(outer, playlist.url, async (url) => {
      const nested = playlists.get(url);
      return nested && read(nested);
    }));
  return { document: nesting?.document, diagnostics };
}
