// The entry `placard-player/engine`: what the screen would do, without a screen, a file system or a network.

import { mediaFactsSourceOf, parseInputs, withAssumedLengths } from './analysis/inputs.ts';
import { MAX_SPANS, type SceneJson, type SpanJson, sceneJson, spanJson } from './analysis/json-output.ts';
import type { Size } from './scene/types.ts';
import type { Diagnostic } from './smil/diagnostics.ts';
import { DIALECTS, type Dialect, type Document } from './smil/document.ts';
import { environmentOf } from './smil/environment.ts';
import { unknownWindowMessage } from './smil/layout.ts';
import { nestPlaylists } from './smil/nesting.ts';
import { type ReadResult, readPlaylist } from './smil/read.ts';
import { sourcesOf } from './smil/sources.ts';
import { Simulation } from './timing/simulation.ts';
import { Timeline } from './timing/timeline.ts';
import { checkTimeZone, parseInstant } from './timing/zone.ts';

export type { Diagnostic, Dialect, SceneJson as Scene, SpanJson as Span };

const NOT_LOADED: ReadResult = {
  document: undefined,
  diagnostics: [
    {
      severity: 'error',
      code: 'unreadable',
      message: 'The option "load" is missing, or returned nothing for it.',
      line: 1,
      column: 1,
    },
  ],
};

/** A playlist's bytes in any encoding, or its text. */
export type PlaylistSource = Uint8Array | string;

/** Milliseconds since the start, or a date and time such as `2027-03-04T09:00`. */
export type Moment = number | string;

export interface RehearsalOptions {
  /** The date and time at which the playlist begins. Without an offset it is local to `tz`. */
  readonly start: string;
  /** Such as `Europe/Berlin`. */
  readonly tz: string;
  /** Default: chosen from the playlist. */
  readonly dialect?: Dialect | undefined;
  /** Do not start a finished playlist again. */
  readonly once?: boolean | undefined;
  /** The seed for shuffling, as on the screen. Default: 0. */
  readonly seed?: number | undefined;
  /** What `switch` and test attributes see, such as `{ systemLanguage: 'de' }`. */
  readonly tests?: Readonly<Record<string, string | number | boolean>> | undefined;
  /** Facts by `src`, in milliseconds and pixels. */
  readonly media?:
    | Readonly<Record<string, { duration?: number; width?: number; height?: number; markers?: Record<string, number> }>>
    | undefined;
  /** Touches, keys and notifications, in milliseconds since the start. */
  readonly events?:
    | readonly ({ at: number } & ({ activate: string } | { key: string } | { notify: string }))[]
    | undefined;
  /** The playlist's absolute address. It matters only to `load`. */
  readonly url?: string | undefined;
  /** Fetches a nested playlist. Without it, they are skipped with a warning. */
  readonly load?: ((url: string) => Promise<PlaylistSource | undefined>) | undefined;
}

export interface Schedule {
  readonly dialect: Dialect;
  /** Warnings about the markup. */
  readonly diagnostics: readonly Diagnostic[];
  /** The `src` of each video or sound whose length `media` does not give, and which is taken to last 10 s. */
  readonly assumed: readonly string[];
  /** What plays between two moments, sorted by begin. */
  spans(from: Moment, until: Moment): SpanJson[];
  /** What is where. The screen's size, 1920×1080 by default, matters only without a `root-layout`. */
  scene(at: Moment, screen?: Partial<Size> & { readonly window?: string }): SceneJson;
}

/** The playlist cannot be played. */
export class PlaylistError extends Error {
  override readonly name = 'PlaylistError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const error = diagnostics.find(({ severity }) => severity === 'error');
    super(`Line ${error?.line}: ${error?.message}`);
    this.diagnostics = diagnostics;
  }
}

/**
 * Reads a playlist, and returns a schedule that can be asked about any time, in any order.
 *
 * @example
 * const menu = await rehearse(text, { start: '2027-03-01T06:00', tz: 'Europe/Berlin' });
 * menu.spans('2027-03-05T12:00', '2027-03-05T13:00');
 */
export async function rehearse(source: PlaylistSource, options: RehearsalOptions): Promise<Schedule> {
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    throw new TypeError('The playlist must be its text or a Uint8Array of its bytes.');
  }
  for (const name of ['start', 'tz'] as const) {
    if (typeof options?.[name] !== 'string') throw new TypeError(`The option "${name}" must be given, as a text.`);
  }
  if (!Number.isInteger(options.seed ?? 0)) throw new TypeError('The option "seed" must be a whole number.');
  const timeZone = checkTimeZone(options.tz);
  const startEpochMs = parseInstant(options.start, timeZone);
  const { media, events } = parseInputs(options, 'the options');
  const { document, diagnostics } = await read(source, options);

  const given = sourcesOf(document).flatMap(({ source: { src, url } }) => {
    const facts = media.get(src);
    return facts ? [[url, facts] as const] : [];
  });
  const assumed: string[] = [];
  const mediaFacts = mediaFactsSourceOf(
    withAssumedLengths(document, new Map(given), (use) => assumed.push(use.source.src)),
  );
  const newTimeline = () =>
    new Timeline(document, { startEpochMs, timeZone, mediaFacts, once: options.once, seed: options.seed });

  function resolve(moment: Moment): number {
    const ms = typeof moment === 'number' ? moment : parseInstant(moment, timeZone) - startEpochMs;
    if (ms >= 0 && ms < Infinity) return ms;
    throw new RangeError(`${moment} is not a time at or after the start, ${options.start}.`);
  }

  // The last simulation is reused for a later time. It cannot go back, and after an error it has lost its inputs.
  let reusable: Simulation | undefined;
  function answerAt<T>(ms: number, answer: (simulation: Simulation) => T): T {
    const isAhead = reusable && reusable.timeline.nowMs <= ms;
    const simulation = (isAhead && reusable) || new Simulation(newTimeline(), events);
    reusable = undefined;
    simulation.advanceTo(ms);
    const result = answer(simulation);
    reusable = simulation;
    return result;
  }

  return {
    dialect: document.dialect,
    diagnostics,
    assumed,
    spans(from, until) {
      const [fromMs, untilMs] = [resolve(from), resolve(until)];
      if (untilMs < fromMs) throw new RangeError(`${until} is before ${from}.`);
      const spans = answerAt(fromMs, (simulation) => simulation.spans(fromMs, untilMs, MAX_SPANS));
      if (!spans) throw new RangeError(`There are over ${MAX_SPANS} changes from ${from} to ${until}. Ask for less.`);
      return spans.map(spanJson);
    },
    scene(at, screen = {}) {
      const objection = unknownWindowMessage(document.layout, screen.window);
      if (objection) throw new RangeError(`${objection}.`);
      const atMs = resolve(at);
      return answerAt(atMs, ({ timeline }) => sceneJson(timeline, atMs, { width: 1920, height: 1080, ...screen }));
    },
  };
}

async function read(
  source: PlaylistSource,
  { url = 'file:///index.smil', dialect, tests = {}, load }: RehearsalOptions,
): Promise<{ document: Document; diagnostics: Diagnostic[] }> {
  if (dialect && !DIALECTS.includes(dialect))
    throw new RangeError(`The dialect must be one of ${DIALECTS.join(', ')}.`);
  const { environment, complaints } = environmentOf(tests);
  if (complaints.length > 0) throw new RangeError(complaints.join(' '));

  const readAt = (at: string, given: PlaylistSource) =>
    readPlaylist(typeof given === 'string' ? bytesOf(given) : given, {
      url: at,
      dialect,
      environment,
    });
  const main = await readAt(url, source);
  if (!main.document) throw new PlaylistError(main.diagnostics);

  const nesting = await nestPlaylists(main.document, url, async (at) => {
    const nested = at === url ? source : await load?.(at);
    return nested === undefined ? NOT_LOADED : readAt(at, nested);
  });
  return { document: nesting.document, diagnostics: [...main.diagnostics, ...nesting.diagnostics] };
}

/** Adds a byte-order mark, so that an encoding that the text declares, from when it was a file, is ignored. */
function bytesOf(text: string): Uint8Array {
  return new TextEncoder().encode(text.replace(/^\ufeff?/, '\ufeff'));
}
