// Finds what each animation acts on, and orders the active animations of each target by priority.

import { type AnimationTarget, animationOf, targetFinder } from '../../smil/animation-targets.ts';
import type { Animation, Document, Effect, Layout, TimedElement } from '../../smil/document.ts';
import type { Timeline } from '../../timing/timeline.ts';
import type { EffectPresence } from '../../timing/types.ts';
import type { Layer } from './sandwich.ts';

export type { AnimationTarget };

interface Targets {
  /** The targets of each animation and transition filter. */
  readonly byEffect: ReadonlyMap<Effect, readonly AnimationTarget[]>;
  readonly animations: ReadonlyMap<AnimationTarget, readonly Animation[]>;
}

const known = new WeakMap<Document, Targets>();

/** What each effect of a document acts on: the element or regions that it names, or else the element that holds it. */
export function targetsOf(document: Document): Targets {
  const targets = known.get(document) ?? findTargets(document);
  known.set(document, targets);
  return targets;
}

function findTargets({ body, layout }: Document): Targets {
  const byEffect = new Map<Effect, readonly AnimationTarget[]>();
  const animations = new Map<AnimationTarget, Animation[]>();

  /** A nested playlist has names of its own. */
  function searchPlaylist(root: TimedElement, rootLayout: Layout): void {
    const find = targetFinder(root, rootLayout);

    function visit(element: TimedElement, parent?: TimedElement): void {
      const animation = animationOf(element);
      if (animation && element.type === 'effect') {
        const targets = find(animation, parent);
        byEffect.set(element, targets);
        for (const target of element.animation ? targets : []) {
          animations.get(target)?.push(animation) ?? animations.set(target, [animation]);
        }
      }
      for (const child of element.children) {
        const inner = element.type === 'media' && child === element.children.at(-1) && element.layout;
        if (inner) searchPlaylist(child, inner);
        else visit(child, element);
      }
    }
    visit(root);
  }

  searchPlaylist(body, layout);
  return { byEffect, animations };
}

/** The effects that are active or frozen now, once for each target, from the lowest priority to the highest. */
export function effectsWithTargets(timeline: Timeline): [EffectPresence, AnimationTarget][] {
  const { byEffect } = targetsOf(timeline.document);
  const effects = byEffect.size > 0 ? byPriority(timeline.effects()) : [];
  return effects.flatMap((presence) =>
    (byEffect.get(presence.element) ?? []).map((target): [EffectPresence, AnimationTarget] => [presence, target]),
  );
}

/**
 * A later begin has priority. Of two that begin together, a syncbase's dependent has it, or else the later in the
 * playlist.
 */
function byPriority(effects: readonly EffectPresence[]): EffectPresence[] {
  const byId = new Map(effects.map((effect) => [effect.element.id, effect]));
  const seen = new Set<EffectPresence>();
  const ordered: EffectPresence[] = [];
  function add(effect: EffectPresence): void {
    if (seen.has(effect)) return;
    seen.add(effect);
    for (const value of effect.element.timing.begin) {
      const syncbase = value.type === 'syncbase' ? byId.get(value.id) : undefined;
      if (syncbase?.beganAtMs === effect.beganAtMs) add(syncbase);
    }
    ordered.push(effect);
  }
  effects.forEach(add);
  return ordered.sort((a, b) => a.beganAtMs - b.beganAtMs);
}

export interface Sandwiches {
  /** From the lowest priority to the highest. */
  readonly layers: ReadonlyMap<AnimationTarget, readonly Layer[]>;
  /** The targets that will differ in the next frame. */
  readonly moving: ReadonlySet<AnimationTarget>;
}

/** The animations that are active or frozen now. */
export function sandwichesOf(timeline: Timeline): Sandwiches {
  const layers = new Map<AnimationTarget, Layer[]>();
  const moving = new Set<AnimationTarget>();
  for (const [{ element, progress, iteration, isRunning }, target] of effectsWithTargets(timeline)) {
    const { animation } = element;
    if (!animation) continue;
    layers.set(target, [...(layers.get(target) ?? []), { animation, progress, iteration }]);
    if (isRunning && element.tag !== 'set') moving.add(target);
  }
  return { layers, moving };
}
