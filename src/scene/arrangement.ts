// What is where, and in which order: the stacking rules of the SMIL layout modules.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Timeline } from '../timing/timeline.ts';
import { backgroundOf } from './background.ts';
import { type Part, type Shove, type Sound, shoved, showingOf } from './parts.ts';
import { type Area, Areas } from './regions.ts';
import { byBegin, exclLevelsOf, inStackingOrder, type StackingKey } from './stacking.ts';
import { type Appearance, appearancesOf } from './transitions.ts';
import type { ScreenGeometry } from './types.ts';
import { isOpenWhileIdle } from './window.ts';
import { soundLevelOf } from './wipes/mix.ts';

export interface Arrangement {
  readonly areas: Areas;
  /** Bottom to top. */
  readonly parts: readonly Part[];
  readonly sounds: readonly Sound[];
  readonly steadyForMs: number;
}

/** Parts that are stacked as one. */
interface Stack extends StackingKey {
  readonly parts: readonly Part[];
  readonly shove: Shove | undefined;
}

export function arrange(timeline: Timeline, screen: ScreenGeometry): Arrangement {
  const { library } = timeline;
  const areas = Areas.at(timeline, screen);
  const occupants = new Map<Area, Appearance[]>();
  const sounds: Sound[] = [];
  let screenVeil: Part | undefined;
  let steadyForMs = [...areas.moving].some((target) => !('type' in target)) ? 0 : Infinity;

  for (const appearance of appearancesOf(timeline)) {
    const { presence, passage } = appearance;
    const { element } = presence;
    if (!areas.includes(element)) continue;
    steadyForMs = areas.moving.has(element) ? 0 : Math.min(steadyForMs, presence.steadyForMs);
    if (traitsOf(element).isVisual ? presence.display === 'hide' : presence.state === 'frozen') continue;

    steadyForMs = Math.min(steadyForMs, appearance.steadyForMs);
    if (!traitsOf(element).isVisual) sounds.push({ presence, soundLevel: soundLevelOf(passage) });
    else
      for (const area of areas.of(element)) occupants.get(area)?.push(appearance) ?? occupants.set(area, [appearance]);
  }

  function stackMedium(appearance: Appearance, area: Area): Stack {
    const { element, beganAtMs, exclLevels } = appearance.presence;
    const inner = element.layout && areas.of(element)[0] === area ? areas.within(element) : undefined;
    const showing = showingOf(appearance, area, areas, library, inner ? stackArea(inner).parts : []);
    screenVeil ??= showing.screenVeil;
    steadyForMs = Math.min(steadyForMs, showing.steadyForMs);
    return {
      zIndex: showing.zIndex,
      beganAtMs,
      order: element.order,
      exclLevels,
      parts: showing.parts,
      shove: showing.shove,
    };
  }

  function stackArea(area: Area): Stack {
    const media = occupants.get(area)?.map((appearance) => stackMedium(appearance, area)) ?? [];
    const stacks = inStackingOrder(media, area.children.map(stackArea));

    // A region is as recent as the latest thing that began in it. An idle one is older than any.
    let latest: Pick<Stack, 'beganAtMs' | 'order'> = { beganAtMs: -1, order: 0 };
    for (const stack of stacks) if (byBegin(stack, latest) > 0) latest = stack;

    const isShown = latest.beganAtMs >= 0 || area.region.showBackground === 'always';
    const parts = isShown ? backgroundOf(area, library).concat(piled(stacks)) : [];
    const { beganAtMs, order } = latest;
    const exclLevels = exclLevelsOf(stacks);
    return { zIndex: area.placement.zIndex ?? 0, beganAtMs, order, exclLevels, parts, shove: undefined };
  }

  const isOpen = occupants.size > 0 || isOpenWhileIdle(areas.window, timeline);
  const parts = isOpen ? stackArea(areas.root).parts : [];
  return { areas, parts: screenVeil ? [...parts, screenVeil] : parts, sounds, steadyForMs };
}

function piled(stacks: readonly Stack[]): Part[] {
  let parts: Part[] = [];
  for (const stack of stacks) {
    if (stack.shove) parts = shoved(parts, stack.shove);
    for (const part of stack.parts) parts.push(part);
  }
  return parts;
}
