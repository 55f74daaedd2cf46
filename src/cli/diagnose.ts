// All that `check` has to say about one playlist.

import { gapsIn } from '../analysis/gaps.ts';
import { mediaFactsSourceOf, withAssumedLengths } from '../analysis/inputs.ts';
import { describeUnplayed, unplayedIn } from '../analysis/never.ts';
import { sizeProblemsIn } from '../analysis/sizes.ts';
import { isRemote } from '../server/address.ts';
import { type Diagnostic, type DiagnosticCode, inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { validateProfile } from '../smil/profile/validate.ts';
import { isFile, sourcesOf } from '../smil/sources.ts';
import { WEEK_MS } from '../smil/values/clock.ts';
import { decodeXml } from '../smil/xml/decode.ts';
import { parseXml, type XmlFile } from '../smil/xml/parse.ts';
import { allWithin } from '../smil/xml/tree.ts';
import { readInputs } from './inputs.ts';
import { loadWithMedia } from './loaded-playlist.ts';
import { DEFAULT_SCREEN } from './options.ts';
import { Progress } from './progress.ts';
import { playbackOf, type RehearsalOptions } from './rehearse.ts';

/** These say nothing against the playlist's own markup, so `strict` lets them pass. */
const NOT_FAULTS = new Set<DiagnosticCode>([
  'unsupported',
  'missing-media',
  'unreadable-media',
  'unsupported-codec',
  'nothing-to-play',
]);

/** After one of these, that its element never plays is no news. */
const EXPLAINS = new Set<DiagnosticCode>([
  'unknown-id',
  'unknown-event',
  'unknown-marker',
  'bad-wallclock',
  'bad-expr',
  'cycle',
]);

export interface DiagnoseOptions extends RehearsalOptions {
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
  const explained = elementsAt(
    file.bytes,
    programme.diagnostics.filter(({ code }) => EXPLAINS.has(code)),
  );
  const unplayed = unplayedIn(document, { ...playback, library })
    .filter(({ elements: [first, ...rest] }) => rest.length > 0 || !explained.has(placeOf(first.location)))
    .map(describeUnplayed);
  const isBare = programme.diagnostics.some(({ code }) => code === 'nothing-to-play');
  const assuming = mediaFactsSourceOf(withAssumedLengths(document, facts));
  const progress = new Progress('Playing through the week');
  const onReached = (ms: number) => progress.report(() => `${Math.floor((100 * ms) / WEEK_MS)}%`);
  const gaps = gapsIn(document, { ...playback, library: assuming }, { inputs: inputs.events, onReached });
  progress.clear();

  const diagnostics = [
    ...(strict ? strictly(programme.diagnostics, file.bytes) : programme.diagnostics),
    ...unplayed,
    ...sizeProblemsIn(document, library, DEFAULT_SCREEN),
    ...(isBare ? [] : gaps.diagnostics),
  ];
  const isUnchecked = (url: string) => !online && isRemote(url) && !facts.has(url);
  return {
    document,
    bytes: file.bytes,
    diagnostics: diagnostics.sort(inSourceOrder),
    watchedMs: gaps.watchedMs,
    unchecked: sourcesOf(document).filter((use) => isFile(use) && isUnchecked(use.source.url)).length,
  };
}

const placeOf = ({ line, column }: SourceLocation) => `${line}:${column}`;

function xmlOf(bytes: Uint8Array): XmlFile {
  const quietly = () => {};
  return parseXml(decodeXml(bytes, quietly), quietly);
}

/** The places of the elements in whose start tags these places lie. The Document lacks those that were dropped. */
function elementsAt(bytes: Uint8Array, places: readonly SourceLocation[]): Set<string> {
  const found = new Set<string>();
  if (places.length === 0) return found;
  const { root, source } = xmlOf(bytes);
  const starts = new Set(allWithin(root).map(({ offset }) => source.locate(offset)));
  let last: SourceLocation | undefined;
  for (const place of [...starts, ...places].sort(inSourceOrder)) {
    if (starts.has(place)) last = place;
    else if (last) found.add(placeOf(last));
  }
  return found;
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
