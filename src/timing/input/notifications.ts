// What notifications do to the time graph, and what is still playing because of them.

import type { TimedElement } from '../../smil/document.ts';
import { repeats } from '../../smil/elements.ts';
import type { TimeGraph } from '../graph.ts';
import { unfreeze, withdrawBegin } from '../life-cycle.ts';
import type { TimedNode } from '../node.ts';
import { isTimingEvent, isWithin, type Plan, type TimingListener } from '../plan.ts';
import { snap } from '../time.ts';
import type { NotificationState, PastNotification } from '../types.ts';

/** Ending one element may begin another. In a cycle, that could go on for ever. */
const MAX_DISMISS_ROUNDS = 100;

/** Returns whether anything was listening. */
export function notify(graph: TimeGraph, name: string): boolean {
  let isHeard = false;
  for (const listener of listenersOf(graph, name)) {
    const node = graph.listeningNode(listener);
    const beforeMs = node?.beginEventMs;
    isHeard = graph.deliver([listener]) || isHeard;
    if (node && node.beginEventMs !== beforeMs) node.notified = { name, ms: node.beginEventMs };
  }
  return isHeard;
}

/** Joins what these notifications began, unless it is over by now. The timeline may have had some of them already. */
export function recall(graph: TimeGraph, notifications: readonly PastNotification[]): boolean {
  const earlierNames = new Set<string | undefined>();
  for (const { name, isOver } of notifications) {
    if (isOver) dismiss(graph, name);
    endListeners(graph, name, (node) => isNotified(node) && earlierNames.has(node.notified?.name));
    earlierNames.add(name);
  }
  graph.pastNotifications.clear();
  for (const notification of notifications) addPastTimes(graph, notification);
  graph.pastNotifications.handTo(graph.listeningNodes());
  graph.settle();
  // What makes way for a notification stays away for as long as that is up.
  for (const { name } of notifications) {
    const up = nodesUpFor(graph, name);
    if (up.length > 0) endListeners(graph, name, (node) => !isNotified(node) && !up.includes(node));
  }
  return true;
}

/** Ends what a notification has begun: all of it, or the element with this key. */
export function dismiss(graph: TimeGraph, name: string, elementKey?: string): boolean {
  if (elementKey === undefined) graph.pastNotifications.withdrawBegins(name);
  let round = 0;
  for (; round < MAX_DISMISS_ROUNDS; round++) {
    const up = nodesUpFor(graph, name);
    const nodes = elementKey ? withParts(graph, up).filter(({ plan }) => keyOf(plan.element) === elementKey) : up;
    if (nodes.length === 0) break;
    for (const node of nodes) stop(node);
    graph.settle();
  }
  return round > 0;
}

/** Undefined if the notification begins nothing in this document. */
export function notificationStateOf(graph: TimeGraph, name: string): NotificationState | undefined {
  const plans = plansBegunBy(graph, name);
  if (plans.length === 0) return undefined;
  const isHeldUp = (plan: Plan) => {
    const node = graph.listeningNode({ plan });
    return graph.pastNotifications.willBegin(plan) || (node?.notified?.name === name && node.missingMedium);
  };
  const ends = plans.flatMap(({ element }) => element.timing.end);
  return {
    elementKeys: withParts(graph, nodesUpFor(graph, name)).map(({ plan }) => keyOf(plan.element)),
    isHeldUp: plans.some(isHeldUp),
    endedBy: ends.flatMap((value) => (value.type === 'event' && nameOf(value.event)) || []),
    endsOthers: listenersOf(graph, name).some(({ plan }) => !plans.includes(plan)),
  };
}

/** Call this before a loop's pass is dropped. Its next pass then joins what notifications have begun in this one. */
export function carryNotificationsOver(graph: TimeGraph, loop: Plan): void {
  for (const name of [...graph.context.plan.screenListeners.keys()].flatMap((event) => nameOf(event) ?? [])) {
    for (const { plan, parent, current } of nodesUpFor(graph, name)) {
      if (!current || !isWithin(plan.parent, loop)) continue;
      const ms = parent.toDocument(Math.min(current.beginMs, current.scheduledMs));
      graph.pastNotifications.add(plan, { begin: { name, ms }, joins: true });
    }
  }
}

function addPastTimes(graph: TimeGraph, { name, agoMs, isOver, endedAgoMs }: PastNotification): void {
  const { pastNotifications, nowMs } = graph;
  const atMs = nowMs - snap(agoMs);
  const isUp = nodesUpFor(graph, name).length > 0;
  const mayJoin = (plan: Plan) => !isOver && !(isUp && graph.listeningNode({ plan })?.hasPlayed);
  for (const { plan, beginOffsetMs, endOffsetMs } of listenersOf(graph, name)) {
    if (beginOffsetMs === undefined) pastNotifications.add(plan, { endsMs: [atMs + (endOffsetMs ?? 0)] });
    else if (mayJoin(plan)) pastNotifications.add(plan, { begin: { name, ms: atMs + beginOffsetMs } });
  }
  for (const plan of plansBegunBy(graph, name).filter(mayJoin)) {
    pastNotifications.add(plan, { joins: true });
    for (const each of [plan, ...partsOf(plan)]) {
      const endAgoMs = endedAgoMs.get(keyOf(each.element));
      if (endAgoMs !== undefined) pastNotifications.add(each, { endsMs: [nowMs - snap(endAgoMs)] });
    }
  }
}

function endListeners(graph: TimeGraph, name: string, isChosen: (node: TimedNode) => boolean): void {
  for (const { plan, endOffsetMs } of listenersOf(graph, name)) {
    const node = graph.listeningNode({ plan });
    if (endOffsetMs !== undefined && node && isChosen(node)) graph.deliver([{ plan, endOffsetMs }]);
  }
  graph.settle();
}

function stop(node: TimedNode): void {
  node.beginEventMs = Infinity;
  node.parent.markAtypical();
  if (node.active) node.receiveEvent({ plan: node.plan, endOffsetMs: 0 });
  else if (node.current) withdrawBegin(node);
  unfreeze(node);
  node.reschedule();
}

/** The nodes that are on the screen because of a notification, or are waiting for their turn. */
function nodesUpFor(graph: TimeGraph, name: string): TimedNode[] {
  const direct = directlyBegunBy(graph, name);
  return plansBegunBy(graph, name).flatMap((plan) => {
    const node = graph.listeningNode({ plan });
    if (!node) return [];
    const isOwn = node.notified?.name === name && isNotified(node);
    const isFollowing = (!direct.includes(plan) || node.hasPlayed) && !hasOwnBegin(plan) && followsAnother(plan);
    return isOwn || (isFollowing && (node.current ?? node.frozen)) ? [node] : [];
  });
}

/** Adds the parts of these nodes that are playing. */
function withParts(graph: TimeGraph, nodes: readonly TimedNode[]): TimedNode[] {
  const parts = nodes.flatMap(({ plan }) => partsOf(plan)).flatMap((plan) => graph.listeningNode({ plan }) ?? []);
  return [...nodes, ...parts.filter(({ active }) => active)];
}

/** The descendants that an input can end by themselves, such as an alarm's siren. In a loop they come back anyway. */
function partsOf({ element, children }: Plan): Plan[] {
  if (repeats(element.timing)) return [];
  return children.flatMap((child) => {
    const isEndable = child.element.timing.end.some((value) => value.type === 'event' && !isTimingEvent(value.event));
    return isEndable ? [child, ...partsOf(child)] : partsOf(child);
  });
}

function isNotified({ notified, current, frozen, beginEventMs, parent }: TimedNode): boolean {
  if (!notified) return false;
  const isToCome = beginEventMs === notified.ms && beginEventMs > parent.nowMs;
  return isToCome || current?.scheduledMs === notified.ms || frozen?.scheduledMs === notified.ms;
}

/** The elements that a notification begins, and those that begin only when one of these begins or ends. */
function plansBegunBy(graph: TimeGraph, name: string): Plan[] {
  const plans = new Set(directlyBegunBy(graph, name));
  // A set's iterator also visits what is added meanwhile.
  for (const { arcs = [], listeners } of plans) {
    const byEvent = ['beginEvent', 'endEvent'].flatMap((event) => begunAmong(listeners?.get(event)));
    const bySyncbase = arcs.filter((arc) => arc.dependent.begin.arcs.includes(arc)).map(({ dependent }) => dependent);
    for (const plan of [...byEvent, ...bySyncbase]) if (!hasOwnBegin(plan)) plans.add(plan);
  }
  return [...plans];
}

function hasOwnBegin({ begin }: Plan): boolean {
  return begin.offsetsMs.length + begin.wallclocks.length > 0 || begin.turns !== undefined || begin.stored;
}

function followsAnother({ element }: Plan): boolean {
  return element.timing.begin.some(
    (value) => value.type === 'syncbase' || (value.type === 'event' && /^(begin|end)Event$/.test(value.event)),
  );
}

function directlyBegunBy(graph: TimeGraph, name: string): Plan[] {
  return begunAmong(listenersOf(graph, name));
}

function begunAmong(listeners: readonly TimingListener[] = []): Plan[] {
  return listeners.filter(({ beginOffsetMs }) => beginOffsetMs !== undefined).map(({ plan }) => plan);
}

function listenersOf(graph: TimeGraph, name: string): readonly TimingListener[] {
  return graph.context.plan.screenListeners.get(`notify(${name})`) ?? [];
}

function nameOf(event: string): string | undefined {
  return /^notify\((.*)\)$/s.exec(event)?.[1];
}

/** Names an element in a way that outlasts edits to the rest of the playlist. */
function keyOf(element: TimedElement): string {
  if (element.id !== undefined) return `#${element.id}`;
  const [first] = element.children;
  const content = element.type === 'media' ? element.source?.src.split('?')[0]?.slice(-200) : first && keyOf(first);
  return `${element.tag} ${content ?? ''}`;
}
