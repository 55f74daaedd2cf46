// Finds the element or region that each animation and transition filter acts on.

import type { Warn } from './diagnostics.ts';
import type { AnimatedAttribute, Animation, Effect, Layout, Media, Region, TimedElement } from './document.ts';
import { walk } from './elements.ts';
import { allRegions, indexRegions } from './layout.ts';
import { didYouMean } from './spelling.ts';

/** An `Effect` here is an `area`. */
export type AnimationTarget = Region | Media | Effect;

/** Returns a function that gives the element or regions that an animation names, or else its parent. */
export function targetFinder(body: TimedElement, layout: Layout) {
  let byName: ReadonlyMap<string | undefined, readonly AnimationTarget[]> | undefined;
  return ({ targetId }: Animation, parent: TimedElement | undefined): readonly AnimationTarget[] => {
    if (targetId === undefined) return parent && isAnimatable(parent) ? [parent] : [];
    byName ??= indexTargets(body, layout);
    return byName.get(targetId) ?? [];
  };
}

/** Where an id and a `regionName` are the same, the id wins. */
function indexTargets(body: TimedElement, layout: Layout): Map<string | undefined, readonly AnimationTarget[]> {
  const byName = new Map<string | undefined, readonly AnimationTarget[]>(indexRegions(layout));
  const byId = new Map<string | undefined, AnimationTarget[]>();
  // A dialect's copies of one element share its id.
  walk(body, (each) => isAnimatable(each) && each.id && byId.set(each.id, [...(byId.get(each.id) ?? []), each]));
  for (const region of allRegions(layout)) byId.set(region.id, [region]);
  return new Map([...byName, ...byId]);
}

function isAnimatable(element: TimedElement): element is Media | Effect {
  return element.type === 'media' || element.tag === 'area' || element.tag === 'anchor';
}

export function animationOf(element: TimedElement): Animation | undefined {
  return element.type === 'effect' ? (element.animation ?? element.filter?.progress) : undefined;
}

/** Warns of animations that have no target. `absentIds` are those that content control has left out. */
export function checkTargets(body: TimedElement, layout: Layout, absentIds: ReadonlySet<string>, warn: Warn): void {
  const targetsOf = targetFinder(body, layout);
  walk(body, (element, parent) => {
    const animation = animationOf(element);
    if (!animation) return;
    const { tag, location } = element;
    const { targetId, attributes } = animation;
    const [[target], [name]] = [targetsOf(animation, parent), attributes];
    if (target) {
      if (hasAttribute(target, name)) return;
      const what = 'type' in target ? target.tag : 'region';
      warn('bad-value', `<${tag}> has no effect: <${what}> has no ${name ?? 'transitions'}.`, location);
    } else if (targetId === undefined) {
      warn('unknown-id', `<${tag}> needs a targetElement, or a media element around it.`, location);
    } else if (!absentIds.has(targetId)) {
      const hint = didYouMean(targetId, () => indexTargets(body, layout).keys());
      warn('unknown-id', `There is no media element, area or region "${targetId}" to animate.`, location, hint);
    }
  });
}

/** `name` is undefined for a transition filter, which any media element can have. */
function hasAttribute(target: AnimationTarget, name: AnimatedAttribute | undefined): boolean {
  if (!('type' in target)) return name !== undefined && name !== 'coords' && name !== 'color';
  if (target.type === 'effect') return name === 'coords';
  return name === 'color' ? target.kind === 'brush' : name !== 'coords' && name !== 'regionName';
}
