import { CheckpointCache } from '../analysis/checkpoint-cache.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { Timeline } from '../timing/timeline.ts';
import type { Input, MediaFactsSource, TimelineOptions } from '../timing/types.ts';
import type { PlayablePlaylist } from './playlist-versions.ts';

/** All that decides what plays when. The picture, the lanes and the week each rehearse the same one, and so agree. */
export interface Scenario {
  readonly playable: PlayablePlaylist;
  readonly playback: Omit<TimelineOptions, 'mediaFacts'>;
  readonly library: MediaFactsSource;
  readonly inputs: readonly TimedInput[];
  readonly shuttle: CheckpointCache;
}

export function scenarioOf(parts: Omit<Scenario, 'shuttle'>): Scenario {
  const { playable, playback, library, inputs } = parts;
  return {
    ...parts,
    shuttle: new CheckpointCache(new Timeline(playable.document, { ...playback, mediaFacts: library }), inputs),
  };
}

/** A touch names its element by its place in the file, which an edit moves. One whose element has gone is dropped. */
export function remapInputs(
  inputs: readonly TimedInput[],
  before: PlayablePlaylist,
  after: PlayablePlaylist,
): TimedInput[] {
  function moved(input: Input): Input | undefined {
    const [field = '', order] = Object.entries(input).find(([, value]) => typeof value === 'number') ?? [];
    if (typeof order !== 'number') return input;
    const entry = after.outline.withKey(before.outline.withOrder(order)?.key ?? '');
    return entry && { ...input, [field]: entry.element.order };
  }
  return inputs.flatMap(({ atMs, input: old }) => {
    const input = moved(old);
    return input ? { atMs, input } : [];
  });
}
