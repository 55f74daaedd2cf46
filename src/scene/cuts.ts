// The moments at which a viewer would not mind something else taking the screen.

import { traitsOf } from '../shared/media-kinds.ts';
import { isVisual } from '../smil/elements.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Presence } from '../timing/types.ts';
import { ResolvedLayout } from './regions.ts';
import type { ScreenGeometry } from './types.ts';

/**
 * When an item next ends or starts over, in the largest region where one does so within a while. Where none does,
 * waiting would gain nothing, and the answer is now.
 */
export function nextCutMs(timeline: Timeline, screen: ScreenGeometry, withinMs: number): number {
  const { nowMs, document } = timeline;
  const presences = timeline.presences();
  if (presences.length === 0) return nowMs;

  const areas = ResolvedLayout.largest(document, screen);
  const ends = presences.map((presence) => ({ atMs: nowMs + presence.steadyForMs, presence }));
  const cuts = [...timeline.arrivals(withinMs), ...ends]
    .filter(({ atMs, presence }) => atMs <= nowMs + withinMs && isVisual(presence.element))
    .map(({ atMs, presence }) => {
      const { width = 0, height = 0 } = areas.of(presence.element)[0]?.clip ?? {};
      return { atMs, pixels: width * height };
    });
  const [best] = cuts.sort((a, b) => b.pixels - a.pixels || a.atMs - b.atMs);
  return best?.atMs ?? (timeline.nextChangeMs <= nowMs + withinMs ? timeline.nextChangeMs : nowMs);
}

/** Nothing is seen or heard now, nor will be within a while. */
export function isGap(presences: readonly Presence[], timeline: Timeline, forMs: number): boolean {
  const isSilent = presences.every(({ element, state }) => !traitsOf(element).isVisual && state === 'frozen');
  return isSilent && timeline.arrivals(forMs).length === 0;
}
