// Why an element plays at an instant, or why it does not.

import type { TimedElement } from '../smil/document.ts';
import { fillOf, isImplied, isUndated, loneOffsetMs, takesNoTime, wallclocksOf } from '../smil/elements.ts';
import { SKIPPED } from '../smil/nesting.ts';
import { UNUSABLE } from '../smil/values/time-list.ts';
import type { ElementState } from '../timing/element-states.ts';
import type { Timeline } from '../timing/timeline.ts';
import { awaitedBy, nameOf } from './names.ts';
import type { OutlineEntry } from './outline.ts';
import { ScheduleReader } from './plain-schedules.ts';
import { formatLength, type LocalTime } from './wording.ts';

type ReasonFor = 'open-window' | 'true-expr' | 'turn' | 'begun' | 'loop' | 'held';
type ReasonAgainst =
  'left-out' | 'missing-file' | 'closed-window' | 'false-expr' | 'priority' | 'not-its-turn' | 'waiting' | 'over';

export interface Reason {
  readonly code: ReasonFor | ReasonAgainst;
  /** What the text is about: the element itself, or a container around it. */
  readonly element: TimedElement;
  readonly text: string;
}

export interface Explanation {
  readonly state: 'playing' | 'held' | 'paused' | 'absent';
  /** Why it plays or is held, or else why it does not. The most important is first. */
  readonly reasons: readonly Reason[];
}

export interface ExplanationContext {
  readonly timeline: Timeline;
  readonly local: LocalTime;
  /** What is wrong with a file that cannot be played, by its `src`. */
  troubleOf?(src: string): string | undefined;
}

/** Puts times and schedules into words, as seen from the instant that is explained. */
interface Wording {
  /** Leaves out the date if it is today's. */
  time(ms: number): string;
  /** Undefined unless the element has a plain schedule, and that is open or closed as asked. */
  schedule(element: TimedElement, state: 'open' | 'closed'): string | undefined;
}

type MaybeReason = readonly [Reason['code'], string] | undefined | false;

const UNUSABLE_BEGIN = 'Its begin has a mistake, so that time never comes.';
const LEFT_OUT_BY = {
  test: 'A switch or a test attribute leaves it out on this screen.',
  seq: 'It is skipped, since a seq cannot wait for an input or for a time that never comes.',
};

export function explain(entry: Pick<OutlineEntry, 'element' | 'leftOutBy'>, context: ExplanationContext): Explanation {
  const { timeline, local } = context;
  if (entry.leftOutBy) {
    const isMistake = entry.leftOutBy === 'seq' && hasUnusableBegin(entry.element);
    const text = isMistake ? UNUSABLE_BEGIN : LEFT_OUT_BY[entry.leftOutBy];
    return { state: 'absent', reasons: reasonsAbout(entry.element, [['left-out', text]]) };
  }

  // A dialect may have made copies of it, of which any can be the one that plays.
  const presence = timeline.showing().find(({ element }) => element.order === entry.element.order);
  const element = presence?.element ?? entry.element;
  const words = wordingAt(timeline.nowMs, local);
  const states = timeline.statesOf(element);
  const state = stateOf(states, presence !== undefined);

  if (state === 'absent' || state === 'paused') {
    const missingFile = missingFileReason(element, context);
    const obstacles = states
      .flatMap((elementState) => reasonsAbout(elementState.element, reasonsAgainst(elementState, words)))
      // An item without its file is skipped each time, so it is no use saying when its turn comes.
      .filter((reason) => !(missingFile && reason.element === element && isAboutItsTurn(reason)));
    const reasons = [...reasonsAbout(element, [missingFile]), ...obstacles];
    return { state, reasons: reasons.toSorted((a, b) => Number(isTemporary(a)) - Number(isTemporary(b))) };
  }
  const grounds = states.map((elementState, index) =>
    reasonsAbout(
      elementState.element,
      reasonsFor(elementState, states[index - 1]?.element, elementState.element === element, words),
    ),
  );
  return {
    state,
    reasons: [...reasonsAbout(element, [state === 'held' && holdReason(states)]), ...grounds.reverse().flat()],
  };
}

export function isShowing({ state }: ElementState): boolean {
  return state === 'active' || state === 'paused' || state === 'frozen';
}

function wordingAt(nowMs: number, local: LocalTime): Wording {
  const reader = new ScheduleReader(local);
  return {
    time: (ms) => (local.date(ms) === local.date(nowMs) ? local.shortTime(ms) : local.moment(ms)),
    schedule({ timing: { schedule } }, state) {
      if (!schedule || reader.isOpen(schedule, nowMs) !== (state === 'open')) return undefined;
      return `Its schedule: ${reader.describe(schedule, nowMs)}.`;
    },
  };
}

function stateOf(states: readonly ElementState[], isPresent: boolean): Explanation['state'] {
  if (states.length === 0 || !states.every(isShowing)) return isPresent ? 'held' : 'absent';
  if (states.some(({ state }) => state === 'paused')) return 'paused';
  return states.some(({ state }) => state === 'frozen') ? 'held' : 'playing';
}

function isAboutItsTurn(reason: Reason): boolean {
  return reason.code === 'waiting' || isTemporary(reason);
}

/** Such a reason holds for any item now and then, so it tells the author least. */
function isTemporary({ code }: Reason): boolean {
  return code === 'not-its-turn' || code === 'over';
}

function reasonsAbout(element: TimedElement, reasons: readonly MaybeReason[]): Reason[] {
  return reasons.flatMap((reason) => (reason ? { code: reason[0], element, text: reason[1] } : []));
}

// Why an element does not play

function missingFileReason(element: TimedElement, { timeline, troubleOf }: ExplanationContext): MaybeReason {
  const source = element.type === 'media' ? element.source : undefined;
  if (!source || timeline.mediaFacts.factsOf(source).state === 'ready') return undefined;
  return ['missing-file', troubleOf?.(source.src) ?? `Its file ${source.src} is missing or cannot be played.`];
}

function reasonsAgainst(elementState: ElementState, words: Wording): MaybeReason[] {
  const { element, state, playingSibling: sibling, exprResult } = elementState;
  if (state === 'paused') {
    return [
      [
        'priority',
        sibling ? `It is paused for ${describeSibling(element, sibling)}.` : 'A trigger has taken its region.',
      ],
    ];
  }
  if (isShowing(elementState)) return [];
  if (element.expr === SKIPPED) return [['missing-file', 'Its playlist is missing or cannot be played.']];
  const closed = closedWindowReason(elementState, words);
  const untrue: MaybeReason = exprResult?.holds === false && [
    'false-expr',
    `Its expr is false: ${element.expr?.source}`,
  ];
  return closed || untrue ? [closed, untrue] : [priorityReason(elementState) || timingReason(elementState, words)];
}

function closedWindowReason({ element, window, state, beginMs }: ElementState, words: Wording): MaybeReason {
  const { begin, end, window: filter } = element.timing;
  const schedule = words.schedule(element, 'closed');
  if (schedule) return ['closed-window', schedule];
  if (window && !window.isOpen) {
    const times = [...wallclocksOf([...begin, ...end]), ...(filter?.opens ?? []), ...(filter?.closes ?? [])];
    // Times without a date are read anew at midnight.
    const atLeast = times.some(isUndated) ? ' at least' : '';
    const until =
      window.untilMs < Infinity ? `until ${words.time(window.untilMs)}${atLeast}` : 'and will not open again';
    return ['closed-window', `Its window is closed ${until}.`];
  }
  const isByClock =
    !window && !element.timing.schedule && state === 'waiting' && begin.every(({ type }) => type === 'wallclock');
  return isByClock && ['closed-window', `Its time next comes at ${words.time(beginMs)}.`];
}

function priorityReason({ element, state, outcome, playingSibling: sibling }: ElementState): MaybeReason {
  if (!element.priorityClass) return undefined;
  const other = sibling && describeSibling(element, sibling);
  if (state === 'deferred') return ['priority', `It queues behind ${other ?? 'a sibling'}.`];
  if (outcome !== 'stopped' && outcome !== 'refused') return undefined;
  const fate = outcome === 'stopped' ? 'A sibling in its excl stopped it' : 'Its excl was taken when its time came';
  return ['priority', other ? `${fate}. Now playing is ${other}.` : `${fate}, and it does not come back by itself.`];
}

function describeSibling(element: TimedElement, sibling: TimedElement): string {
  const [own = 0, other = 0] = [element.priorityClass?.rank, sibling.priorityClass?.rank];
  return `${nameOf(sibling)}, which has ${other < own ? 'a higher' : other > own ? 'a lower' : 'the same'} priority`;
}

function timingReason(
  { element, state, beginMs, outcome, window, playingSibling: sibling }: ElementState,
  words: Wording,
): MaybeReason {
  const meanwhile = sibling ? `, and ${nameOf(sibling)} has the turn` : '';
  if (state === 'unreached') return undefined;
  if (state === 'queued') return ['not-its-turn', `It comes later in its seq${meanwhile}.`];
  if (state === 'unpicked') return ['not-its-turn', 'Its seq has not picked it this time.'];
  if (state === 'waiting') {
    const hasFinished = window?.isOpen && beginMs >= window.untilMs;
    const why = hasFinished ? 'Its window is open, but it has nothing left to play in it. ' : '';
    return ['waiting', `${why}It begins${hasFinished ? ' again' : ''} at ${words.time(beginMs)}.`];
  }
  if (hasUnusableBegin(element)) return ['waiting', UNUSABLE_BEGIN];
  const awaited = describeAwaited(element);
  if (awaited) return ['waiting', `It waits for ${awaited}.`];
  if (outcome === 'skipped') return ['over', 'It was skipped when its time came.'];
  if (sibling && !element.priorityClass) return ['not-its-turn', `It has had its turn in its seq${meanwhile}.`];
  return ['over', 'Its time is over.'];
}

function hasUnusableBegin({ timing }: TimedElement): boolean {
  return timing.begin.every((value) => value === UNUSABLE);
}

function describeAwaited({ timing }: TimedElement): string {
  const awaited = timing.begin.flatMap((value) => awaitedBy(value) ?? []);
  // A dialect that takes a letter in either case listens for both.
  const isUpperCaseDuplicate = (text: string) =>
    text.startsWith('the key ') && text !== text.toLowerCase() && awaited.includes(text.toLowerCase());
  return awaited.filter((text) => !isUpperCaseDuplicate(text)).join(' or ');
}

// Why an element plays

function reasonsFor(
  elementState: ElementState,
  parent: TimedElement | undefined,
  isOwn: boolean,
  words: Wording,
): MaybeReason[] {
  const { element, window, exprResult } = elementState;
  const { repeatCount } = element.timing;
  const until = window && window.untilMs < Infinity ? ` until ${words.time(window.untilMs)}` : '';
  const schedule = words.schedule(element, 'open');
  const truth = exprResult?.holds ? 'is true' : 'was true when it began';
  return [
    (schedule !== undefined || window?.isOpen) && ['open-window', schedule ?? `Its window is open${until}.`],
    exprResult && ['true-expr', `Its expr ${truth}: ${element.expr?.source}`],
    beginReason(elementState, parent, isOwn, words),
    repeatCount === Infinity && !isImplied(element) && ['loop', 'It repeats without end.'],
  ];
}

function beginReason(
  { element, beginMs }: ElementState,
  parent: TimedElement | undefined,
  isOwn: boolean,
  words: Wording,
): MaybeReason {
  if (beginMs === Infinity) return undefined;
  const { begin } = element.timing;
  const began = `It began at ${words.time(beginMs)}`;
  if (parent?.type === 'seq' && parent.children.length > 1) {
    return [
      'turn',
      `${began}, in its turn as item ${parent.children.indexOf(element) + 1} of ${parent.children.length}.`,
    ];
  }
  const awaited = describeAwaited(element);
  if (begin.every(awaitedBy)) return ['begun', `${began}, on ${awaited}.`];
  if (awaited) return ['begun', `${began}. Besides its times, it listens for ${awaited}.`];
  if (wallclocksOf(begin).length > 0) return ['begun', `${began}, by the clock.`];
  if (element.priorityClass) return ['turn', `${began}, and nothing else in its excl outranks it now.`];
  const offsetMs = loneOffsetMs(begin) ?? 0;
  const around = parent ? nameOf(parent) : 'the playlist';
  if (offsetMs > 0) return ['begun', `${began}, ${formatLength(offsetMs)} after ${around}.`];
  return isOwn && ['begun', `${began}, with ${around}.`];
}

function holdReason(states: readonly ElementState[]): MaybeReason {
  const frozen = states.every(isShowing) ? states.find(({ state }) => state === 'frozen') : undefined;
  if (!frozen) return ['held', 'It has ended, and stays until its region shows something else.'];
  const { timing } = frozen.element;
  if (frozen === states.at(-1) && takesNoTime(frozen.element) && timing.dur === undefined) {
    return ['held', 'It has no length of its own, so it stays for as long as its container lets it.'];
  }
  const fill = timing.fill === 'auto' ? `the default, fill="${fillOf(timing)}",` : `fill="${timing.fill}"`;
  const subject = frozen === states.at(-1) ? 'Its own time' : `The time of ${nameOf(frozen.element)}`;
  return ['held', `${subject} is over, and ${fill} keeps it on screen.`];
}
