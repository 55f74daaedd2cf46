// Small questions about timed elements, and ways to walk and rebuild their tree.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Container, Media, TimedElement, TimeValue, Timing, Wallclock, WallclockTime } from './document.ts';
import { isRoundTheClock } from './schedule/calendar.ts';
import { PLAIN_TIMING } from './timing.ts';

/** Visits parents before their children, in document order. */
export function walk(
  element: TimedElement,
  visit: (element: TimedElement, parent: TimedElement | undefined) => void,
  parent?: TimedElement,
): void {
  visit(element, parent);
  for (const child of element.children) walk(child, visit, element);
}

/** Rebuilds a tree, children first. A container must stay a container. */
export function rewrite(body: Container, change: (element: TimedElement) => TimedElement): Container {
  const visit = (element: TimedElement): TimedElement =>
    change(element.children.length > 0 ? { ...element, children: element.children.map(visit) } : element);
  return visit(body) as Container;
}

export function withTiming<T extends TimedElement>(element: T, changes: Partial<Timing>): T {
  return { ...element, timing: { ...element.timing, ...changes } };
}

/** A `seq` that the reader adds. It has the location and the order of its first child. */
export function impliedSeq(first: TimedElement, rest: readonly TimedElement[] = []): Container {
  const { location, order } = first;
  return { type: 'seq', tag: 'seq', id: undefined, location, order, timing: PLAIN_TIMING, children: [first, ...rest] };
}

/** Whether the reader added it, as `impliedSeq` does. */
export function isImplied({ children, order }: TimedElement): boolean {
  return children[0]?.order === order;
}

export function isContainer(element: TimedElement): element is Container {
  return element.type === 'par' || element.type === 'seq' || element.type === 'excl';
}

export function isContinuous(element: TimedElement): boolean {
  return element.type === 'media' && element.isContinuous;
}

export function isVisual(element: TimedElement): element is Media {
  return element.type === 'media' && traitsOf(element).isVisual === true;
}

/** The body of the playlist that an element nests, if it does. The element itself shows only a background. */
export function nestedBodyOf(element: TimedElement): TimedElement | undefined {
  return element.type === 'media' && element.layout ? element.children.at(-1) : undefined;
}

/** A picture, text or page that says nothing of how long it lasts. */
export function isUntimedStill(element: TimedElement): boolean {
  const { dur, end } = element.timing;
  return isVisual(element) && !isContinuous(element) && (dur === undefined || dur === 'media') && end.length === 0;
}

export function repeats({ repeatCount, repeatDurMs }: Timing): boolean {
  return repeatCount !== undefined || repeatDurMs !== undefined;
}

/** `fill`, with `auto` decided. */
export function fillOf(timing: Timing): Exclude<Timing['fill'], 'auto'> {
  if (timing.fill !== 'auto') return timing.fill;
  return timing.dur === undefined && timing.end.length === 0 && !repeats(timing) ? 'freeze' : 'remove';
}

/** The one offset that a list consists of, if that is all it is. */
export function loneOffsetMs(values: readonly TimeValue[]): number | undefined {
  const first = values[0];
  return values.length === 1 && first?.type === 'offset' ? first.offsetMs : undefined;
}

export function wallclocksOf(values: readonly TimeValue[]): Wallclock[] {
  return values.flatMap((value) => (value.type === 'wallclock' ? [value.wallclock] : []));
}

/** Whether it was written as `wallclock()`, and does not come from a plain schedule. */
export function isWallclockTime(wallclock: Wallclock): wallclock is WallclockTime {
  return !('schedule' in wallclock);
}

/** Whether it has no date of its own, and so takes that of the day on which the document begins. */
export function isUndated(wallclock: Wallclock): boolean {
  return isWallclockTime(wallclock) && wallclock.dateLocalMs === undefined;
}

/** Whether it comes again and again, with no last time. */
export function recursForever(wallclock: Wallclock): boolean {
  if (isWallclockTime(wallclock)) {
    return wallclock.repeat?.repeats === Infinity && wallclock.repeat.untilLocalMs === Infinity;
  }
  const { schedule } = wallclock;
  return !schedule.until && !schedule.problem && !isRoundTheClock(schedule);
}

/** The id that a time value names. */
export function referencedId(value: TimeValue): string | undefined {
  if (value.type === 'syncbase') return value.id;
  return value.type === 'event' && typeof value.base === 'object' ? value.base.id : undefined;
}

/** Whether its simple duration is zero as written. */
export function takesNoTime(element: TimedElement): boolean {
  const { dur, end } = element.timing;
  if (dur !== undefined && dur !== 'media') return dur === 0;
  if (isContinuous(element) || element.type === 'prefetch' || (end.length > 0 && !repeats(element.timing))) {
    return false;
  }
  return element.children.every(
    (child) => loneOffsetMs(child.timing.begin) === 0 && child.timing.min === 0 && takesNoTime(child),
  );
}

/** Whether one simple duration goes on for ever, whatever the clock, the media or an `expr` may say. */
export function hasEndlessPass(element: TimedElement): boolean {
  const { dur, end, endsync } = element.timing;
  if (dur !== undefined) return dur === Infinity;
  if (end.length > 0 && !repeats(element.timing)) return true;
  if (!isContainer(element) || element.picking) return false;
  if (typeof endsync === 'object') return element.children.some((child) => child.id === endsync.id && neverEnds(child));
  return endsync !== 'first' && element.children.some((child) => child.timing.holdsParent && neverEnds(child));
}

function neverEnds(element: TimedElement): boolean {
  const { begin, end, max, window, schedule, restart, repeatCount, repeatDurMs } = element.timing;
  if (restart !== 'never' && wallclocksOf(begin).some(recursForever) && wallclocksOf(end).every(recursForever))
    return true;

  const surelyBegins = begin.some(({ type }) => type === 'offset' || type === 'wallclock' || type === 'stored');
  if (!surelyBegins || element.expr || window || schedule?.problem || end.length > 0 || max !== Infinity) return false;
  if ((repeatDurMs ?? Infinity) < Infinity || takesNoTime(element)) return false;
  return (repeatCount ?? repeatDurMs) === Infinity || hasEndlessPass(element);
}
