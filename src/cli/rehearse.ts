// What `timeline` and `scene` share: a playlist, played without a screen.

import type { Command } from 'commander';
import { LocalTime } from '../insight/wording.ts';
import { isRemote, withoutCredentials } from '../server/address.ts';
import type { Document } from '../smil/document.ts';
import { type SourceUse, sourcesOf } from '../smil/sources.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import { Rehearsal } from '../timing/rehearsal.ts';
import { Timeline } from '../timing/timeline.ts';
import type { MediaFacts, MediaLibrary, TimelineOptions } from '../timing/types.ts';
import { formatInstant, parseInstant } from '../timing/zone.ts';
import { CliError } from './errors.ts';
import { readInputs } from './inputs.ts';
import { type Moment, type PlaybackOptions, playbackOptions, withOptions } from './options.ts';
import { playable } from './playlist.ts';
import { loadProgramme } from './programme.ts';

const ASSUMED_LENGTH_MS = 10 * SECOND_MS;
const HAS_LENGTH = new Set<SourceUse['kind']>(['video', 'audio', 'stream']);
const NO_FACTS: MediaFacts = { state: 'ready' };

export interface RehearsalOptions extends PlaybackOptions {
  inputs?: string;
  online?: boolean;
  json?: boolean;
}

export function withRehearsalOptions(command: Command): Command {
  return withOptions(command, playbackOptions())
    .option('--inputs <file>', 'JSON with facts about the media, and keys, touches and notifications')
    .option('--online', 'also read media from the network')
    .option('--json', 'print JSON');
}

export interface Stagehand {
  readonly rehearsal: Rehearsal;
  readonly local: LocalTime;
  /** In milliseconds since the start. */
  resolve(moment: Moment): number;
  /** As an ISO date and time with its offset. */
  format(ms: number): string;
}

export async function rehearse(path: string, options: RehearsalOptions): Promise<Stagehand> {
  const inputs = await readInputs(options.inputs);
  const online = options.online ?? isRemote(path);
  const programme = await loadProgramme(path, { ...options, given: inputs.media, online });
  const document = playable(path, programme);

  const assumed: SourceUse[] = [];
  const library = libraryOf(withAssumedLengths(document, programme.facts, (use) => assumed.push(use)));
  for (const { source, location } of assumed) {
    const assumption = `Assuming that "${source.src}" lasts ${ASSUMED_LENGTH_MS / SECOND_MS} s.`;
    console.error(
      `${withoutCredentials(path)}:${location.line}:${location.column}: note: ${assumption} Give its length with --inputs.`,
    );
  }

  const playback = playbackOf(options);
  const { startEpochMs, timeZone } = playback;
  const timeline = new Timeline(document, { ...playback, library });

  const format = (ms: number) => formatInstant(startEpochMs + ms, timeZone);
  function resolve(moment: Moment): number {
    const ms = typeof moment === 'number' ? moment : parseInstant(moment, timeZone) - startEpochMs;
    if (ms < 0) throw new CliError(`${moment} is before the start, ${format(0)}. Set an earlier one with --start.`, 2);
    return ms;
  }
  return { rehearsal: new Rehearsal(timeline, inputs.events), resolve, format, local: new LocalTime(playback) };
}

export function playbackOf({ tz, start, once, seed }: PlaybackOptions): TimelineOptions {
  const timeZone = tz ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  const startEpochMs = start ? parseInstant(start, timeZone) : Math.floor(Date.now() / SECOND_MS) * SECOND_MS;
  return { startEpochMs, timeZone, once, seed };
}

/** Every file counts as stored and playable. */
export function libraryOf(facts: ReadonlyMap<string, MediaFacts>): MediaLibrary {
  return { factsOf: ({ url }) => facts.get(url) ?? NO_FACTS, isComplete: () => true };
}

export function withAssumedLengths(
  document: Document,
  known: ReadonlyMap<string, MediaFacts>,
  onAssumed?: (use: SourceUse) => void,
): Map<string, MediaFacts> {
  const facts = new Map(known);
  for (const use of sourcesOf(document)) {
    const own = known.get(use.source.url) ?? NO_FACTS;
    if (!HAS_LENGTH.has(use.kind) || own.durationMs !== undefined) continue;
    facts.set(use.source.url, { ...own, durationMs: ASSUMED_LENGTH_MS });
    onAssumed?.(use);
  }
  return facts;
}

/** For output: hides the engine's binary fractions. */
export function rounded(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
