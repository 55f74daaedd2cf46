// Finds the media that one input could show next, by trying each input on a clone of the graph.

import type { Media } from '../../smil/document.ts';
import { cloneGraph } from '../clone-graph.ts';
import type { Pass } from '../containers/pass.ts';
import { type TimeGraph, TooManyChangesError } from '../graph.ts';
import { Lookahead } from '../lookahead.ts';
import type { TimingListener } from '../plan.ts';
import { presencesOf } from '../presences.ts';
import type { Input, UpcomingPresence } from '../types.ts';
import { applyInput } from './apply.ts';
import { activationListenersOf, linkOf, sensitiveIn } from './targets.ts';

const MAX_INPUTS = 24;
/** A copy costs as much as the graph has nodes, so a large graph gets fewer tries. */
const MAX_NODES_COPIED = 3000;
const MAX_STEPS_PER_INPUT = 2000;
/** What comes later than this after an input can be loaded once the input has come. */
const SOON_MS = 500;

/** The key under which an element's media are preloaded. No presence has such a key. */
export function spareKeyOf({ order }: Media): number {
  return -1 - order;
}

/** One for each element: first what comes at once, and then in the order of the inputs. */
export function arrivalsOnInput(graph: TimeGraph): UpcomingPresence[] {
  const inputs = possibleInputs(graph);
  if (inputs.length === 0) return [];
  const tries = Math.min(MAX_INPUTS, Math.ceil(MAX_NODES_COPIED / countNodes(graph.top)));
  const present = new Set(presencesOf(graph).map(({ key }) => key));
  const arrivals = inputs.slice(0, tries).flatMap((input) => arrivalsAfter(graph, input));

  const byElement = new Map<number, UpcomingPresence>();
  for (const { atMs, presence } of arrivals.sort((a, b) => a.atMs - b.atMs)) {
    const key = spareKeyOf(presence.element);
    if (!present.has(presence.key) && !byElement.has(key)) byElement.set(key, { atMs, presence: { ...presence, key } });
  }
  return [...byElement.values()];
}

function arrivalsAfter(graph: TimeGraph, input: Input): UpcomingPresence[] {
  const trial = cloneGraph(graph);
  const { nowMs } = graph;
  trial.maxSteps = MAX_STEPS_PER_INPUT;
  try {
    applyInput(trial, input);
    const atOnce = presencesOf(trial).map((presence) => ({ atMs: nowMs, presence }));
    if (trial.nextChangeMs > nowMs + SOON_MS) return atOnce;
    return [...atOnce, ...new Lookahead(trial).scan(nowMs, nowMs + SOON_MS).arrivals];
  } catch (error) {
    if (error instanceof TooManyChangesError) return [];
    throw error;
  }
}

/**
 * Touches, then keys and notifications, then the pointer and the focus. Inputs with the same effect are listed once.
 */
function possibleInputs(graph: TimeGraph): Input[] {
  const { elementIndex, screenListeners } = graph.context.plan;
  const byOutcome = new Map<string, Input>();
  function offer(input: Input, listeners: readonly TimingListener[] = [], destination = ''): void {
    const begun = listeners.filter((each) => graph.listeningNode(each));
    const outcome = destination + begun.map(({ plan, beginOffsetMs }) => ` ${plan.serial}:${beginOffsetMs}`).join('');
    if (outcome && !byOutcome.has(outcome)) byOutcome.set(outcome, input);
  }

  // A playlist without interaction never needs to build its element index.
  const sensitive = graph.context.plan.isInteractive
    ? sensitiveIn(graph).flatMap((each) => elementIndex.planOf(each) ?? [])
    : [];
  for (const plan of sensitive) {
    const destination = linkOf(plan)?.destination;
    const name = destination?.type === 'element' ? `#${destination.id} ${destination.marker}` : '';
    offer({ activate: plan.element.order }, activationListenersOf(plan), name);
  }
  for (const [event, listeners] of screenListeners) {
    const [, kind, name = ''] = /^(accesskey|notify)\((.*)\)$/s.exec(event) ?? [];
    if (kind) offer(kind === 'notify' ? { notify: name } : { key: name }, listeners);
  }
  for (const { element, listeners } of sensitive) {
    for (const event of ['focusInEvent', 'inBoundsEvent'] as const)
      offer({ event, on: element.order }, listeners?.get(event));
  }
  return [...byOutcome.values()];
}

function countNodes({ nodes }: Pass): number {
  let count = nodes.size;
  for (const { current } of nodes) if (current?.playback.pass) count += countNodes(current.playback.pass);
  return count;
}
