import { CheckpointCache } from '../analysis/checkpoint-cache.ts';
import type { Tests } from '../settings/value-types.ts';
import type { Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { Timeline, TooManyChangesError } from '../timing/timeline.ts';
import type { Input, MediaFactsSource, TimelineOptions } from '../timing/types.ts';
import type { PlayablePlaylist } from './playlist-versions.ts';

/**
 * Everything that decides what plays when. The picture, the lanes and the week all simulate the same scenarios, so they
 * agree. There is one, and one more for each input that follows a `placard:set` link, such as a change of language: from
 * then on a screen plays another reading of the playlist.
 */
export interface Scenario {
  /** When it applies, in milliseconds since the start. */
  readonly fromMs: number;
  readonly untilMs: number;
  /** The test values that visitors have chosen by then. */
  readonly choices: Tests;
  readonly playable: PlayablePlaylist;
  readonly playback: TimelineOptions & { readonly mediaFacts: MediaFactsSource };
  readonly inputs: readonly TimedInput[];
  readonly checkpoints: CheckpointCache;
}

interface ScenarioSource {
  readonly inputs: readonly TimedInput[];
  /** Those that hold from the start. */
  readonly choices: Tests;
  /** Undefined until the playlist has been read with these choices. */
  playableFor(choices: Tests): PlayablePlaylist | undefined;
  playbackOf(playable: PlayablePlaylist): Scenario['playback'];
}

type ScenarioStart = Pick<Scenario, 'fromMs' | 'choices'> & { readonly inputsDone: number };

/** In order of time. If a reading is `lacking`, the scenario before it goes on meanwhile. */
export function scenariosOf(source: ScenarioSource): { scenarios: Scenario[]; lacking: Tests | undefined } {
  const { inputs } = source;
  const scenarios: Scenario[] = [];
  let next: ScenarioStart | undefined = { fromMs: 0, choices: source.choices, inputsDone: 0 };
  while (next) {
    const { fromMs, choices, inputsDone }: ScenarioStart = next;
    const playable = source.playableFor(choices);
    if (!playable) break;
    const playback = source.playbackOf(playable);
    const timeline = new Timeline(playable.document, playback);
    const choice = nextChoiceIn(timeline, inputs, inputsDone);
    const checkpoints = new CheckpointCache(timeline, inputs);
    scenarios.push({ fromMs, untilMs: Infinity, choices, playable, playback, inputs, checkpoints });
    next = choice && { fromMs: choice.atMs, choices: { ...choices, ...choice.values }, inputsDone: choice.index + 1 };
  }
  return {
    scenarios: scenarios.map((each, index) => ({ ...each, untilMs: scenarios[index + 1]?.fromMs ?? Infinity })),
    lacking: next?.choices,
  };
}

/** The first input from `firstIndex` on that follows a `placard:set` link. */
function nextChoiceIn(start: Timeline, inputs: readonly TimedInput[], firstIndex: number) {
  if (firstIndex >= inputs.length || !hasSettingsLink(start.document)) return undefined;
  const timeline = start.copy();
  try {
    for (const [index, { atMs, input }] of inputs.entries()) {
      timeline.advanceTo(atMs);
      timeline.takeLinks();
      timeline.input(input);
      for (const { link } of index < firstIndex ? [] : timeline.takeLinks()) {
        if (link.destination.type === 'settings') return { index, atMs, values: link.destination.values };
      }
    }
  } catch (error) {
    // The player reports this when it gets that far.
    if (!(error instanceof TooManyChangesError)) throw error;
  }
  return undefined;
}

function hasSettingsLink({ body }: Document): boolean {
  let isFound = false;
  walk(body, ({ link }) => {
    isFound ||= link?.destination.type === 'settings';
  });
  return isFound;
}

/** A touch names its element by its place in the file, which an edit moves. One whose element has gone is dropped. */
export function remapInputs(
  inputs: readonly TimedInput[],
  before: Pick<PlayablePlaylist, 'outline'>,
  after: Pick<PlayablePlaylist, 'outline'>,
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
