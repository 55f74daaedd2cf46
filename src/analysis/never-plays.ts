// Finds what can never play, whatever a visitor does. This is reasoned from the markup and not simulated, because an
// item that does not play in one week may well play in the next.

import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { Document, TimedElement } from '../smil/document.ts';
import { fillOf, isContinuous, isVisual, loneOffsetMs, repeats, walk } from '../smil/elements.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import { type CalendarContext, ExpiryChecker, type Obstacle } from './expiry.ts';
import type { PlaybackWithFacts } from './inputs.ts';
import { beginsAtOnce, clipOf, neverEnds, permanentChildOf, runsEvenly, shortestMs, takesTime } from './lengths.ts';
import { count, formatLength } from './wording.ts';

export interface Unplayed extends Obstacle {
  /** Siblings that share the cause. Nothing inside them is listed again. */
  readonly elements: readonly [TimedElement, ...TimedElement[]];
}

/** How much of a container's own time can ever play, and which container sets that limit. */
interface TimeLimit {
  readonly ms: number;
  readonly setBy: TimedElement;
}

/**
 * `mediaFacts` must give only the lengths that are known, and assume none. If there are too many expressions to
 * examine, `onUnchecked` is called with the first element that was left out.
 */
export function unplayedIn(
  document: Document,
  playback: PlaybackWithFacts,
  onUnchecked?: (first: TimedElement) => void,
): Unplayed[] {
  const { mediaFacts } = playback;
  const expiry = new ExpiryChecker(playback);
  const linkTargets = linkTargetsWithAncestors(document);
  const found: Unplayed[] = [];

  function visit(parent: TimedElement, limit: TimeLimit | undefined, outer: CalendarContext): void {
    // The elements of a nested playlist have no lines in this one to report.
    if (parent.type === 'media' && parent.layout) return;
    const { begin, schedule } = parent.timing;
    const calendar = {
      mayHaveBegunEarlier: outer.mayHaveBegunEarlier || (loneOffsetMs(begin) ?? -1) < 0,
      schedules: schedule ? [...outer.schedules, schedule] : outer.schedules,
    };
    const inTurn = playsInWrittenOrder(parent);
    const permanent = parent.type === 'excl' && !linkTargets.has(parent) ? permanentChildOf(parent) : undefined;
    let turnMs = 0;

    for (let index = 0; index < parent.children.length; index++) {
      const child = parent.children[index] as TimedElement;
      const beginMs = turnMs + (loneOffsetMs(child.timing.begin) ?? -Infinity);
      const next = inTurn ? parent.children[index + 1] : undefined;
      const cause = linkTargets.has(child)
        ? undefined
        : (causeInOwnTiming(child, mediaFacts) ??
          causeIfReplacedAtOnce(child, next) ??
          causeIfOutranked(child, permanent) ??
          causeIfLate(beginMs, limit));
      const obstacle = cause ? never(cause) : linkTargets.has(child) ? undefined : expiry.obstacleOf(child, calendar);
      if (!obstacle) visit(child, linkTargets.has(child) ? undefined : limitWithin(child, limit, beginMs), calendar);
      else if (holdsMedia(child)) found.push({ ...obstacle, elements: [child] });
      if (!inTurn) continue;

      turnMs += shortestMs(child, mediaFacts);
      const blockage = neverEnds(child)
        ? `${tagWithLine(child)} comes first and never ends. Give that an end, or put them in a <par>`
        : causeIfLate(turnMs, limit);
      if (!blockage || !next) continue;
      const linkedAt = parent.children.findIndex((other, at) => at > index && linkTargets.has(other));
      const blocked = parent.children.slice(index + 1, linkedAt < 0 ? undefined : linkedAt);
      const [first, ...rest] = blocked.filter(holdsMedia);
      if (first) found.push({ ...never(blockage), elements: [first, ...rest] });
      index += blocked.length;
    }
  }

  const { body } = document;
  const limit = linkTargets.has(body) ? undefined : limitWithin(body, undefined, 0);
  const calendar = { mayHaveBegunEarlier: false, schedules: [] };
  const expired = body.timing.schedule && expiry.obstacleOf(body, calendar);
  if (expired) return [{ ...expired, elements: [body] }];
  visit(body, limit, calendar);
  if (expiry.firstUnchecked) onUnchecked?.(expiry.firstUnchecked);
  return found;
}

export function describeUnplayed({ code, cause, elements: [first, ...rest] }: Unplayed): Diagnostic {
  const subject = `This <${first.tag}>${rest.length > 0 ? ` and ${count(rest.length, 'item')} after it` : ''}`;
  const verb = code === 'expired' ? 'has expired' : `never play${rest.length > 0 ? '' : 's'}`;
  return warning(code, `${subject} ${verb}: ${cause}.`, first.location);
}

/** Weights spread a child's turns among those of the others. */
function playsInWrittenOrder(element: TimedElement): boolean {
  const isPlainSeq = element.type === 'seq' && !element.picking && !element.slotsOf;
  return isPlainSeq && element.children.every(({ timing }) => timing.weight === 1);
}

function never(cause: string): Obstacle {
  return { code: 'never-plays', cause };
}

function causeInOwnTiming(element: TimedElement, mediaFacts: MediaFactsSource): string | undefined {
  const { begin, end, dur, min } = element.timing;
  if (begin.every(({ type }) => type === 'indefinite')) {
    return element.priorityClass
      ? 'it has no time to begin, and no link leads to it. A child of <excl> needs one, such as begin="0s"'
      : 'it has no time to begin, and no link leads to it';
  }
  const clip = element.type === 'media' && isContinuous(element) && clipOf(element, mediaFacts);
  if (clip && clip.beginMs >= clip.endMs && clip.beginMs > 0 && dur === undefined && end.length === 0) {
    return `its clipBegin is not before the end of its clip, at ${formatLength(clip.endMs)}`;
  }
  const [beginMs, endMs] = [loneOffsetMs(begin), loneOffsetMs(end)];
  if (beginMs === undefined || endMs === undefined || endMs > beginMs) return undefined;
  if (fillOf(element.timing) !== 'remove' || min !== 0 || mayStay(element)) return undefined;
  return 'its end is not after its begin. Both count from the same instant: for a length, use dur';
}

function causeIfReplacedAtOnce(element: TimedElement, next: TimedElement | undefined): string | undefined {
  if (!next || !isUntimedStill(element) || !beginsAtOnce(next)) return undefined;
  if (!takesTime(next) && !(isUntimedStill(next) && fillOf(next.timing) !== 'remove')) return undefined;
  if (/hold|transition/.test(fillOf(element.timing)) || mayStay(element)) return undefined;
  return 'without a dur it lasts no time, and the next item replaces it. Add one, such as dur="5s"';
}

function isUntimedStill(element: TimedElement): boolean {
  const { timing, children } = element;
  const isStill = isVisual(element) && !element.isContinuous && children.length === 0;
  return isStill && timing.dur === undefined && timing.end.length === 0 && timing.min === 0 && !repeats(timing);
}

function causeIfOutranked({ priorityClass }: TimedElement, permanent: TimedElement | undefined): string | undefined {
  if (!permanent?.priorityClass || !priorityClass || priorityClass.rank <= permanent.priorityClass.rank)
    return undefined;
  return `${tagWithLine(permanent)} has a higher priority and never ends. Put that in the last <priorityClass>`;
}

function causeIfLate(beginMs: number, limit: TimeLimit | undefined): string | undefined {
  if (!limit || beginMs < limit.ms) return undefined;
  return `${tagWithLine(limit.setBy)} ends before that time comes`;
}

function limitWithin(element: TimedElement, outer: TimeLimit | undefined, beginMs: number): TimeLimit | undefined {
  const { dur } = element.timing;
  const leftMs = outer && runsEvenly(element) ? outer.ms - beginMs : Infinity;
  if (typeof dur === 'number' && dur < leftMs) return { ms: dur, setBy: element };
  return outer && leftMs < Infinity ? { ...outer, ms: leftMs } : undefined;
}

/** A link begins its target and every container around that, whatever their times say. */
function linkTargetsWithAncestors({ body, aliases }: Document): Set<TimedElement> {
  const names = new Set<string | number | undefined>();
  const parents = new Map<TimedElement, TimedElement | undefined>();
  walk(body, (element, parent) => {
    parents.set(element, parent);
    const destination = element.link?.destination;
    if (destination?.type === 'element') names.add(aliases.get(destination.id) ?? destination.id).add(destination.id);
  });

  const around = new Set<TimedElement>();
  for (const element of parents.keys()) {
    if (!names.has(element.id) && !names.has(element.order)) continue;
    for (let step: TimedElement | undefined = element; step && !around.has(step); step = parents.get(step))
      around.add(step);
  }
  return around;
}

/** Whether it, or something in it, can still be seen after its end. */
function mayStay(element: TimedElement): boolean {
  const stays = element.type === 'media' && (element.lingers || element.erase === 'never');
  return stays || element.children.some(mayStay);
}

function holdsMedia(element: TimedElement): boolean {
  return element.type === 'media' || element.children.some(holdsMedia);
}

function tagWithLine({ tag, location }: TimedElement): string {
  return `the <${tag}> on line ${location.line}`;
}
