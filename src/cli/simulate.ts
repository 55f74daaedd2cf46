// Loads a playlist and sets up a simulation of it, for `timeline` and `scene`.

import type { Command } from 'commander';
import { ASSUMED_LENGTH_MS, mediaFactsSourceOf, withAssumedLengths } from '../analysis/inputs.ts';
import { LocalTime } from '../analysis/wording.ts';
import { isRemote } from '../server/address.ts';
import type { Clock } from '../shared/clock.ts';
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
import { settingFlag, settingFlags } from './settings.ts';
import { printMessage } from './terminal.ts';

export interface SimulationOptions extends PlaybackOptions {
  inputs?: string;
  online?: boolean;
  json?: boolean;
}

export function withSimulationOptions(command: Command): Command {
  const identityFlags = [settingFlag('playerId'), settingFlag('playerName'), settingFlag('agent')];
  return withOptions(command, [...settingFlags('playlist'), ...identityFlags])
    .option('--inputs <file>', 'JSON with facts about the media, and keys, touches and notifications')
    .option('--online', 'also read media from the network')
    .option('--json', 'print JSON');
}

export interface SimulatedPlaylist {
  readonly simulation: Simulation;
  readonly local: LocalTime;
  readonly playback: TimelineOptions;
}

export async function simulate(path: string, options: SimulationOptions, clock: Clock): Promise<SimulatedPlaylist> {
  const inputs = await readInputs(options.inputs);
  const online = options.online ?? isRemote(path);
  const loaded = await loadWithMedia(path, { ...options, given: inputs.media, online }, clock);
  const document = requirePlayable(path, loaded);

  const assumed: SourceUse[] = [];
  const mediaFacts = mediaFactsSourceOf(withAssumedLengths(document, loaded.facts, (use) => assumed.push(use)));
  for (const { source, location } of assumed) {
    const assumption = `Assuming that "${source.src}" lasts ${ASSUMED_LENGTH_MS / SECOND_MS} s.`;
    printMessage(
      `${withoutCredentials(path)}:${location.line}:${location.column}: note: ${assumption} Give its length with --inputs.`,
    );
  }

  const playback = playbackOf(options, clock);
  const simulation = new Simulation(new Timeline(document, { ...playback, mediaFacts }), inputs.events);
  return { simulation, playback, local: new LocalTime(playback) };
}

/** Refuses a time before the start. */
export function msSinceStart(time: TimeArgument, playback: TimelineOptions): number {
  const ms = typeof time === 'number' ? time : parseInstant(time, playback.timeZone) - playback.startEpochMs;
  if (ms >= 0) return ms;
  throw new CliError(`${time} is before the start, ${isoTimeAt(0, playback)}. Set an earlier one with --start.`, 2);
}

/** Milliseconds since the start, as an ISO date and time with its offset. */
export function isoTimeAt(ms: number, { startEpochMs, timeZone }: TimelineOptions): string {
  return formatInstant(startEpochMs + ms, timeZone);
}

/** By default a playlist starts now, in this machine's zone. */
export function playbackOf(options: PlaybackOptions, clock: Clock): TimelineOptions {
  const { tz, start, once, seed, playerId, playerName } = options;
  const timeZone = tz ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  const startEpochMs = start ? parseInstant(start, timeZone) : Math.floor(clock.epochMs() / SECOND_MS) * SECOND_MS;
  return { startEpochMs, timeZone, once, seed, playerId, playerName };
}
