// Connects each syncbase and event value to the element that it names.

import { animationOf } from '../../smil/animation-targets.ts';
import type { EventValue } from '../../smil/document.ts';
import { wallclocksOf } from '../../smil/elements.ts';
import { type Arc, type Conditions, isTimingEvent, type Listeners, type Plan } from '../plan.ts';
import { snap } from '../time.ts';

/** Sorts the values of one `begin` or `end` list, and registers them with the elements that they name. */
export function connect(
  plan: Plan,
  list: 'begin' | 'end',
  byId: Map<string, Plan>,
  screenListeners: Listeners,
): Conditions {
  const values = plan.element.timing[list];
  const arcs: Arc[] = [];
  for (const value of values) {
    if (value.type === 'event') listen(plan, list, value, byId, screenListeners);
    const source = value.type === 'syncbase' && byId.get(value.id);
    if (!source) continue;
    const arc = {
      dependent: plan,
      scope: markCrossDependency(source, plan),
      edge: value.edge,
      offsetMs: snap(value.offsetMs),
    };
    source.arcs ??= [];
    source.arcs.push(arc);
    arcs.push(arc);
    source.hasOutsideTimes = plan.hasOutsideTimes = plan.isDependent = true;
    if (value.edge === 'end') predict(source);
    for (let step: Plan | undefined = source; step && step !== arc.scope; step = step.parent)
      resolveEarly(step, arc.scope);
  }
  return {
    offsetsMs: values.flatMap((value) => (value.type === 'offset' ? snap(value.offsetMs) : [])),
    arcs,
    wallclocks: wallclocksOf(values),
    turns: values.find((value) => value.type === 'turns'),
    stored: values.some(({ type }) => type === 'stored'),
    isOpenEnded: values.some(({ type }) => type === 'event' || type === 'indefinite' || type === 'turns'),
  };
}

function listen(
  plan: Plan,
  list: 'begin' | 'end',
  value: EventValue,
  byId: Map<string, Plan>,
  screen: Listeners,
): void {
  const { base, event } = value;
  const source = base === 'screen' ? undefined : base === 'self' ? defaultEventBase(plan, byId) : byId.get(base.id);
  if (!source && base !== 'screen') return;
  if (source) source.listeners ??= new Map();

  const listeners = source?.listeners ?? screen;
  const known = listeners.get(event) ?? [];
  listeners.set(event, known);
  let listener = known.at(-1);
  if (listener?.plan !== plan) {
    listener = { plan };
    known.push(listener);
  }
  const key = list === 'begin' ? 'beginOffsetMs' : 'endOffsetMs';
  listener[key] = Math.min(listener[key] ?? Infinity, snap(value.offsetMs));
  plan.isDependent = true;

  if (!source || !isTimingEvent(event)) return;
  markCrossDependency(source, plan);
  if (event.startsWith('repeat')) {
    source.lastAwaitedRepeat = Math.max(source.lastAwaitedRepeat, Number(/\d+/.exec(event)?.[0] ?? Infinity));
  }
}

/** An animation's events are by default those of the element that it animates. */
function defaultEventBase(plan: Plan, byId: Map<string, Plan>): Plan | undefined {
  const { element, parent } = plan;
  const animation = animationOf(element);
  if (!animation) return plan;
  return animation.targetId === undefined ? parent : byId.get(animation.targetId);
}

/** Marks each container that holds only one of two elements, and returns the closest that holds both. */
function markCrossDependency(one: Plan, other: Plan): Plan {
  let [a, b] = [one.parent ?? one, other.parent ?? other];
  while (a !== b) {
    if (a.depth < b.depth) [a, b] = [b, a];
    a.hasCrossDependency = true;
    a = a.parent ?? b;
  }
  return a;
}

export function markAllCrossDependent({ children }: Plan): void {
  for (const child of children) {
    child.hasCrossDependency = true;
    markAllCrossDependent(child);
  }
}

/** Arranges for an element's interval to be computed as soon as its parent's is known. */
function resolveEarly(plan: Plan, scope: Plan): void {
  const { parent } = plan;
  if (!parent) return;
  parent.isPrepared ||= parent !== scope;
  if (parent.element.type !== 'seq') return;
  for (let next = parent.children[parent.childrenAhead]; next && next.serial <= plan.serial; ) {
    const before = parent.children[parent.childrenAhead - 1];
    if (before) predict(before);
    next = parent.children[++parent.childrenAhead];
  }
}

/** Arranges for an element's end to be forecast. */
export function predict(plan: Plan): void {
  if (plan.isPredicted) return;
  plan.isPredicted = plan.isPrepared = true;
  plan.childrenAhead = plan.children.length;
  plan.children.forEach(predict);
}
