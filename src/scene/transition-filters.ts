// The inline `transitionFilter`: a transition whose progress is animated.

import type { Timeline } from '../timing/timeline.ts';
import { applyAnimation } from './animation/function.ts';
import { type AnimationTarget, effectsWithTargets } from './animation/targets.ts';
import type { TransitionState } from './wipes/transition-frame.ts';

export interface ActiveFilter {
  readonly transition: TransitionState;
  readonly isRunning: boolean;
}

/**
 * The active filters, by the medium that each acts on. SMIL leaves several at once undefined; here the latest begin
 * wins.
 */
export function filtersOf(timeline: Timeline): Map<AnimationTarget, ActiveFilter> {
  const filters = new Map<AnimationTarget, ActiveFilter>();
  for (const [presence, target] of effectsWithTargets(timeline)) {
    const { filter } = presence.element;
    if (!filter) continue;
    const [value = 0] = applyAnimation(filter.progress, presence, [0], (written) => written);
    const transition = { effect: filter.effect, mode: filter.mode, progress: Math.max(0, Math.min(1, value)) };
    filters.set(target, { transition, isRunning: presence.isRunning });
  }
  return filters;
}
