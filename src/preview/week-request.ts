import type { DaypartOptions } from '../analysis/dayparts.ts';
import type { Block } from '../analysis/week.ts';
import { sourcesOf } from '../smil/sources.ts';
import type { Scenario } from './scenario.ts';

export type WeekRequest = Awaited<ReturnType<typeof requestOf>>;

/** Has a worker find the dayparts of a stretch of time. Returns a function that calls that off. */
export function requestWeek(
  scenario: Scenario,
  stretch: DaypartOptions,
  onDone: (blocks: Block[]) => void,
): () => void {
  const worker = new Worker(new URL('./week-worker.ts', import.meta.url), { type: 'module' });
  const finish = (blocks: Block[]) => {
    worker.terminate();
    onDone(blocks);
  };
  worker.onmessage = ({ data }) => finish(data);
  worker.onerror = () => finish([]);
  void requestOf(scenario, stretch).then((order) => worker.postMessage(order));
  return () => worker.terminate();
}

/** A document holds functions, which cannot be sent, so the worker gets what it takes to read one. */
async function requestOf({ playable, library, playback, inputs }: Scenario, stretch: DaypartOptions) {
  const { playlist, reading } = playable.saved;
  const uses = sourcesOf(playable.document);
  const playlists = new Map([[playlist.url, playlist]]);
  for (const { source } of uses.filter(({ kind }) => kind === 'playlist')) {
    const nested = await playable.library.playlistAt(source.url);
    if (nested && !playlists.has(source.url)) playlists.set(source.url, nested);
  }
  return {
    url: playlist.url,
    playlists,
    reading,
    stored: new Map(uses.map(({ source: { url } }) => [url, playable.library.storedFactsOf(url)])),
    facts: new Map(uses.map(({ source }) => [source.url, library.factsOf(source)])),
    playback,
    stretch: { ...stretch, inputs },
  };
}
