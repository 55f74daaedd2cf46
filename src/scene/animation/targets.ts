import { isAnimatable } from '../../smil/animation.ts';
import type { Animation, Document, Effect, Layout, Media, Region, TimedElement } from '../../smil/document.ts';
import { walk } from '../../smil/elements.ts';
import { allRegions, indexRegions } from '../../smil/layout.ts';
import type { Timeline } from '../../timing/timeline.ts';
import type { EffectPresence } from '../../timing/types.ts';
import type { Layer } from './sandwich.ts';

/** An `Effect` here is an `area`. */
export type Target = Region | Media | Effect;

interface Targets {
  /** Of animations and of transition filters. */
  readonly byEffect: ReadonlyMap<Effect, readonly Target[]>;
  readonly animations: ReadonlyMap<Target, readonly Animation[]>;
}

const known = new WeakMap<Document, Targets>();

/** What each effect of a document acts on: the element or regions that it names, or else the element that holds it. */
export function targetsOf(document: Document): Targets {
  const targets = known.get(document) ?? findTargets(document);
  known.set(document, targets);
  return targets;
}

function findTargets({ body, layout }: Document): Targets {
  const byEffect = new Map<Effect, readonly Target[]>();
  const animations = new Map<Target, Animation[]>();

  /** A nested playlist has names of its own. */
  function searchPlaylist(root: TimedElement, rootLayout: Layout): void {
    let byName: ReadonlyMap<string | undefined, readonly Target[]> | undefined;

    function visit(element: TimedElement, parent?: TimedElement): void {
      const animation = element.type === 'effect' && (element.animation ?? element.filter?.progress);
      if (animation) {
        let targets: readonly Target[] = parent && isAnimatable(parent) ? [parent] : [];
        if (animation.targetId !== undefined) {
          byName ??= indexTargets(root, rootLayout);
          targets = byName.get(animation.targetId) ?? [];
        }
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

/** An id comes before a `regionName`. */
function indexTargets(body: TimedElement, layout: Layout): Map<string | undefined, readonly Target[]> {
  const byName = new Map<string | undefined, readonly Target[]>(indexRegions(layout));
  walk(body, (element) => isAnimatable(element) && byName.set(element.id, [element]));
  for (const region of allRegions(layout)) byName.set(region.id, [region]);
  return byName;
}

/** The effects that are active or frozen now, once for each target, from the lowest priority to the highest. */
export function actionsOf(timeline: Timeline): [EffectPresence, Target][] {
  const { byEffect } = targetsOf(timeline.document);
  const effects = byEffect.size > 0 ? timeline.effects().sort((a, b) => a.beganAtMs - b.beganAtMs) : [];
  return effects.flatMap((presence) =>
    (byEffect.get(presence.element) ?? []).map((target): [EffectPresence, Target] => [presence, target]),
  );
}

export interface Sandwiches {
  /** The later begin has the higher priority, and then the later in the playlist. */
  readonly layers: ReadonlyMap<Target, readonly Layer[]>;
  /** Those that will differ in the next frame. */
  readonly moving: ReadonlySet<Target>;
}

/** The animations that are active or frozen now. */
export function sandwichesOf(timeline: Timeline): Sandwiches {
  const layers = new Map<Target, Layer[]>();
  const moving = new Set<Target>();
  for (const [{ element, progress, iteration, isRunning }, target] of actionsOf(timeline)) {
    const { animation } = element;
    if (!animation) continue;
    layers.set(target, [...(layers.get(target) ?? []), { animation, progress, iteration }]);
    if (isRunning && element.tag !== 'set') moving.add(target);
  }
  return { layers, moving };
}
