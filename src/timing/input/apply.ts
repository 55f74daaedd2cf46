// What each kind of input does to the time graph.

import type { TimedElement } from '../../smil/document.ts';
import { keyName } from '../../smil/values/keys.ts';
import type { Pass } from '../containers/pass.ts';
import { SeqPass } from '../containers/seq.ts';
import type { TimeGraph } from '../graph.ts';
import { type Plan, pathTo } from '../plan.ts';
import { seekToElement } from '../seek/hyperlink.ts';
import type { ElementName, Input } from '../types.ts';
import { dismiss, notify, recall } from './notifications.ts';
import { activationListenersOf, linkOf, sensitiveIn } from './targets.ts';

/** Returns whether the input may have changed anything. */
export function applyInput(graph: TimeGraph, input: Input): boolean {
  // This also resets the graph's limit on work.
  graph.settle();
  const hasEffect = dispatch(graph, input);
  graph.settle();
  return hasEffect;
}

function dispatch(graph: TimeGraph, input: Input): boolean {
  const { elementIndex } = graph.context.plan;
  const forEach = (name: ElementName, act: (plan: Plan) => boolean) => elementIndex.find(name).map(act).includes(true);

  if ('activate' in input) return activate(graph, input.activate);
  if ('key' in input) return press(graph, input.key);
  if ('notify' in input) return notify(graph, input.notify);
  if ('recall' in input) return recall(graph, input.recall);
  if ('dismiss' in input) return dismiss(graph, input.dismiss, input.elementKey);
  if ('event' in input) return forEach(input.on, ({ listeners }) => graph.deliver(listeners?.get(input.event)));
  if ('begin' in input) return forEach(input.begin, (plan) => beginElement(graph, plan));
  if ('end' in input) return forEach(input.end, (plan) => endElement(graph, plan));
  const [target] = elementIndex.find(input.link);
  if (target) seekToElement(graph, target);
  return target !== undefined;
}

function activate(graph: TimeGraph, name: ElementName | null): boolean {
  const { elementIndex, screenListeners } = graph.context.plan;
  const sensitive = new Set(sensitiveIn(graph));
  const isSensitive = (element: TimedElement): boolean => sensitive.has(element) || element.children.some(isSensitive);
  const named = name === null ? undefined : elementIndex.find(name).find(({ element }) => isSensitive(element));
  // An area without a shape covers all of its medium.
  const covers = ({ element }: Plan) =>
    element.type === 'effect' && element.area?.shape === 'default' && !element.area.fragment && sensitive.has(element);
  const target = named?.children.find(covers) ?? named;

  const listeners = [...(screenListeners.get('activateEvent') ?? []), ...(target ? activationListenersOf(target) : [])];
  const isHeard = graph.deliver(listeners);
  return followAfterEvents(graph, target) || isHeard;
}

function press(graph: TimeGraph, key: string): boolean {
  const { elementIndex, screenListeners } = graph.context.plan;
  const name = keyName(key);
  const links = sensitiveIn(graph).filter(({ link }) => link?.accesskey !== undefined && link.actuate === 'onRequest');
  const withKey = (fold: (text: string) => string) =>
    links.find(({ link }) => fold(keyName(link?.accesskey ?? '')) === fold(name));
  // As in HTML, a link's key works in either case.
  const owner = withKey((text) => text) ?? withKey((text) => text.toLowerCase());

  const typed = graph.keySequences.press(key, graph.nowMs, screenListeners);
  const isHeard = graph.deliver([...(screenListeners.get(`accesskey(${name})`) ?? []), ...(typed ?? [])]);
  return followAfterEvents(graph, owner && elementIndex.planOf(owner)) || isHeard || typed !== undefined;
}

function followAfterEvents(graph: TimeGraph, target: Plan | undefined): boolean {
  const link = linkOf(target);
  if (!link) return false;
  graph.settle();
  graph.follow(link);
  return true;
}

/** SMIL 2.1 Timing, "Reserved DOM methods": like events, they work only within an active parent. */
function runningParentOf(graph: TimeGraph, plan: Plan): Pass | undefined {
  let pass: Pass | undefined = graph.top;
  for (const ancestor of pathTo(plan).slice(0, -1)) pass = pass?.nodeOf(ancestor)?.active?.playback.pass;
  return pass?.isRunning ? pass : undefined;
}

function beginElement(graph: TimeGraph, plan: Plan): boolean {
  const pass = runningParentOf(graph, plan);
  if (!pass) return false;
  pass.markAtypical();
  if (!(pass instanceof SeqPass)) pass.nodeOf(plan)?.receiveEvent({ plan, beginOffsetMs: 0 });
  else {
    const { restart } = plan.element.timing;
    const isRefused = pass.nodeOf(plan)?.active
      ? restart !== 'always'
      : restart === 'never' && pass.pastTurnMs(plan) !== undefined;
    if (!isRefused) pass.jumpTo(plan);
  }
  return true;
}

function endElement(graph: TimeGraph, plan: Plan): boolean {
  const node = runningParentOf(graph, plan)?.nodeOf(plan);
  if (!node?.active) return false;
  node.parent.markAtypical();
  node.receiveEvent({ plan, endOffsetMs: 0 });
  return true;
}
