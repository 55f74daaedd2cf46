// A long time, such as a week, as a few stretches: those with one programme, and the gaps between them.

import type { Document, Media, TimedElement } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { TooManyChangesError, timingContextOf } from '../timing/timeline.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { isScheduled, turningPointsOf } from './turning-points.ts';
import { SHORTEST_GAP_MS, Watcher } from './watcher.ts';

/** In the engine's steps: a week of five-second slides fits even where none of it can be skipped. */
const MAX_WORK = 1_000_000;
/** Between two turning points, this many changes and a few for each item are watched one by one. */
const CHANGES_WATCHED = 400;
const CHANGES_WATCHED_PER_ITEM = 2;

export interface Daypart {
  readonly beginMs: number;
  readonly endMs: number;
  /** Nothing is on screen, for a minute or more. Such a gap's edges are exact. */
  readonly isEmpty: boolean;
  /** What was seen to play. */
  readonly media: ReadonlySet<Media>;
  /** The elements around that media, itself included, that have a wallclock time or an `expr`. Neighbours differ in it. */
  readonly schedules: ReadonlySet<TimedElement>;
}

export interface DaypartOptions {
  readonly fromMs?: number | undefined;
  readonly untilMs: number;
  readonly inputs?: readonly TimedInput[] | undefined;
  readonly maxWork?: number | undefined;
  /** Told of each time that is looked at. */
  readonly onReached?: ((ms: number) => void) | undefined;
}

interface Stretch {
  readonly beginMs: number;
  endMs: number;
  readonly media: Set<Media>;
}

/**
 * In order, and without holes. The work is bounded in two ways. A programme that has shown its items is from then on
 * looked at hourly, so a shorter gap that no wallclock time announces can be missed. And once `maxWork` is spent,
 * the dayparts end before `untilMs`.
 */
export function* daypartsOf(
  document: Document,
  playback: TimelineOptions,
  options: DaypartOptions,
): Generator<Daypart> {
  const { fromMs = 0, untilMs, inputs = [], maxWork = MAX_WORK } = options;
  const setting = timingContextOf(document, playback);
  const around = schedulesAround(document);
  const pointsMs = turningPointsOf(document, setting.wall, fromMs, untilMs);
  const changesWatched = CHANGES_WATCHED + CHANGES_WATCHED_PER_ITEM * around.size;

  let part: (Stretch & Daypart) | undefined;
  const watcher = new Watcher(document, setting, maxWork, options.onReached);
  for (const stretch of stretchesOf(watcher, [fromMs, ...pointsMs, untilMs], inputs, changesWatched)) {
    const isEmpty = stretch.media.size === 0;
    // An item that began while its `expr` held plays on for a moment, and is no part of what follows.
    const schedules = new Set(
      [...stretch.media]
        .flatMap((media) => around.get(media) ?? [])
        .filter(({ expr }) => !expr || setting.wall.exprResultAt(expr, stretch.beginMs).holds),
    );
    if (part?.isEmpty === isEmpty && areEqual(part.schedules, schedules)) {
      part.endMs = stretch.endMs;
      for (const media of stretch.media) part.media.add(media);
    } else {
      if (part) yield part;
      part = { ...stretch, isEmpty, schedules };
    }
  }
  if (part) yield part;
}

/** The gaps, and between them what plays from one edge to the next. */
function* stretchesOf(
  watcher: Watcher,
  edgesMs: readonly number[],
  inputs: readonly TimedInput[],
  changesWatched: number,
): Generator<Stretch> {
  let open: Stretch | undefined;
  let emptySinceMs = edgesMs[0] ?? 0;
  let reachedMs = emptySinceMs;
  let isPastEdge = false;

  for (const { beginMs, endMs, showing, endsAtEdge } of watch(watcher, edgesMs, inputs, changesWatched)) {
    if (showing.length > 0) {
      const followsGap = beginMs - emptySinceMs >= SHORTEST_GAP_MS;
      if (open && (followsGap || isPastEdge)) yield open;
      if (followsGap) yield { beginMs: emptySinceMs, endMs: beginMs, media: new Set() };
      if (!open || followsGap || isPastEdge)
        open = { beginMs: followsGap ? beginMs : emptySinceMs, endMs, media: new Set() };
      for (const media of showing) open.media.add(media);
      emptySinceMs = open.endMs = endMs;
      isPastEdge = false;
    }
    isPastEdge ||= endsAtEdge;
    reachedMs = endMs;
  }

  const endsInGap = reachedMs - emptySinceMs >= SHORTEST_GAP_MS;
  if (open) yield endsInGap ? open : { ...open, endMs: reachedMs };
  if (endsInGap) yield { beginMs: emptySinceMs, endMs: reachedMs, media: new Set() };
}

/** What is on screen from each change to the next, until the last edge or the end of the watcher's budget. */
function* watch(watcher: Watcher, edgesMs: readonly number[], inputs: readonly TimedInput[], changesWatched: number) {
  const toCome = inputs.toSorted((a, b) => a.atMs - b.atMs).reverse();
  let [beginMs = 0] = edgesMs;
  try {
    for (const edgeMs of edgesMs) {
      for (let changes = 0; beginMs < edgeMs; changes++) {
        for (let next = toCome.at(-1); next && next.atMs <= beginMs; next = toCome.at(-1)) {
          watcher.advanceTo(next.atMs);
          watcher.input(next.input);
          toCome.pop();
        }
        watcher.advanceTo(beginMs);
        const { showing } = watcher;
        const limitMs = Math.min(edgeMs, toCome.at(-1)?.atMs ?? Infinity);
        if (changes >= changesWatched && showing.length > 0) {
          watcher.skipTowards(limitMs);
          changes = 0;
        }
        const endMs = Math.min(limitMs, watcher.nextChangeMs);
        yield { beginMs, endMs, showing, endsAtEdge: endMs === edgeMs };
        beginMs = endMs;
      }
    }
  } catch (error) {
    if (!(error instanceof TooManyChangesError)) throw error;
  }
}

function schedulesAround({ body }: Document): Map<TimedElement, readonly TimedElement[]> {
  const around = new Map<TimedElement, readonly TimedElement[]>();
  walk(body, (element, parent) => {
    const outer = (parent && around.get(parent)) ?? [];
    around.set(element, isScheduled(element) ? [...outer, element] : outer);
  });
  return around;
}

function areEqual<T>(some: ReadonlySet<T>, others: ReadonlySet<T>): boolean {
  return some.size === others.size && [...some].every((each) => others.has(each));
}
