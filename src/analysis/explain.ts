// Why an element plays at an instant, or why it does not.

import type { TimedElement } from '../smil/document.ts';
import { fillOf, isImplied, isUndated, loneOffsetMs, takesNoTime, wallclocksOf } from '../smil/elements.ts';
import { SKIPPED } from '../smil/nesting.ts';
import type { ElementState } from '../timing/element-states.ts';
import type { Timeline } from '../timing/timeline.ts';
import { awaitedBy, nameOf } from './names.ts';
import type { OutlineEntry } from './outline.ts';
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
  /** Grounds for what plays or is held, and obstacles for the rest. The weightiest is first. */
  readonly reasons: readonly Reason[];
}

export interface ExplanationContext {
  readonly timeline: Timeline;
  readonly local: LocalTime;
  /** What is wrong with a file that cannot be played, by its `src`. */
  troubleOf?(src: string): string | undefined;
}

/** Says an instant as briefly as the present allows. */
type When = (ms: number) => string;
type Remark = readonly [Reason['code'], string] | undefined | false;

const LEFT_OUT_BY = {
  test: 'A switch or a test attribute leaves it out on this screen.',
  seq: 'It is skipped, since a seq cannot wait for an input or for a time that never comes.',
};

export function explain(
  entry: Pick<OutlineEntry, 'element' | 'leftOutBy'>,
  circumstances: ExplanationContext,
): Explanation {
  const { timeline, local } = circumstances;
  if (entry.leftOutBy) {
    const text = LEFT_OUT_BY[entry.leftOutBy];
    return { state: 'absent', reasons: about(entry.element, [['left-out', text]]) };
  }

  // A dialect may have made copies of it, of which any can be the one that plays.
  const presence = timeline.showing().find(({ element }) => element.order === entry.element.order);
  const element = presence?.element ?? entry.element;
  const when: When = (ms) => (local.date(ms) === local.date(timeline.nowMs) ? local.shortTime(ms) : local.moment(ms));
  const standings = timeline.statesOf(element);
  const state = stateOf(standings, presence !== undefined);

  if (state === 'absent' || state === 'paused') {
    const obstacles = standings.flatMap((standing) => about(standing.element, obstaclesTo(standing, when)));
    const reasons = [...about(element, [missingFileOf(element, circumstances)]), ...obstacles];
    return { state, reasons: reasons.toSorted((a, b) => Number(isPassing(a)) - Number(isPassing(b))) };
  }
  const grounds = standings.map((standing, index) =>
    about(standing.element, groundsFor(standing, standings[index - 1]?.element, standing.element === element, when)),
  );
  return { state, reasons: [...about(element, [state === 'held' && holdOf(standings)]), ...grounds.reverse().flat()] };
}

export function isShowing({ state }: ElementState): boolean {
  return state === 'active' || state === 'paused' || state === 'frozen';
}

function stateOf(standings: readonly ElementState[], isPresent: boolean): Explanation['state'] {
  if (standings.length === 0 || !standings.every(isShowing)) return isPresent ? 'held' : 'absent';
  if (standings.some(({ state }) => state === 'paused')) return 'paused';
  return standings.some(({ state }) => state === 'frozen') ? 'held' : 'playing';
}

/** It would hold back any item now and then, and so says least. */
function isPassing({ code }: Reason): boolean {
  return code === 'not-its-turn' || code === 'over';
}

function about(element: TimedElement, remarks: readonly Remark[]): Reason[] {
  return remarks.flatMap((remark) => (remark ? { code: remark[0], element, text: remark[1] } : []));
}

// Why not

function missingFileOf(element: TimedElement, { timeline, troubleOf }: ExplanationContext): Remark {
  const source = element.type === 'media' ? element.source : undefined;
  if (!source || timeline.mediaFacts.factsOf(source).state === 'ready') return undefined;
  return ['missing-file', troubleOf?.(source.src) ?? `Its file ${source.src} is missing or cannot be played.`];
}

function obstaclesTo(standing: ElementState, when: When): Remark[] {
  const { element, state, playingSibling: rival, exprResult: verdict } = standing;
  if (state === 'paused') {
    return [['priority', rival ? `It is paused for ${rivalOf(element, rival)}.` : 'A trigger has taken its region.']];
  }
  if (isShowing(standing)) return [];
  if (element.expr === SKIPPED) return [['missing-file', 'Its playlist is missing or cannot be played.']];
  const closed = closedWindowOf(standing, when);
  const untrue: Remark = verdict?.holds === false && ['false-expr', `Its expr is false: ${element.expr?.source}`];
  return closed || untrue ? [closed, untrue] : [outrankingOf(standing) || hindranceOf(standing, when)];
}

function closedWindowOf({ element, window, state, beginMs }: ElementState, when: When): Remark {
  const { begin, end, window: filter } = element.timing;
  if (window && !window.isOpen) {
    const times = [...wallclocksOf([...begin, ...end]), ...(filter?.opens ?? []), ...(filter?.closes ?? [])];
    // Times without a date are read anew at midnight.
    const hedge = times.some(isUndated) ? ' at least' : '';
    const until = window.untilMs < Infinity ? `until ${when(window.untilMs)}${hedge}` : 'and will not open again';
    return ['closed-window', `Its window is closed ${until}.`];
  }
  const isByClock = !window && state === 'waiting' && begin.every(({ type }) => type === 'wallclock');
  return isByClock && ['closed-window', `Its time next comes at ${when(beginMs)}.`];
}

function outrankingOf({ element, state, outcome, playingSibling: rival }: ElementState): Remark {
  if (!element.priorityClass) return undefined;
  const other = rival && rivalOf(element, rival);
  if (state === 'deferred') return ['priority', `It queues behind ${other ?? 'a sibling'}.`];
  if (outcome !== 'stopped' && outcome !== 'refused') return undefined;
  const fate = outcome === 'stopped' ? 'A sibling in its excl stopped it' : 'Its excl was taken when its time came';
  return ['priority', other ? `${fate}. Now playing is ${other}.` : `${fate}, and it does not come back by itself.`];
}

function rivalOf(element: TimedElement, rival: TimedElement): string {
  const [own = 0, other = 0] = [element.priorityClass?.rank, rival.priorityClass?.rank];
  return `${nameOf(rival)}, which has ${other < own ? 'a higher' : other > own ? 'a lower' : 'the same'} priority`;
}

function hindranceOf({ element, state, beginMs, outcome, playingSibling: rival }: ElementState, when: When): Remark {
  const meanwhile = rival ? `, and ${nameOf(rival)} has the turn` : '';
  if (state === 'unreached') return undefined;
  if (state === 'queued') return ['not-its-turn', `It comes later in its seq${meanwhile}.`];
  if (state === 'unpicked') return ['not-its-turn', 'Its seq has not picked it this time.'];
  if (state === 'waiting') return ['waiting', `It begins at ${when(beginMs)}.`];
  const awaited = awaitedOf(element);
  if (awaited) return ['waiting', `It waits for ${awaited}.`];
  if (outcome === 'skipped') return ['over', 'It was skipped when its time came.'];
  if (rival && !element.priorityClass) return ['not-its-turn', `It has had its turn in its seq${meanwhile}.`];
  return ['over', 'Its time is over.'];
}

function awaitedOf({ timing }: TimedElement): string {
  const awaited = timing.begin.flatMap((value) => awaitedBy(value) ?? []);
  // A dialect that takes a letter in either case listens for both.
  const isTwin = (text: string) =>
    text.startsWith('the key ') && text !== text.toLowerCase() && awaited.includes(text.toLowerCase());
  return awaited.filter((text) => !isTwin(text)).join(' or ');
}

// Why

function groundsFor(standing: ElementState, parent: TimedElement | undefined, isOwn: boolean, when: When): Remark[] {
  const { element, window, exprResult: verdict } = standing;
  const { repeatCount } = element.timing;
  const until = window && window.untilMs < Infinity ? ` until ${when(window.untilMs)}` : '';
  const truth = verdict?.holds ? 'is true' : 'was true when it began';
  return [
    window?.isOpen && ['open-window', `Its window is open${until}.`],
    verdict && ['true-expr', `Its expr ${truth}: ${element.expr?.source}`],
    beginningOf(standing, parent, isOwn, when),
    repeatCount === Infinity && !isImplied(element) && ['loop', 'It repeats without end.'],
  ];
}

function beginningOf(
  { element, beginMs }: ElementState,
  parent: TimedElement | undefined,
  isOwn: boolean,
  when: When,
): Remark {
  if (beginMs === Infinity) return undefined;
  const { begin } = element.timing;
  const began = `It began at ${when(beginMs)}`;
  if (parent?.type === 'seq' && parent.children.length > 1) {
    return [
      'turn',
      `${began}, in its turn as item ${parent.children.indexOf(element) + 1} of ${parent.children.length}.`,
    ];
  }
  const awaited = awaitedOf(element);
  if (begin.every(awaitedBy)) return ['begun', `${began}, on ${awaited}.`];
  if (awaited) return ['begun', `${began}. Besides its times, it listens for ${awaited}.`];
  if (wallclocksOf(begin).length > 0) return ['begun', `${began}, by the clock.`];
  if (element.priorityClass) return ['turn', `${began}, and nothing else in its excl outranks it now.`];
  const offsetMs = loneOffsetMs(begin) ?? 0;
  const around = parent ? nameOf(parent) : 'the playlist';
  if (offsetMs > 0) return ['begun', `${began}, ${formatLength(offsetMs)} after ${around}.`];
  return isOwn && ['begun', `${began}, with ${around}.`];
}

function holdOf(standings: readonly ElementState[]): Remark {
  const frozen = standings.every(isShowing) ? standings.find(({ state }) => state === 'frozen') : undefined;
  if (!frozen) return ['held', 'It has ended, and stays until its region shows something else.'];
  const { timing } = frozen.element;
  if (frozen === standings.at(-1) && takesNoTime(frozen.element) && timing.dur === undefined) {
    return ['held', 'It has no length of its own, so it stays for as long as its container lets it.'];
  }
  const fill = timing.fill === 'auto' ? `the default, fill="${fillOf(timing)}",` : `fill="${timing.fill}"`;
  const subject = frozen === standings.at(-1) ? 'Its own time' : `The time of ${nameOf(frozen.element)}`;
  return ['held', `${subject} is over, and ${fill} keeps it on screen.`];
}
