// All that `check` has to say about one playlist.

import { checkWeek } from '../analysis/check-week.ts';
import { mediaFactsSourceOf } from '../analysis/inputs.ts';
import { sizeProblemsIn } from '../analysis/sizes.ts';
import { isRemote } from '../server/address.ts';
import { type Diagnostic, type DiagnosticCode, inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { validateProfile } from '../smil/profile/validate.ts';
import { isFile, sourcesOf } from '../smil/sources.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import { decodeXml } from '../smil/xml/decode.ts';
import { parseXml, type XmlFile } from '../smil/xml/parse.ts';
import { readInputs } from './inputs.ts';
import { loadWithMedia } from './loaded-playlist.ts';
import { DEFAULT_SCREEN } from './options.ts';
import { ProgressLine } from './progress-line.ts';
import { playbackOf, type SimulationOptions } from './simulate.ts';

/** These say nothing against the playlist's own markup, so `strict` lets them pass. */
const NOT_FAULTS = new Set<DiagnosticCode>([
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
  /** How far ahead the screen was watched for gaps: a week, unless the playlist is too costly to follow. */
  readonly watchedMs?: number;
  /** How many remote files were not looked at. */
  readonly unchecked?: number;
}

export async function diagnose(path: string, options: DiagnoseOptions): Promise<Diagnosis> {
  const { online = false, strict } = options;
  const inputs = await readInputs(options.inputs);
  const programme = await loadWithMedia(path, { ...options, given: inputs.media, online, isThorough: true });
  const { document, facts, file } = programme;
  if (!document || !file) return { document, bytes: file?.bytes, diagnostics: programme.diagnostics };

  const playback = playbackOf(options);
  const library = mediaFactsSourceOf(facts);
  const progress = new ProgressLine('Playing through the week');
  const onReached = (ms: number) => progress.report(() => `${Math.floor((100 * ms) / WEEK_MS)}%`);
  const playlist = { document, bytes: file.bytes, diagnostics: programme.diagnostics, readAs: async () => undefined };
  const week = await checkWeek(playlist, { ...playback, mediaFacts: library }, { inputs: inputs.events, onReached });
  progress.clear();

  const diagnostics = [
    ...(strict ? strictly(programme.diagnostics, file.bytes) : programme.diagnostics),
    ...week.diagnostics,
    ...sizeProblemsIn(document, library, DEFAULT_SCREEN),
  ];
  const isUnchecked = (url: string) => !online && isRemote(url) && !facts.has(url);
  return {
    document,
    bytes: file.bytes,
    diagnostics: diagnostics.sort(inSourceOrder),
    watchedMs: week.checkedUntilMs,
    unchecked: sourcesOf(document).filter((use) => isFile(use) && isUnchecked(use.source.url)).length,
  };
}

const placeOf = ({ line, column }: SourceLocation) => `${line}:${column}`;

function xmlOf(bytes: Uint8Array): XmlFile {
  const quietly = () => {};
  return parseXml(decodeXml(bytes, quietly), quietly);
}

/** Makes errors of the reader's faults, and adds the profile's wherever the reader has found none. */
function strictly(diagnostics: readonly Diagnostic[], bytes: Uint8Array): Diagnostic[] {
  const raised = diagnostics.map(
    (each): Diagnostic => (NOT_FAULTS.has(each.code) ? each : { ...each, severity: 'error' }),
  );
  const faulted = new Set(raised.filter(({ severity }) => severity === 'error').map(placeOf));
  const departures = validateProfile(xmlOf(bytes));
  return [...raised, ...departures.filter((each) => !faulted.has(placeOf(each)))];
}
