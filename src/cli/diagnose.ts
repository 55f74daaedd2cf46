// Gathers all that `check` reports about one playlist: its markup, its media and its coming week.

import { checkWeek } from '../analysis/check-week.ts';
import { mediaFactsSourceOf } from '../analysis/inputs.ts';
import { type ScheduleSummary, summarizeSchedules } from '../analysis/plain-schedules.ts';
import { sizeProblemsIn } from '../analysis/sizes.ts';
import { isRemote } from '../server/address.ts';
import type { Clock } from '../shared/clock.ts';
import { type Diagnostic, type DiagnosticCode, inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { validateProfile } from '../smil/profile/validate.ts';
import { isFile, sourcesOf } from '../smil/sources.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import { reparseXml } from '../smil/xml/parse.ts';
import { readInputs } from './inputs.ts';
import { loadWithMedia } from './loaded-playlist.ts';
import { DEFAULT_SCREEN } from './options.ts';
import { ProgressLine } from './progress-line.ts';
import { playbackOf, type SimulationOptions } from './simulate.ts';

/** These say nothing against the playlist's own markup, so `strict` lets them pass. */
const NOT_ABOUT_MARKUP = new Set<DiagnosticCode>([
  'unsupported',
  'missing-media',
  'unreadable-media',
  'unsupported-codec',
  'nothing-to-play',
]);

export interface DiagnoseOptions extends SimulationOptions {
  strict?: boolean;
}

export interface Diagnosis {
  /** Undefined if the playlist cannot be played. */
  readonly document: Document | undefined;
  readonly bytes: Uint8Array | undefined;
  /** In source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** How much of the coming week was checked. Less than all of it comes with a `partly-checked` warning. */
  readonly checkedMs?: number;
  readonly schedules?: readonly ScheduleSummary[];
  readonly uncheckedRemoteFiles?: number;
}

export async function diagnose(path: string, options: DiagnoseOptions, clock: Clock): Promise<Diagnosis> {
  const { online = false, strict } = options;
  const inputs = await readInputs(options.inputs);
  const loaded = await loadWithMedia(path, { ...options, given: inputs.media, online, isThorough: true }, clock);
  const { document, facts, file } = loaded;
  if (!document || !file) return { document, bytes: file?.bytes, diagnostics: loaded.diagnostics };

  const playback = playbackOf(options, clock);
  const mediaFacts = mediaFactsSourceOf(facts);
  const progress = new ProgressLine('Playing through the week', clock);
  const onReached = (ms: number) => progress.report(() => `${Math.floor((100 * ms) / WEEK_MS)}%`);
  const playlist = { document, bytes: file.bytes, diagnostics: loaded.diagnostics, readAs: loaded.readAs };
  const week = await checkWeek(playlist, { ...playback, mediaFacts }, { inputs: inputs.events, onReached });
  progress.clear();

  const diagnostics = [
    ...(strict ? withStrictErrors(loaded.diagnostics, file.bytes) : loaded.diagnostics),
    ...week.diagnostics.map((each) => (strict && each.code === 'partly-checked' ? asError(each) : each)),
    ...sizeProblemsIn(document, mediaFacts, DEFAULT_SCREEN),
  ];
  const isUnchecked = (url: string) => !online && isRemote(url) && !facts.has(url);
  return {
    document,
    bytes: file.bytes,
    diagnostics: diagnostics.sort(inSourceOrder),
    schedules: summarizeSchedules(document, playback),
    checkedMs: week.checkedUntilMs,
    uncheckedRemoteFiles: sourcesOf(document).filter((use) => isFile(use) && isUnchecked(use.source.url)).length,
  };
}

const asError = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, severity: 'error' });
const keyOf = ({ line, column }: SourceLocation) => `${line}:${column}`;

/** Turns warnings about markup into errors, and adds the profile's errors wherever there is none yet. */
function withStrictErrors(diagnostics: readonly Diagnostic[], bytes: Uint8Array): Diagnostic[] {
  const raised = diagnostics.map((each) => (NOT_ABOUT_MARKUP.has(each.code) ? each : asError(each)));
  const faulted = new Set(raised.filter(({ severity }) => severity === 'error').map(keyOf));
  const profileErrors = validateProfile(reparseXml(bytes));
  return [...raised, ...profileErrors.filter((each) => !faulted.has(keyOf(each)))];
}
