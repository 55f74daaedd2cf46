// Divides a long period, such as a week, into dayparts: stretches with the same schedules, and the gaps between them.

import type { Document, Media, TimedElement } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import { TooManyChangesError } from '../timing/timeline.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { WallClock } from '../timing/wall/wall-clock.ts';
import { BoundedSimulation, type PeriodOptions } from './bounded-simulation.ts';
import { GapScanner, SHORTEST_GAP_MS } from './gap-scanner.ts';
import { ALL_PLAYABLE } from './inputs.ts';
import { isScheduled, scheduleChangesOf } from './schedule-changes.ts';

/** After a change of schedule, this many changes on screen and a few for each element are recorded one by one. */
const CHANGES_RECORDED = 400;
const CHANGES_RECORDED_PER_ELEMENT = 2;

export interface Daypart {
  readonly beginMs: number;
  readonly endMs: number;
  /** Nothing is on screen, for a minute or more. */
  readonly isEmpty: boolean;
  /** What was seen to play. */
  readonly media: ReadonlySet<Media>;
  /** Those of the media and their containers that have a wallclock time, a window or an `expr`. */
  readonly schedules: ReadonlySet<TimedElement>;
}

/** A gap, or the time from one gap or change of schedule to the next. */
interface Segment {
  readonly beginMs: number;
  endMs: number;
  readonly media: Set<Media>;
}

/**
 * The dayparts come in order and without holes, and every gap is found to the instant. If the limit on the work is
 * reached, the last daypart ends before `untilMs`.
 */
export function* daypartsOf(document: Document, playback: TimelineOptions, period: PeriodOptions): Generator<Daypart> {
  const { fromMs = 0, untilMs } = period;
  const wall = new WallClock(playback, playback.mediaFacts ?? ALL_PLAYABLE);
  const around = schedulesAround(document);
  const edgesMs = [fromMs, ...scheduleChangesOf(document, wall, fromMs, untilMs), untilMs];
  const scanner = new GapScanner(document, new BoundedSimulation(document, playback, period));
  const sightings = scan(scanner, edgesMs, CHANGES_RECORDED + CHANGES_RECORDED_PER_ELEMENT * around.size);

  let part: (Segment & Daypart) | undefined;
  for (const segment of segmentsOf(sightings, fromMs)) {
    const isEmpty = segment.media.size === 0;
    // An item that began while its `expr` held plays on for a moment, and is no part of what follows.
    const schedules = new Set(
      [...segment.media]
        .flatMap((media) => around.get(media) ?? [])
        .filter(({ expr }) => !expr || wall.exprResultAt(expr, segment.beginMs).holds),
    );
    if (part?.isEmpty === isEmpty && areEqual(part.schedules, schedules)) {
      part.endMs = segment.endMs;
      for (const media of segment.media) part.media.add(media);
    } else {
      if (part) yield part;
      part = { ...segment, isEmpty, schedules };
    }
  }
  if (part) yield part;
}

/** What was on screen at `beginMs`. If anything was, there is no gap before `endMs`. */
interface Sighting {
  readonly beginMs: number;
  readonly endMs: number;
  readonly showing: readonly Media[];
  readonly endsAtEdge: boolean;
}

/** Records the first changes after each edge, and skips from there to the next edge or gap. */
function* scan(scanner: GapScanner, edgesMs: readonly number[], changesRecorded: number): Generator<Sighting> {
  const { simulation } = scanner;
  let [beginMs = 0] = edgesMs;
  try {
    for (const edgeMs of edgesMs) {
      for (let changes = 0; beginMs < edgeMs; changes++) {
        simulation.advanceTo(beginMs);
        const showing = scanner.showing();
        const skips = changes >= changesRecorded && showing.length > 0;
        if (skips) changes = 0;
        const endMs = skips ? scanner.skipTowards(edgeMs) : Math.min(edgeMs, simulation.nextChangeMs);
        yield { beginMs, endMs, showing, endsAtEdge: endMs === edgeMs };
        if (scanner.hasGivenUp) return;
        beginMs = endMs;
      }
    }
  } catch (error) {
    if (!(error instanceof TooManyChangesError)) throw error;
  }
}

function* segmentsOf(sightings: Iterable<Sighting>, fromMs: number): Generator<Segment> {
  let open: Segment | undefined;
  let emptySinceMs = fromMs;
  let reachedMs = fromMs;
  let isPastEdge = false;

  for (const { beginMs, endMs, showing, endsAtEdge } of sightings) {
    if (showing.length > 0) {
      const followsGap = beginMs - emptySinceMs >= SHORTEST_GAP_MS;
      if (open && (followsGap || isPastEdge)) yield open;
      if (followsGap) yield { beginMs: emptySinceMs, endMs: beginMs, media: new Set() };
      if (!open || followsGap || isPastEdge) {
        open = { beginMs: followsGap ? beginMs : emptySinceMs, endMs, media: new Set() };
      }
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

/** For each element, the scheduled ones among itself and its containers. */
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
