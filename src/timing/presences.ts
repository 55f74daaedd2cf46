// Reads what is on screen out of the time graph, changing nothing.

import type { Effect, Media } from '../smil/document.ts';
import { isContinuous, isVisual, loneOffsetMs, repeats } from '../smil/elements.ts';
import type { Pass } from './containers/pass.ts';
import type { TimeGraph } from './graph.ts';
import type { Interval } from './interval.ts';
import type { EffectPresence, Presence } from './types.ts';

/** What a container's children inherit from it. */
type Inherited = Pick<Presence, 'state' | 'display' | 'beganAtMs' | 'joinedBeginMs' | 'exclLevels' | 'rate'>;

const DOCUMENT: Inherited = { state: 'playing', display: 'show', beganAtMs: 0, exclLevels: [], rate: 1 };
const DEPARTED: Inherited = { ...DOCUMENT, state: 'frozen', rate: 0 };

const NO_AREAS: readonly Effect[] = [];

/** In document order. Only a look ahead can tell `remainingMs`, so it is left at `Infinity`. */
export function presencesOf(graph: TimeGraph): Presence[] {
  const presences: Presence[] = [];
  visitShowing(graph.top, DOCUMENT, (interval, inherited) => {
    const { element } = interval.node.plan;
    if (element.type !== 'media') return;
    if (!graph.slots.covers(element)) presences.push(presenceOf(interval, element, inherited));
    else if (inherited.state !== 'frozen')
      presences.push(presenceOf(interval, element, { ...inherited, display: 'hide' }));
  });

  for (const [region, { interval, closesMs, documentMs }] of graph.regionHandover.departures.byRegion) {
    const { element } = interval.node.plan;
    if (element.type !== 'media' || graph.slots.covers(element)) continue;
    const lingers = element.lingers && !interval.wasInterrupted && closesMs > graph.nowMs;
    if (!lingers && !(element.erase === 'never' && documentMs > graph.documentBeginMs)) continue;
    const isTaken = presences.some((other) => isVisual(other.element) && other.element.regions[0] === region);
    if (!isTaken && graph.top.showing.size > 0) presences.push(departed(interval, element));
  }
  return presences.sort((a, b) => a.element.order - b.element.order);
}

/** In document order. */
export function effectsOf(graph: TimeGraph): EffectPresence[] {
  const effects: EffectPresence[] = [];
  visitShowing(graph.top, DOCUMENT, ({ node, playback, beginMs }, { display, state }) => {
    const { element } = node.plan;
    if (element.type !== 'effect' || display === 'hide') return;
    const { leg, simpleMs } = playback.position;
    const isTimed = playback.simpleMs > 0 && playback.simpleMs < Infinity;
    effects.push({
      element,
      beganAtMs: node.parent.toDocument(beginMs),
      progress: isTimed ? simpleMs / playback.simpleMs : 0,
      iteration: element.timing.autoReverse ? Math.floor(leg / 2) : leg,
      isRunning: isTimed && state === 'playing',
    });
  });
  return effects.sort((a, b) => a.element.order - b.element.order);
}

function visitShowing(pass: Pass, inherited: Inherited, visit: (interval: Interval, own: Inherited) => void): void {
  for (const node of pass.showing) {
    const interval = node.active ?? node.frozen;
    if (!interval || interval.playback.isHidden) continue;
    const { playback, isPaused } = interval;
    const { element } = node.plan;

    const state = playback.isStopped
      ? 'frozen'
      : isPaused && inherited.state === 'playing'
        ? 'paused'
        : inherited.state;
    const pauseDisplay = isPaused ? element.priorityClass?.pauseDisplay : undefined;
    const level = pass.levelOf(interval);
    const beganAtMs = Math.max(inherited.beganAtMs, pass.toDocument(Math.max(0, interval.beginMs)));
    const parentsJoinMs = beganAtMs === inherited.beganAtMs ? inherited.joinedBeginMs : undefined;
    const own: Inherited = {
      state,
      display:
        inherited.display === 'hide' || !pauseDisplay || pauseDisplay === 'show' ? inherited.display : pauseDisplay,
      beganAtMs,
      joinedBeginMs: node.recalled?.joins && interval.beginMs <= 0 ? pass.toDocument(interval.beginMs) : parentsJoinMs,
      exclLevels:
        level === undefined ? inherited.exclLevels : [...inherited.exclLevels, { excl: pass.plan.serial, level }],
      rate: state === 'playing' ? inherited.rate * Math.abs(element.timing.speed) * playback.position.rate : 0,
    };

    visit(interval, own);
    if (playback.pass) visitShowing(playback.pass, own, visit);
  }
}

function presenceOf(interval: Interval, element: Media, inherited: Inherited): Presence {
  const { playback, outgoing } = interval;
  const { media, nowMs, simpleMs } = playback;
  const atMs = playback.position.simpleMs;
  const hasRunOut = isContinuous(element) && atMs >= media.lengthMs && !(inherited.rate < 0 && atMs === media.lengthMs);
  const playedMs = nowMs / Math.abs(element.timing.speed);
  // A still without a duration is frozen from its first instant, and its transition must run all the same.
  const isFrozenInPlace = inherited.state === 'frozen' && inherited !== DEPARTED;
  const elapsedMs = isFrozenInPlace ? Math.max(playedMs, playback.graph.nowMs - inherited.beganAtMs) : playedMs;
  const mayCover = element.transIn ? elapsedMs < element.transIn.durMs : inherited.state !== 'frozen';
  const covered = mayCover ? outgoing?.node.plan.element : undefined;
  interval.key ??= interval.node.parent.keyOf(interval);
  return {
    key: interval.key,
    element,
    state: inherited.state,
    display: inherited.display,
    beganAtMs: inherited.beganAtMs,
    joinedBeginMs: inherited.joinedBeginMs,
    exclLevels: inherited.exclLevels,
    elapsedMs,
    simpleMs,
    remainingMs: Infinity,
    mediaTimeMs: media.clipBeginMs + (hasRunOut ? media.lengthMs : atMs),
    rate: hasRunOut ? 0 : inherited.rate,
    steadyForMs: isContinuous(element) ? steadyForMs(interval, atMs, inherited) : Infinity,
    loopsWholeFile:
      repeats(element.timing) && media.isWholeFile && simpleMs === media.lengthMs && !element.timing.autoReverse,
    outgoing: outgoing && covered?.type === 'media' ? departed(outgoing, covered) : undefined,
    areas: element.children.length > 0 ? areasOf(interval, element) : NO_AREAS,
  };
}

/**
 * The active areas of a medium. An untimed area lasts as long as its medium, even one that is frozen from its begin.
 */
function areasOf({ playback }: Interval, { children }: Media): Effect[] {
  const showing = new Set(Array.from(playback.pass?.showing ?? [], ({ plan }) => plan.element));
  return children.filter((child): child is Effect => {
    if (child.type !== 'effect' || !child.area) return false;
    const { begin, dur, end } = child.timing;
    return showing.has(child) || (loneOffsetMs(begin) === 0 && dur === undefined && end.length === 0 && !child.expr);
  });
}

function steadyForMs(interval: Interval, atMs: number, { state, rate }: Inherited): number {
  if (state !== 'playing') return Infinity;
  for (let step: Interval | undefined = interval; step; step = step.node.parent.owner?.interval) {
    const { accelerate, decelerate } = step.node.plan.element.timing;
    if (accelerate + decelerate > 0) return 0;
  }
  const { media, simpleMs } = interval.playback;
  const marksMs = [0, Math.min(media.lengthMs, simpleMs), simpleMs].map((markMs) => (markMs - atMs) / rate);
  return Math.min(...marksMs.filter((ms) => ms > 0));
}

/** An item that its parent has removed, as it last looked. */
function departed(interval: Interval, element: Media): Presence {
  return presenceOf(interval, element, DEPARTED);
}
