// Reads one element's state out of the time graph, so that it can be explained to people.

import type { TimedElement } from '../smil/document.ts';
import { wallclocksOf } from '../smil/elements.ts';
import type { Pass } from './containers/pass.ts';
import { SeqPass } from './containers/seq.ts';
import type { TimeGraph } from './graph.ts';
import type { TimedNode } from './node.ts';
import { type Plan, pathTo } from './plan.ts';

/** Times are milliseconds since the document's start. */
export interface ElementState {
  readonly element: TimedElement;
  /**
   * - `deferred`: its time has come, and it queues in an `excl`.
   * - `waiting`: its begin is known.
   * - `queued`: its turn in a `seq` is still to come.
   * - `unpicked`: its `seq` has left it out of this visit.
   * - `idle`: it has no begin to wait for, or its turn is past.
   * - `unreached`: its parent is not running.
   */
  readonly state:
    | 'active'
    | 'paused'
    | 'frozen'
    | 'deferred'
    | 'waiting'
    | 'queued'
    | 'unpicked'
    | 'idle'
    | 'unreached';
  /** The begin of the interval that it is in or waits for; otherwise `Infinity`. */
  readonly beginMs: number;
  /** What became of its last interval in this pass of its parent. */
  readonly outcome: TimedNode['outcome'];
  /** The sibling that plays, in a `seq` or an `excl`. */
  readonly playingSibling: TimedElement | undefined;
  /** Set if its wallclock times form a window. */
  readonly window: { readonly isOpen: boolean; readonly untilMs: number } | undefined;
  /** The result of its `expr`, which stays the same at least until `untilMs`. */
  readonly exprResult: { readonly holds: boolean; readonly untilMs: number } | undefined;
}

/** From the body down to the element. Empty for one of another document. */
export function elementStatesOf(graph: TimeGraph, element: TimedElement): ElementState[] {
  const target = graph.context.plan.elementIndex.planOf(element);
  let pass: Pass | undefined = graph.top;
  const states = (target ? pathTo(target) : []).map((plan) => {
    const node = pass?.nodeOf(plan);
    const state = { ...scheduleOf(graph, plan.element), ...placeOf(plan, node, pass) };
    pass = (node?.active ?? node?.frozen)?.playback.pass;
    return state;
  });
  // The first is the loop that starts a finished document again.
  return states.slice(1);
}

function placeOf(plan: Plan, node: TimedNode | undefined, pass: Pass | undefined) {
  const interval = node?.active ?? node?.frozen ?? node?.current;
  const takesTurns = pass instanceof SeqPass || plan.element.priorityClass !== undefined;
  const siblings = takesTurns && pass ? [...pass.showing] : [];
  return {
    element: plan.element,
    state: stateOf(plan, node, pass),
    beginMs: pass && interval ? pass.toDocument(interval.beginMs) : Infinity,
    outcome: node?.outcome,
    playingSibling: siblings.find((other) => other !== node && other.active?.isPaused === false)?.plan.element,
  };
}

function stateOf(plan: Plan, node: TimedNode | undefined, pass: Pass | undefined): ElementState['state'] {
  if (node?.active) return node.active.playback.isStopped ? 'frozen' : node.active.isPaused ? 'paused' : 'active';
  if (node?.frozen) return 'frozen';
  if (!pass?.isRunning) return 'unreached';
  if (pass instanceof SeqPass && pass.inTurn?.plan !== plan) {
    return pass.isToCome(plan) ? 'queued' : pass.pastTurnMs(plan) === undefined ? 'unpicked' : 'idle';
  }
  if (node?.current?.state === 'deferred') return 'deferred';
  return (node?.current?.beginMs ?? Infinity) < Infinity ? 'waiting' : 'idle';
}

function scheduleOf({ context: { wall }, nowMs, documentBeginMs }: TimeGraph, { timing, expr }: TimedElement) {
  const closes = wallclocksOf(timing.end);
  const window = timing.window ?? (closes.length > 0 ? { opens: wallclocksOf(timing.begin), closes } : undefined);
  return {
    window: window && wall.windowAt(window, Math.floor(nowMs), documentBeginMs),
    exprResult: expr && wall.exprResultAt(expr, Math.floor(nowMs)),
  };
}
