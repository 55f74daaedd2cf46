import { sourcesOf } from '../smil/sources.ts';
import type { Scenario } from './scenario.ts';

export type WeekRequest = Awaited<ReturnType<typeof weekRequestOf>>;

/** What the week's worker needs, as plain data. A document holds functions, so the worker reads its own. */
export async function weekRequestOf(scenarios: readonly Scenario[], range: { fromMs: number; untilMs: number }) {
  const inRange = scenarios.filter(({ fromMs, untilMs }) => fromMs < range.untilMs && untilMs > range.fromMs);
  return { range, scenarios: await Promise.all(inRange.map(asPlainData)) };
}

async function asPlainData({ fromMs, untilMs, playable, playback: options, inputs }: Scenario) {
  const { mediaFacts: factsSource, ...playback } = options;
  const { playlist, reading } = playable.saved;
  const uses = sourcesOf(playable.document);
  const playlists = new Map([[playlist.url, playlist]]);
  for (const { source } of uses.filter(({ kind }) => kind === 'playlist')) {
    const nested = await playable.files.contents.playlistAt(source.url);
    if (nested && !playlists.has(source.url)) playlists.set(source.url, nested);
  }
  const fileFacts = new Map(uses.map(({ source: { url } }) => [url, playable.files.contents.storedFactsOf(url)]));
  const mediaFacts = new Map(uses.map(({ source }) => [source.url, factsSource.factsOf(source)]));
  return { fromMs, untilMs, playlist, playlists, reading, fileFacts, mediaFacts, playback, inputs };
}
