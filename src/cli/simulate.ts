// What `timeline` and `scene` share: a playlist, played without a screen.

import type { Command } from 'commander';
import { ASSUMED_LENGTH_MS, mediaFactsSourceOf, withAssumedLengths } from '../analysis/inputs.ts';
import { LocalTime } from '../analysis/wording.ts';
import { isRemote } from '../server/address.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import type { SourceUse } from '../smil/sources.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import { Simulation } from '../timing/simulation.ts';
import { Timeline } from '../timing/timeline.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { formatInstant, parseInstant } from '../timing/zone.ts';
import { CliError } from './errors.ts';
import { readInputs } from './inputs.ts';
import { loadWithMedia } from './loaded-playlist.ts';
import { type PlaybackOptions, type TimeArgument, withOptions } from './options.ts';
import { requirePlayable } from './playlist.ts';
import { settingFlags } from './settings.ts';

export interface SimulationOptions extends PlaybackOptions {
  inputs?: string;
  online?: boolean;
  json?: boolean;
}

export function withSimulationOptions(command: Command): Command {
  return withOptions(command, settingFlags('playlist'))
    .option('--inputs <file>', 'JSON with facts about the media, and keys, touches and notifications')
    .option('--online', 'also read media from the network')
    .option('--json', 'print JSON');
}

export interface SimulatedPlaylist {
  readonly rehearsal: Simulation;
  readonly local: LocalTime;
  /** In milliseconds since the start. */
  resolve(moment: TimeArgument): number;
  /** As an ISO date and time with its offset. */
  format(ms: number): string;
}

export async function simulate(path: string, options: SimulationOptions): Promise<SimulatedPlaylist> {
  const inputs = await readInputs(options.inputs);
  const online = options.online ?? isRemote(path);
  const programme = await loadWithMedia(path, { ...options, given: inputs.media, online });
  const document = requirePlayable(path, programme);

  const assumed: SourceUse[] = [];
  const library = mediaFactsSourceOf(withAssumedLengths(document, programme.facts, (use) => assumed.push(use)));
  for (const { source, location } of assumed) {
    const assumption = `Assuming that "${source.src}" lasts ${ASSUMED_LENGTH_MS / SECOND_MS} s.`;
    console.error(
      `${withoutCredentials(path)}:${location.line}:${location.column}: note: ${assumption} Give its length with --inputs.`,
    );
  }

  const playback = playbackOf(options);
  const { startEpochMs, timeZone } = playback;
  const timeline = new Timeline(document, { ...playback, mediaFacts: library });

  const format = (ms: number) => formatInstant(startEpochMs + ms, timeZone);
  function resolve(moment: TimeArgument): number {
    const ms = typeof moment === 'number' ? moment : parseInstant(moment, timeZone) - startEpochMs;
    if (ms < 0) throw new CliError(`${moment} is before the start, ${format(0)}. Set an earlier one with --start.`, 2);
    return ms;
  }
  return { rehearsal: new Simulation(timeline, inputs.events), resolve, format, local: new LocalTime(playback) };
}

export function playbackOf({ tz, start, once, seed }: PlaybackOptions): TimelineOptions {
  const timeZone = tz ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  const startEpochMs = start ? parseInstant(start, timeZone) : Math.floor(Date.now() / SECOND_MS) * SECOND_MS;
  return { startEpochMs, timeZone, once, seed };
}
