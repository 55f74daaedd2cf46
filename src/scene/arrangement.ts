// Lays out and stacks everything that is on screen at one instant.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Timeline } from '../timing/timeline.ts';
import { backgroundOf } from './background.ts';
import { type Displacement, displaced, type Part, paintMedium, type Sound } from './parts.ts';
import { ResolvedLayout, type ResolvedRegion } from './regions.ts';
import {
  byBegin,
  exclLevelsOfMedium,
  exclLevelsOfRegion,
  inStackingOrder,
  type Recency,
  type StackingKey,
} from './stacking.ts';
import { type Appearance, appearancesOf } from './transitions.ts';
import type { ScreenGeometry } from './types.ts';
import { isOpenWhileIdle } from './window.ts';
import { soundLevelOf } from './wipes/transition-frame.ts';

/** All that is drawn and heard at one instant. Scenes and hit tests are made from it. */
export interface Arrangement {
  readonly layout: ResolvedLayout;
  /** Bottom to top. */
  readonly parts: readonly Part[];
  readonly sounds: readonly Sound[];
  readonly steadyForMs: number;
}

/** Parts that are stacked as one. */
interface Stack extends StackingKey {
  readonly parts: readonly Part[];
  readonly displacement: Displacement | undefined;
}

export function arrange(timeline: Timeline, screen: ScreenGeometry): Arrangement {
  const { mediaFacts } = timeline;
  const layout = ResolvedLayout.at(timeline, screen);
  const occupants = new Map<ResolvedRegion, Appearance[]>();
  const sounds: Sound[] = [];
  let screenOverlay: Part | undefined;
  let steadyForMs = [...layout.moving].some((target) => !('type' in target)) ? 0 : Infinity;

  for (const appearance of appearancesOf(timeline)) {
    const { presence, transition } = appearance;
    const { element } = presence;
    if (!layout.includes(element)) continue;
    steadyForMs = layout.moving.has(element) ? 0 : Math.min(steadyForMs, presence.steadyForMs);
    const { isVisual } = traitsOf(element);
    if (isVisual ? presence.display === 'hide' : presence.state === 'frozen') continue;

    steadyForMs = Math.min(steadyForMs, appearance.steadyForMs);
    if (!isVisual) sounds.push({ presence, soundLevel: soundLevelOf(transition) });
    else
      for (const region of layout.of(element))
        occupants.get(region)?.push(appearance) ?? occupants.set(region, [appearance]);
  }

  function stackMedium(appearance: Appearance, region: ResolvedRegion): Stack {
    const { element, beganAtMs, joinedBeginMs } = appearance.presence;
    const inner = element.layout && layout.of(element)[0] === region ? layout.within(element) : undefined;
    const painted = paintMedium(appearance, region, layout, mediaFacts, inner ? stackRegion(inner).parts : []);
    screenOverlay ??= painted.screenOverlay;
    steadyForMs = Math.min(steadyForMs, painted.steadyForMs);
    return {
      zIndex: painted.zIndex,
      beganAtMs,
      joinedBeginMs,
      order: element.order,
      exclLevels: exclLevelsOfMedium(appearance.presence),
      parts: painted.parts,
      displacement: painted.displacement,
    };
  }

  function stackRegion(region: ResolvedRegion): Stack {
    const media = occupants.get(region)?.map((appearance) => stackMedium(appearance, region)) ?? [];
    const stacks = inStackingOrder(media, region.children.map(stackRegion));

    // A region is as recent as the latest thing that began in it. An idle one is older than any.
    let latest: Recency = { beganAtMs: -1, joinedBeginMs: undefined, order: 0 };
    for (const stack of stacks) if (byBegin(stack, latest) > 0) latest = stack;

    const isShown = latest.beganAtMs >= 0 || region.definition.showBackground === 'always';
    const parts = isShown ? backgroundOf(region, mediaFacts).concat(flattened(stacks)) : [];
    const { beganAtMs, joinedBeginMs, order } = latest;
    const exclLevels = exclLevelsOfRegion(stacks);
    return {
      zIndex: region.placement.zIndex ?? 0,
      beganAtMs,
      joinedBeginMs,
      order,
      exclLevels,
      parts,
      displacement: undefined,
    };
  }

  const isOpen = occupants.size > 0 || isOpenWhileIdle(layout.window, timeline);
  const parts = isOpen ? stackRegion(layout.root).parts : [];
  return { layout, parts: screenOverlay ? [...parts, screenOverlay] : parts, sounds, steadyForMs };
}

function flattened(stacks: readonly Stack[]): Part[] {
  let parts: Part[] = [];
  for (const stack of stacks) {
    if (stack.displacement) parts = displaced(parts, stack.displacement);
    for (const part of stack.parts) parts.push(part);
  }
  return parts;
}
