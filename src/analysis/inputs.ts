// What a simulation is given in place of a real screen: facts about the media, and keys, touches and notifications.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Document } from '../smil/document.ts';
import { type SourceUse, sourcesOf } from '../smil/sources.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { TimedInput } from '../timing/simulation.ts';
import type { MediaFacts, MediaFactsSource, TimelineOptions } from '../timing/types.ts';

export const ASSUMED_LENGTH_MS = 10 * SECOND_MS;
const NO_FACTS: MediaFacts = { state: 'ready' };

export const ALL_PLAYABLE: MediaFactsSource = mediaFactsSourceOf(new Map());

export type PlaybackWithFacts = TimelineOptions & { readonly mediaFacts: MediaFactsSource };

export interface SimulationInputs {
  /** By `src`, as written in the playlist. */
  readonly media: ReadonlyMap<string, MediaFacts>;
  readonly events: readonly TimedInput[];
}

/** Validates data in the form that `--inputs` takes. `what` names the data in an error's message. */
export function parseInputs(data: unknown, what: string): SimulationInputs {
  const { media = {}, events = [] } = asRecord(data, what);
  if (!Array.isArray(events)) throw new Error('"events" must be a list');
  return {
    media: new Map(Object.entries(asRecord(media, '"media"')).map(([src, facts]) => [src, asFacts(facts, src)])),
    events: events.map((event, index) => asEvent(event, `event ${index + 1}`)),
  };
}

/** Every file counts as stored and playable. */
export function mediaFactsSourceOf(facts: ReadonlyMap<string, MediaFacts>): MediaFactsSource {
  return { factsOf: ({ url }) => facts.get(url) ?? NO_FACTS, isComplete: () => true };
}

/** The same facts, but with every file counted as stored and playable. */
export function allPlayable(known: MediaFactsSource): MediaFactsSource {
  const factsOf: MediaFactsSource['factsOf'] = (source) => {
    const facts = known.factsOf(source);
    return facts.state === 'ready' ? facts : NO_FACTS;
  };
  return { factsOf, isComplete: () => true };
}

/** The same facts, with `ASSUMED_LENGTH_MS` for each video or sound of the document whose length is not known. */
export function assumingLengths(document: Document, known: MediaFactsSource): MediaFactsSource {
  const facts = new Map(sourcesOf(document).map(({ source }) => [source.url, known.factsOf(source)]));
  return mediaFactsSourceOf(withAssumedLengths(document, facts));
}

/** Adds `ASSUMED_LENGTH_MS` for each video or sound whose length is not known. Both maps are by URL. */
export function withAssumedLengths(
  document: Document,
  known: ReadonlyMap<string, MediaFacts>,
  onAssumed?: (use: SourceUse) => void,
): Map<string, MediaFacts> {
  const facts = new Map(known);
  for (const use of sourcesOf(document)) {
    const own = known.get(use.source.url) ?? NO_FACTS;
    if (traitsOf(use).loadedAs !== 'decoder' || own.durationMs !== undefined) continue;
    facts.set(use.source.url, { ...own, durationMs: ASSUMED_LENGTH_MS });
    onAssumed?.(use);
  }
  return facts;
}

function asFacts(value: unknown, src: string): MediaFacts {
  const facts = asRecord(value, `the entry for "${src}"`);
  const optional = (name: string) => (facts[name] == null ? undefined : asAmount(facts[name], `"${name}" of "${src}"`));
  const markers = Object.entries(asRecord(facts.markers ?? {}, `"markers" of "${src}"`));
  return {
    state: 'ready',
    durationMs: optional('duration'),
    width: optional('width'),
    height: optional('height'),
    markersMs: Object.fromEntries(markers.map(([name, ms]) => [name, asAmount(ms, `the marker "${name}"`)])),
  };
}

function asEvent(value: unknown, what: string): TimedInput {
  const { at, activate, key, notify } = asRecord(value, what);
  const atMs = asAmount(at, `"at" of ${what}`);
  if (typeof activate === 'string') return { atMs, input: { activate } };
  if (typeof key === 'string') return { atMs, input: { key } };
  if (typeof notify === 'string') return { atMs, input: { notify } };
  throw new Error(`${what} needs a text for one of "activate", "key" and "notify"`);
}

function asRecord(value: unknown, what: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw new Error(`${what} must be an object`);
  return value as Record<string, unknown>;
}

function asAmount(value: unknown, what: string): number {
  if (typeof value !== 'number' || !(value >= 0)) throw new Error(`${what} must be a number, 0 or more`);
  return value;
}
