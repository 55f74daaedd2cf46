// What can be known about each element before anything plays: who depends on whom, and which short cuts are safe.

import type { SyncbaseValue, TimedElement, TimeValue, TopLayout, Wallclock } from '../smil/document.ts';
import type { fillOf } from '../smil/elements.ts';
import type { ElementIndex } from './input/element-index.ts';

/** One `begin` or `end` list, grouped by the kind of its values. */
export interface Conditions {
  readonly offsetsMs: readonly number[];
  readonly arcs: readonly Arc[];
  readonly wallclocks: readonly Wallclock[];
  /** Gives a time whenever an `expr` turns true, or false. */
  readonly turns: Extract<TimeValue, { type: 'turns' }> | undefined;
  /** The list waits for the whole release to be stored. */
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
  /** What its intervals' keys are made from. It is the serial, until an update hands it on from the last version. */
  identity: number;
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
  /** It is or holds a `seq` that is shuffled anew in each pass. */
  shuffles: boolean;
  /** And the order of that shuffle can change the length of a pass, or what stays on screen after it. */
  dependsOnShuffle: boolean;
  /** It is or holds a medium that pauses while a slot of its region is taken. */
  pausesForSlots: boolean;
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

export function weightOf({ element }: Plan): number {
  return element.timing.weight;
}

/** Whether an element's time eases or runs backwards. */
export function isWarped({ timing }: TimedElement): boolean {
  return timing.speed < 0 || timing.autoReverse || timing.accelerate > 0 || timing.decelerate > 0;
}

/** Whether an event is raised by the timeline itself, and not by an input. */
export function isTimingEvent(event: string): boolean {
  return /^(begin|end|repeat)/.test(event);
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
