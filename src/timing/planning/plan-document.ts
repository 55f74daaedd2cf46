// Builds the plan of a document.

import type { Document, TimedElement, TimeValue } from '../../smil/document.ts';
import { fillOf, impliedSeq, withTiming } from '../../smil/elements.ts';
import { WINDOW_EVENTS, windowEvent, windowsOf } from '../../smil/layout.ts';
import { ElementIndex } from '../input/element-index.ts';
import { type Conditions, type DocumentPlan, isWarped, type Listeners, type Plan, weightOf } from '../plan.ts';
import { mix, shuffled } from '../random.ts';
import { spreadByWeight } from '../weights.ts';
import { connect, markAllCrossDependent, predict } from './dependencies.ts';
import { findMemoryless, hasUndatedTime, summarize } from './shortcuts.ts';

const NO_CONDITIONS: Conditions = {
  offsetsMs: [],
  arcs: [],
  wallclocks: [],
  turns: undefined,
  stored: false,
  isOpenEnded: false,
};

export function planDocument({ body, aliases, layout }: Document, once: boolean, seed: number): DocumentPlan {
  const loop = withTiming(impliedSeq(body), { repeatCount: once ? 1 : Infinity });
  const all: Plan[] = [];
  const root = createPlan({ ...loop, type: 'par' }, undefined, all);
  const byId = new Map<string, Plan>();
  for (const plan of all) {
    const { element, children, serial } = plan;
    if (element.id !== undefined && !byId.has(element.id)) byId.set(element.id, plan);
    if (element.type !== 'seq') continue;
    const order = element.picking?.order === 'shuffledOnce' ? shuffled(children, mix(mix(0, seed), serial)) : children;
    plan.lineup = spreadByWeight(order, weightOf);
  }

  const screenListeners: Listeners = new Map();
  // Most elements share a few lists, such as the default `begin`.
  const plainLists = new Map<readonly TimeValue[], Conditions>();
  const conditionsOf = (plan: Plan, list: 'begin' | 'end', values: readonly TimeValue[]): Conditions => {
    const known = values.length === 0 ? NO_CONDITIONS : plainLists.get(values);
    if (known) return known;
    const conditions = connect(plan, list, byId, screenListeners);
    if (!plan.isDependent) plainLists.set(values, conditions);
    return conditions;
  };
  for (const plan of all) {
    plan.begin = conditionsOf(plan, 'begin', plan.element.timing.begin);
    plan.end = conditionsOf(plan, 'end', plan.element.timing.end);
  }

  const watchedWindows = windowsOf(layout).filter(({ id }) =>
    WINDOW_EVENTS.some((event) => screenListeners.has(windowEvent(event, id))),
  );
  // Any item can open or close a window, so only the document's own loop may be skipped.
  if (watchedWindows.length > 0) markAllCrossDependent(root);

  for (const plan of all.toReversed()) summarize(plan);
  if (root.readsClock) findMemoryless(root);
  if (all.some(hasUndatedTime)) root.restartsDaily = false;
  const elementIndex = new ElementIndex(all, byId, aliases);
  const isInteractive = all.some(({ element, listeners }) => element.link ?? listeners);
  return {
    root,
    elementIndex,
    screenListeners,
    watchedWindows,
    isInteractive,
    hasDailyRestarts: all.some(({ restartsDaily }) => restartsDaily),
  };
}

function createPlan(element: TimedElement, parent: Plan | undefined, all: Plan[]): Plan {
  const plan: Plan = {
    element,
    parent,
    depth: parent ? parent.depth + 1 : 0,
    serial: all.length,
    identity: all.length,
    children: [],
    lineup: [],
    fill: fillOf(element.timing),
    begin: NO_CONDITIONS,
    end: NO_CONDITIONS,
    arcs: undefined,
    listeners: undefined,
    isDependent: false,
    lastAwaitedRepeat: 0,
    isPrepared: false,
    isPredicted: false,
    childrenAhead: 0,
    hasCrossDependency: false,
    hasOutsideTimes: false,
    keepsOwnTime: false,
    readsClock: false,
    filters: false,
    picks: false,
    shuffles: false,
    dependsOnShuffle: false,
    pausesForSlots: false,
    restartsDaily: false,
    holdsDailyRestart: false,
    isMemoryless: false,
    outlastsParent: false,
    lingers: false,
  };
  all.push(plan);
  if (element.children.length > 0) plan.children = element.children.map((child) => createPlan(child, plan, all));
  if (isWarped(element) || (element.timing.repeatCount ?? 1) < 1) predict(plan);
  return plan;
}
