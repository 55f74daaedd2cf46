// Which transition is under way on each medium, and how far it has come.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Transition } from '../smil/document.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Presence } from '../timing/types.ts';
import { filtersOf } from './transition-filters.ts';
import type { TransitionState } from './wipes/transition-frame.ts';

/** A presence with what its transitions make of it. */
export interface Appearance {
  readonly presence: Presence;
  readonly transition?: TransitionState;
  /** The transition runs across the whole layout rather than the medium. */
  readonly spansScreen?: boolean;
  /** The time until a transition begins, or 0 while one is under way. */
  readonly steadyForMs: number;
  /** The picture that the transition covers or uncovers, where nothing else keeps that on screen. */
  readonly beneath?: Presence | undefined;
}

/** Less than any frame, more than any rounding. */
const SAME_INSTANT_MS = 1;

/** One for each presence, in their order. */
export function appearancesOf(timeline: Timeline): Appearance[] {
  const filters = filtersOf(timeline);
  const appearances = timeline.presences().map((presence): Appearance => {
    const own = appearanceOf(presence, timeline);
    const filter = filters.get(presence.element);
    if (!filter || own.transition) return own;
    const { transition, isRunning } = filter;
    const beneath = isRunning && transition.mode === 'in' ? presence.outgoing : undefined;
    return { presence, transition, beneath, steadyForMs: isRunning ? 0 : own.steadyForMs };
  });
  const leader = appearances.find(({ spansScreen }) => spansScreen);
  return leader ? appearances.map((appearance) => joinScreenTransition(leader, appearance)) : appearances;
}

function appearanceOf(presence: Presence, timeline: Timeline): Appearance {
  const { element, elapsedMs, remainingMs, state } = presence;
  const plain = { presence, steadyForMs: Infinity };
  // A transition that does not fit is ignored, and the one in goes before the one out.
  const showsForMs = elapsedMs + remainingMs;
  const transIn = element.transIn && element.transIn.durMs <= showsForMs ? element.transIn : undefined;
  const inMs = transIn?.durMs ?? 0;
  const transOut = element.transOut && inMs + element.transOut.durMs <= showsForMs ? element.transOut : undefined;

  if (transIn && elapsedMs < inMs) return inTransition(presence, transIn, 'in', presence.outgoing);
  if (!transOut || state === 'paused') return plain;
  if (remainingMs > transOut.durMs) return { presence, steadyForMs: remainingMs - transOut.durMs };
  if (!transOut.revealsNext) return inTransition(presence, transOut, 'out', undefined);
  const successor = successorOf(presence, timeline);
  return successor ? inTransition(presence, transOut, 'out', successor) : plain;
}

function inTransition(
  presence: Presence,
  effect: Transition,
  mode: TransitionState['mode'],
  beneath?: Presence,
): Appearance {
  const { durMs, startProgress, endProgress, scope } = effect;
  const elapsedMs = mode === 'in' ? presence.elapsedMs : durMs - presence.remainingMs;
  return {
    presence,
    transition: { effect, mode, progress: startProgress + (endProgress - startProgress) * (elapsedMs / durMs) },
    spansScreen: scope === 'screen',
    steadyForMs: presence.state === 'paused' ? Infinity : 0,
    beneath,
  };
}

/**
 * A transition of the whole screen also applies to media that begin or end with its own medium and have no transition.
 */
function joinScreenTransition({ presence: leader, transition }: Appearance, appearance: Appearance): Appearance {
  if (!transition || appearance.transition) return appearance;
  const { beganAtMs, remainingMs, outgoing } = appearance.presence;
  const apartMs = transition.mode === 'in' ? beganAtMs - leader.beganAtMs : remainingMs - leader.remainingMs;
  if (!(Math.abs(apartMs) < SAME_INSTANT_MS)) return appearance;
  return { ...appearance, transition, spansScreen: true, beneath: transition.mode === 'in' ? outgoing : undefined };
}

function successorOf({ element, remainingMs }: Presence, timeline: Timeline): Presence | undefined {
  const next = timeline
    .arrivals(remainingMs + SAME_INSTANT_MS)
    .findLast(
      ({ presence }) => traitsOf(presence.element).isVisual && presence.element.regions[0] === element.regions[0],
    );
  return next && { ...next.presence, rate: 0 };
}
