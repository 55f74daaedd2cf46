// Bounds on how long an element is active, from its markup and what is known of its files.

import type { ClipTime, Media, TimedElement, TimeValue, Timing } from '../smil/document.ts';
import { isContainer, isContinuous, loneOffsetMs, nestedBodyOf, recursForever, repeats } from '../smil/elements.ts';
import { isWarped } from '../timing/plan.ts';
import type { MediaFactsSource } from '../timing/types.ts';

/** Whether the element is sure to stay active for ever, once its parent has begun it. */
export function neverEnds(element: TimedElement): boolean {
  const { begin, end, dur, endsync, max, window, repeatCount, repeatDurMs } = element.timing;
  const isUnbounded = end.length === 0 && max === Infinity && (repeatDurMs ?? Infinity) === Infinity;
  if (!isUnbounded || (loneOffsetMs(begin) ?? -1) < 0 || element.expr || window || isWarped(element)) return false;
  if (dur === Infinity || ((repeatCount ?? repeatDurMs) === Infinity && takesTime(element))) return true;

  if (dur !== undefined || !isContainer(element) || element.picking || element.slotsOf) return false;
  if (endsync !== 'last' && endsync !== 'all') return false;
  return element.children.some((child) => alwaysComesBack(child) || (element.type !== 'excl' && neverEnds(child)));
}

function alwaysComesBack({ timing: { begin, end, restart }, expr }: TimedElement): boolean {
  const isEndless = (value: TimeValue) => value.type === 'wallclock' && recursForever(value.wallclock);
  return !expr && restart !== 'never' && begin.every(isEndless) && end.every(isEndless);
}

/** Whether the element is sure to last longer than an instant whenever it plays. */
export function takesTime(element: TimedElement): boolean {
  const { begin, end, dur, endsync } = element.timing;
  if ((loneOffsetMs(begin) ?? -1) < 0 || end.length > 0 || isWarped(element)) return false;
  if (typeof dur === 'number') return dur > 0;
  const nested = nestedBodyOf(element);
  if (nested) return endsWith(element, nested) && takesTime(nested);
  if (endsync === 'first' || typeof endsync === 'object') return false;
  if (element.type === 'excl') return permanentChildOf(element) !== undefined;
  return isContinuous(element) || element.children.some(takesTime);
}

/** Whether the parent's `endsync` names the child. */
export function endsWith({ timing: { endsync } }: TimedElement, child: TimedElement): boolean {
  return typeof endsync === 'object' && endsync.id === child.id;
}

/** A lower bound on the time from the element's turn in a `seq` to its end. 0 wherever that is in doubt. */
export function shortestMs(element: TimedElement, mediaFacts: MediaFactsSource): number {
  const { timing } = element;
  const delayMs = loneOffsetMs(timing.begin) ?? -1;
  const isInDoubt = element.expr || timing.window || timing.end.length > 0 || timing.max === 'media';
  if (delayMs < 0 || isInDoubt || !runsEvenly(element)) return 0;

  let simpleMs = ownSimpleMs(element, mediaFacts) ?? 0;
  if (timing.dur === undefined && element.type === 'seq' && !element.picking && !element.slotsOf) {
    simpleMs = element.children.reduce(
      (sumMs, child) => sumMs + child.timing.weight * shortestMs(child, mediaFacts),
      0,
    );
  }
  return simpleMs > 0 ? delayMs + Math.min(repeatedMs(timing, simpleMs), Number(timing.max)) : 0;
}

/** An upper bound on the time from the element's begin to its end. `Infinity` wherever that is in doubt. */
export function longestMs(element: TimedElement, mediaFacts: MediaFactsSource): number {
  const { timing } = element;
  if (timing.min !== 0 || !runsEvenly(element)) return Infinity;
  return repeatedMs(timing, ownSimpleMs(element, mediaFacts) || Infinity);
}

/** The part of its file that a video or a sound plays, if that is known. */
export function clipOf(media: Media, mediaFacts: MediaFactsSource): { beginMs: number; endMs: number } | undefined {
  const msOf = (time: ClipTime | undefined, defaultMs: number) =>
    !time ? defaultMs : 'ms' in time ? time.ms : Number.NaN;
  const fileMs = (media.source && mediaFacts.factsOf(media.source).durationMs) ?? Infinity;
  const [beginMs, endMs] = [msOf(media.clipBegin, 0), Math.min(fileMs, msOf(media.clipEnd, Infinity))];
  return Number.isNaN(beginMs + endMs) ? undefined : { beginMs, endMs };
}

/** Whether the element's time runs forwards at its parent's speed. */
export function runsEvenly(element: TimedElement): boolean {
  return element.timing.speed === 1 && !isWarped(element);
}

function ownSimpleMs(element: TimedElement, mediaFacts: MediaFactsSource): number | undefined {
  const { dur, end } = element.timing;
  if (typeof dur === 'number') return dur;
  if (element.type !== 'media' || !isContinuous(element) || element.children.length + end.length > 0) return undefined;
  const clip = clipOf(element, mediaFacts);
  const isKnown = element.source && mediaFacts.factsOf(element.source).durationMs !== undefined;
  return clip && isKnown ? Math.max(0, clip.endMs - clip.beginMs) : undefined;
}

function repeatedMs(timing: Timing, simpleMs: number): number {
  if (!repeats(timing)) return simpleMs;
  return Math.min(simpleMs * (timing.repeatCount ?? Infinity), timing.repeatDurMs ?? Infinity);
}

/** Whether the element is sure to begin as soon as its parent lets it. */
export function beginsAtOnce({ timing, expr }: TimedElement): boolean {
  return loneOffsetMs(timing.begin) === 0 && !expr && !timing.window;
}

/** The child of an `excl` that begins at once, never ends, and can only be paused. */
export function permanentChildOf({ children }: TimedElement): TimedElement | undefined {
  const permanent = children.find((child) => loneOffsetMs(child.timing.begin) === 0 && neverEnds(child));
  const own = permanent?.priorityClass;
  const cannotStopIt = ({ priorityClass: other }: TimedElement) =>
    own &&
    other &&
    (other.rank > own.rank || (other.rank < own.rank && other.lower === 'defer' && own.higher === 'pause'));
  return children.every((child) => child === permanent || cannotStopIt(child)) ? permanent : undefined;
}
