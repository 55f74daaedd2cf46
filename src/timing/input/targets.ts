// What a visitor can activate, and what that sets off.

import type { TimedElement } from '../../smil/document.ts';
import type { Link } from '../../smil/links.ts';
import type { TimeGraph } from '../graph.ts';
import { type Plan, pathTo, type TimingListener } from '../plan.ts';
import { effectsOf, presencesOf } from '../presences.ts';

/** The media, areas and empty `a` elements that are sensitive now: those that began first, then in document order. */
export function sensitiveIn(graph: TimeGraph): TimedElement[] {
  const found: { element: TimedElement; beganAtMs: number }[] = effectsOf(graph).filter(
    ({ element }) => element.tag === 'a',
  );
  for (const { element, areas, display, beganAtMs } of presencesOf(graph)) {
    if (display === 'show') for (const each of [element, ...areas]) found.push({ element: each, beganAtMs });
  }
  return found
    .sort((a, b) => a.beganAtMs - b.beganAtMs || a.element.order - b.element.order)
    .map(({ element }) => element);
}

/** Events do not bubble, but a touch on an area or on a nested playlist's item also counts for the medium around it. */
function touchedWith(target: Plan): Plan[] {
  return pathTo(target).filter((plan) => plan === target || plan.element.type === 'media');
}

export function activationListenersOf(target: Plan): TimingListener[] {
  return touchedWith(target).flatMap(({ listeners }) => listeners?.get('activateEvent') ?? []);
}

export function linkOf(target: Plan | undefined): Link | undefined {
  if (!target) return undefined;
  const { element, parent } = target;
  const isArea = element.type === 'effect' && parent?.element.type === 'media';
  // The outer document's link comes first, and an area's before its medium's.
  const owners = touchedWith(isArea ? parent : target);
  if (isArea) owners.splice(-1, element.area?.isNohref ? 1 : 0, target);
  return owners.map((owner) => owner.element.link).find((link) => link?.actuate === 'onRequest');
}

/** Whether anything waits for it to get or lose the focus. */
export function hasFocusListener(graph: TimeGraph, target: Plan | undefined): boolean {
  const listeners = ['focusInEvent', 'focusOutEvent'].flatMap((event) => target?.listeners?.get(event) ?? []);
  return listeners.some((each) => graph.listeningNode(each));
}

export function responds(graph: TimeGraph, target: Plan | undefined): boolean {
  if (!target) return false;
  return linkOf(target) !== undefined || activationListenersOf(target).some((each) => graph.listeningNode(each));
}
