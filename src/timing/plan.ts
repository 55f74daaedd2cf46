// What can be known about each element before anything plays: who depends on whom, and which short cuts are safe.

import { animationOf } from '../smil/animation-targets.ts';
import type {
  Document,
  EventValue,
  SyncbaseValue,
  TimedElement,
  TimeValue,
  TopLayout,
  Wallclock,
} from '../smil/document.ts';
import {
  fillOf,
  hasEndlessPass,
  impliedSeq,
  isUndated,
  loneOffsetMs,
  repeats,
  takesNoTime,
  wallclocksOf,
  withTiming,
} from '../smil/elements.ts';
import { WINDOW_EVENTS, windowEvent, windowsOf } from '../smil/layout.ts';
import { ElementIndex } from './input/element-index.ts';
import { mix, shuffled } from './random.ts';
import { snap } from './time.ts';
import { spreadByWeight } from './weights.ts';

/** One `begin` or `end` list, sorted by the kind of its values. */
export interface Conditions {
  readonly offsetsMs: readonly number[];
  readonly arcs: readonly Arc[];
  readonly wallclocks: readonly Wallclock[];
  readonly turns: Extract<TimeValue, { type: 'turns' }> | undefined;
  readonly stored: boolean;
  /** The list holds an event or "indefinite", so another instance time may always come. */
  readonly isOpenEnded: boolean;
}

/** A syncbase value, from the element that it names to the one that holds it. */
export interface Arc {
  readonly dependent: Plan;
  /** The closest container around both elements. Its repeats clear the arc's instance times. */
  readonly scope: Plan;
  readonly edge: SyncbaseValue['edge'];
  readonly offsetMs: number;
}

/** An element that an event begins or ends, with the offsets from that event. */
export interface TimingListener {
  readonly plan: Plan;
  beginOffsetMs?: number;
  endOffsetMs?: number;
}

/** By the name of the event. */
export type Listeners = Map<string, TimingListener[]>;

/** The static analysis of one timed element. Its running state is in a `TimedNode`. */
export interface Plan {
  readonly element: TimedElement;
  readonly parent: Plan | undefined;
  readonly depth: number;
  /** Unique, and rising in document order. */
  readonly serial: number;
  children: readonly Plan[];
  /** Of a `seq`: its children in the order of a pass, each as often as its weight says. */
  lineup: readonly Plan[];
  readonly fill: ReturnType<typeof fillOf>;
  begin: Conditions;
  end: Conditions;
  /** The syncbase values that name this element. */
  arcs: Arc[] | undefined;
  listeners: Listeners | undefined;
  /** It has a syncbase or event value, so the graph must be able to look up its node. */
  isDependent: boolean;
  /** The highest repeat that anything listens for. */
  lastAwaitedRepeat: number;

  /** Its children's intervals are needed before it begins. */
  isPrepared: boolean;
  /** Its end is needed in advance, so all intervals inside it are computed early. */
  isPredicted: boolean;
  /** How many children of a `seq` get their intervals before their turn. */
  childrenAhead: number;

  /** Something inside depends on something outside, or the reverse. Inputs do not count. */
  hasCrossDependency: boolean;
  /** It or something inside has times that come from outside its parent, and so move when an ancestor's do. */
  hasOutsideTimes: boolean;
  /**
   * A link to something inside seeks only this element's time, and other links leave that time alone. True of the body
   * and of scheduled elements.
   */
  keepsOwnTime: boolean;
  /** What plays inside depends on the date or the time. */
  readsClock: boolean;
  /** It reads the clock through an `expr` or a window that filters, and not only by waiting for a time. */
  filters: boolean;
  /** What plays inside depends on earlier visits or on chance. */
  picks: boolean;
  /** It is a loop whose passes vary. It restarts each day, so that a jump needs to replay only the last day. */
  restartsDaily: boolean;
  holdsDailyRestart: boolean;
  /** Each wallclock begin leaves no trace of the one before, so a jump may go straight to the last. */
  isMemoryless: boolean;
  /** Something inside can stay on screen after its parent has removed it. */
  outlastsParent: boolean;
  /** Something inside can stay on screen for any length of time after its parent has removed it. */
  lingers: boolean;
}

export interface DocumentPlan {
  /** A loop around the body, which starts a finished document again. */
  readonly root: Plan;
  readonly elementIndex: ElementIndex;
  /** The listeners for events of the whole screen, such as keys and notifications. */
  readonly screenListeners: Listeners;
  /** The windows whose opening or closing something listens for. */
  readonly watchedWindows: readonly TopLayout[];
  readonly hasDailyRestarts: boolean;
  /** Some element has a link, or events that are listened to. */
  readonly isInteractive: boolean;
}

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

export function weightOf({ element }: Plan): number {
  return element.timing.weight;
}

/** Whether an element's time eases or runs backwards. */
export function isWarped({ timing }: TimedElement): boolean {
  return timing.speed < 0 || timing.autoReverse || timing.accelerate > 0 || timing.decelerate > 0;
}

function connect(plan: Plan, list: 'begin' | 'end', byId: Map<string, Plan>, screenListeners: Listeners): Conditions {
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

  if (!source || !/^(begin|end|repeat)/.test(event)) return;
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

function markAllCrossDependent({ children }: Plan): void {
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
function predict(plan: Plan): void {
  if (plan.isPredicted) return;
  plan.isPredicted = plan.isPrepared = true;
  plan.childrenAhead = plan.children.length;
  plan.children.forEach(predict);
}

/** Derives a plan's flags and passes them up to its parent. Must be called for children first. */
function summarize(plan: Plan): void {
  const { element, parent } = plan;
  const { timing } = element;
  const picking = element.type === 'seq' ? element.picking : undefined;
  plan.picks ||= picking !== undefined && picking.count < plan.lineup.length;
  plan.lingers ||= element.type === 'media' && (element.lingers || element.erase === 'never');
  plan.outlastsParent ||= element.type === 'media' && element.regions.some(({ movesWindow }) => movesWindow);
  plan.outlastsParent ||= plan.lingers || plan.fill === 'transition';

  // A frozen child of a par waits for a transition, which may come in any pass of the loops beside it.
  if (element.type === 'par' && plan.children.some(({ fill }) => fill === 'transition')) markAllCrossDependent(plan);

  const isEndlessLoop = repeats(timing) && (timing.repeatCount ?? Infinity) === Infinity;
  const varies = plan.picks || (plan.readsClock && timing.dur === undefined);
  plan.restartsDaily =
    isEndlessLoop && varies && !isWarped(element) && !hasEndlessPass(element) && !takesNoTime(element);

  const isScheduled =
    element.expr !== undefined ||
    timing.window !== undefined ||
    plan.begin.wallclocks.length + plan.end.wallclocks.length > 0;
  plan.hasOutsideTimes ||= isScheduled || plan.begin.stored || plan.end.stored;
  if (!parent) return;
  plan.keepsOwnTime = keepsOwnTime(plan, parent);
  plan.hasOutsideTimes ||= plan.keepsOwnTime && parent.parent !== undefined;
  // A link that fires by itself changes the document, so no loop around it may be skipped.
  if (element.link?.actuate === 'onLoad' && /^(element|notification)$/.test(element.link.destination.type)) {
    for (let step: Plan | undefined = plan; step; step = step.parent) step.hasCrossDependency = true;
  }
  parent.hasOutsideTimes ||= plan.hasOutsideTimes;
  parent.readsClock ||= plan.readsClock || isScheduled;
  parent.filters ||= plan.filters || element.expr !== undefined || timing.window !== undefined;
  parent.picks ||= plan.picks;
  parent.holdsDailyRestart ||= plan.holdsDailyRestart || plan.restartsDaily;
  parent.lingers ||= plan.lingers;
  parent.outlastsParent ||= plan.outlastsParent;
}

function keepsOwnTime({ element, begin }: Plan, parent: Plan): boolean {
  if (begin.wallclocks.length > 0 || begin.turns || begin.stored) return true;
  if (element.type === 'seq' && element.slotsOf) return true;
  const isNestedBody = parent.element.type === 'media' && parent.element.layout && element.type !== 'effect';
  return isNestedBody || parent.parent === undefined;
}

/** Sets `isMemoryless` within the containers that, once begun, can never be ended, paused or restarted. */
function findMemoryless({ element, children }: Plan): void {
  const { begin, end, max, window, repeatDurMs = Infinity } = element.timing;
  const beginsOnce = loneOffsetMs(begin) !== undefined;
  const isUnbounded = end.length === 0 && max === Infinity && repeatDurMs === Infinity && !window;
  if (!beginsOnce || !isUnbounded || element.type === 'excl' || isWarped(element) || !hasEndlessPass(element)) return;

  for (const child of children) {
    const { expr, timing } = child.element;
    const isWatched =
      child.arcs !== undefined || child.listeners !== undefined || child.hasCrossDependency || child.isPredicted;
    const isSelfContained = !isWatched && !child.isDependent && !child.picks && !expr && !child.holdsDailyRestart;
    child.isMemoryless =
      isSelfContained && timing.restart === 'always' && (child.fill === 'remove' || timing.end.length === 0);
    if (child.readsClock) findMemoryless(child);
  }
}

/** Restarting the document would move an undated time to the new day, and so cut off what began last night. */
function hasUndatedTime({ begin }: Plan): boolean {
  return begin.wallclocks.some(isUndated);
}

/** From the root down to an element. */
export function pathTo(plan: Plan): Plan[] {
  return plan.parent ? [...pathTo(plan.parent), plan] : [plan];
}

export function isWithin(plan: Plan | undefined, ancestor: Plan): boolean {
  let step = plan;
  while (step && step.depth > ancestor.depth) step = step.parent;
  return step === ancestor;
}
