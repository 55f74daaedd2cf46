// Finds the harm done by the daily fresh start of loops that vary: items that are never reached, and films cut off.

import { warning } from '../smil/diagnostics.ts';
import type { Document, Media, TimedElement } from '../smil/document.ts';
import { isContinuous, loneOffsetMs, repeats, walk } from '../smil/elements.ts';
import { SKIPPED } from '../smil/nesting.ts';
import { describeTimeOfDay } from '../smil/schedule/describe.ts';
import { HOUR_MS, MINUTE_MS } from '../smil/values/clock.ts';
import type { Plan } from '../timing/plan.ts';
import { planDocument } from '../timing/planning/plan-document.ts';
import type { MediaFactsSource, Presence } from '../timing/types.ts';
import { WallClock } from '../timing/wall/wall-clock.ts';
import { BoundedSimulation, instantsOf, type PeriodFindings, type PeriodOptions } from './bounded-simulation.ts';
import type { PlaybackWithFacts } from './inputs.ts';
import { longestMs } from './lengths.ts';
import { count, formatLength, LocalTime } from './wording.ts';

/** Whatever plays at the fresh start is cut off. That is worth a warning only for a video or a sound this long. */
const LONG_FILM_MS = 10 * MINUTE_MS;
/** A loop that plays all its items in less than this, and holds no long film, need not be played through. */
const LONG_PASS_MS = HOUR_MS;

const ADVICE =
  'To do without it, add <meta name="placard:dayStart" content="off"/> to <head>. A time such as "05:30" moves it.';

export function checkDayStart(document: Document, playback: PlaybackWithFacts, period: PeriodOptions): PeriodFindings {
  const { dayStartMs } = document;
  const atRisk = dayStartMs === undefined ? new Set<Media>() : mediaInLongLoops(document, playback);
  if (dayStartMs === undefined || atRisk.size === 0) return { diagnostics: [], checkedUntilMs: period.untilMs };

  const usual = playThrough(document, playback, period, atRisk);
  const isComplete = usual.checkedUntilMs === period.untilMs;
  const byChance = elementsPickedByChance(document);
  const unplayed = new Set(isComplete ? [...usual.unplayed].filter((media) => !byChance.has(media)) : []);
  // Whatever else keeps an item from playing does so without the fresh start too.
  const without = playThrough({ ...document, dayStartMs: undefined }, playback, period, unplayed);
  const [firstUnreached, ...laterUnreached] = [...unplayed].filter((media) => !without.unplayed.has(media));

  const cause = `A loop with conditions, schedules or picking starts afresh at ${describeTimeOfDay(dayStartMs)} each day.`;
  const warn = (effect: string, { location }: Media) => warning('day-start', `${effect} ${cause} ${ADVICE}`, location);
  const local = new LocalTime(playback);
  const diagnostics = [...usual.cuts].map(([film, { atMs, leftMs }]) =>
    warn(`This <${film.tag}> is cut off on ${local.moment(atMs)}, with ${formatLength(leftMs)} left to play.`, film),
  );
  if (firstUnreached) {
    const others = laterUnreached.length > 0 ? `and ${count(laterUnreached.length, 'later item')} are` : 'is';
    diagnostics.push(warn(`This <${firstUnreached.tag}> ${others} never reached in the coming week.`, firstUnreached));
  }
  return { diagnostics, checkedUntilMs: Math.min(usual.checkedUntilMs, without.checkedUntilMs) };
}

interface PlayThrough {
  /** Those of the given media that never played, in document order. */
  readonly unplayed: ReadonlySet<Media>;
  /** The first time that a fresh start cut off each long film. */
  readonly cuts: ReadonlyMap<Media, { readonly atMs: number; readonly leftMs: number }>;
  readonly checkedUntilMs: number;
}

/** Stops early once all the given media have played, if no film among them can be cut off. */
function playThrough(
  document: Document,
  playback: PlaybackWithFacts,
  period: PeriodOptions,
  media: Set<Media>,
): PlayThrough {
  const wall = new WallClock(playback, playback.mediaFacts, document.dayStartMs);
  const films = new Set(
    document.dayStartMs === undefined ? [] : [...media].filter((each) => isLongFilm(each, playback)),
  );
  const unplayed = new Set(media);
  const cuts = new Map<Media, { atMs: number; leftMs: number }>();
  const simulation = new BoundedSimulation(document, playback, period);
  let before: { readonly ms: number; readonly presences: readonly Presence[] } = { ms: 0, presences: [] };
  let checkedUntilMs = simulation.fromMs;

  for (const ms of instantsOf(simulation)) {
    const { presences } = simulation;
    const isDayStart = films.size > 0 && ms < period.untilMs && wall.dayAround(ms).beginMs === ms;
    for (const { element, key, state, simpleMs, elapsedMs } of isDayStart ? before.presences : []) {
      const leftMs = simpleMs - (elapsedMs % simpleMs) - (ms - before.ms);
      const isCut = state === 'playing' && leftMs > 0 && !presences.some((presence) => presence.key === key);
      if (isCut && films.delete(element)) cuts.set(element, { atMs: ms, leftMs });
    }
    for (const { element } of presences) unplayed.delete(element);
    if (unplayed.size + films.size === 0) return { unplayed, cuts, checkedUntilMs: period.untilMs };
    before = { ms, presences };
    checkedUntilMs = ms;
  }
  return { unplayed, cuts, checkedUntilMs };
}

/** The media of the loops that start afresh and that may be long enough for that to matter. */
function mediaInLongLoops(document: Document, playback: PlaybackWithFacts): Set<Media> {
  const found = new Set<Media>();
  function visit({ element, children, restartsDaily }: Plan): void {
    if (!restartsDaily) return children.forEach(visit);
    const media: Media[] = [];
    walk(element, (each) => void (each.type === 'media' && each.expr !== SKIPPED && media.push(each)));
    const isLong = longestPassMs(element, playback.mediaFacts) >= LONG_PASS_MS;
    for (const each of media) if (isLong || isLongFilm(each, playback)) found.add(each);
  }
  visit(planDocument(document, playback.once ?? false, playback.seed ?? 0).root);
  return found;
}

/** What a `seq` shuffles anew on each visit can miss a week by bad luck, with or without a fresh start. */
function elementsPickedByChance({ body }: Document): Set<TimedElement> {
  const found = new Set<TimedElement>();
  walk(body, (element, parent) => {
    const isShuffled = parent?.type === 'seq' && parent.picking?.order === 'shuffled';
    if (isShuffled || (parent && found.has(parent))) found.add(element);
  });
  return found;
}

function isLongFilm(media: Media, { mediaFacts }: PlaybackWithFacts): boolean {
  const onePlay = {
    ...media,
    children: [],
    timing: { ...media.timing, repeatCount: undefined, repeatDurMs: undefined },
  };
  const lengthMs = longestMs(onePlay, mediaFacts);
  return isContinuous(media) && !media.isStream && !media.layout && lengthMs >= LONG_FILM_MS && lengthMs < Infinity;
}

/** An upper bound on how long a loop takes to give each of its items a turn. `Infinity` wherever that is in doubt. */
function longestPassMs(loop: TimedElement, mediaFacts: MediaFactsSource): number {
  let visits = 1;
  walk(loop, (element) => {
    const picking = element.type === 'seq' ? element.picking : undefined;
    if (picking) visits *= Math.ceil(element.children.length / picking.count);
  });
  const turnMs = (element: TimedElement): number => {
    const { timing, children, expr } = element;
    if (expr === SKIPPED) return 0;
    const addsUp = children.length > 0 && timing.dur === undefined && timing.min === 0 && timing.speed === 1;
    const ownMs = addsUp && !repeats(timing) ? sumOfTurnsMs(element) : longestMs(element, mediaFacts);
    return timing.weight * ((loneOffsetMs(timing.begin) ?? Infinity) + ownMs);
  };
  const sumOfTurnsMs = ({ children }: TimedElement) => children.reduce((sumMs, child) => sumMs + turnMs(child), 0);
  return visits * sumOfTurnsMs(loop);
}
