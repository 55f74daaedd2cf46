// Under W3C's rules a still without `dur` lasts no time, and is seen only if it stays frozen for a while. Signage
// authors expect to see every still, so those that would never be seen get a duration.

import type { Container, TimedElement } from '../document.ts';
import {
  fillOf,
  isContainer,
  isContinuous,
  isUntimedStill,
  isWallclockTime,
  loneOffsetMs,
  repeats,
  wallclocksOf,
  withTiming,
} from '../elements.ts';

const STILL_MS = 5000;

export function timeUnseenStills(body: Container): Container {
  return timeChildren(body, 0);
}

/** `availableMs` is how long the element could stay on screen, from its own begin, before its parent removes it. */
function timeStills(element: TimedElement, availableMs: number): TimedElement {
  if (isContainer(element)) return timeChildren(element, availableMs);
  if (!isUntimedStill(element) || heldMs(element, availableMs) > 0) return element;
  return withTiming(element, { dur: STILL_MS });
}

function timeChildren(container: Container, availableMs: number): Container {
  const { dur, end } = container.timing;
  const fixedMs = typeof dur === 'number' ? dur : end.length > 0 ? Infinity : 0;
  const spanMs = Math.max(fixedMs, heldMs(container, availableMs));
  const time = { seq: timeSeqChildren, par: timeParChildren, excl: timeExclChildren }[container.type];
  return { ...container, children: time(container, spanMs) };
}

function timeSeqChildren({ children, picking }: Container, spanMs: number): TimedElement[] {
  let leftMs = spanMs;
  let isSlideshow = picking !== undefined;
  return children.map((child, index) => {
    leftMs -= delayMs(child);
    const next = children[index + 1];
    // A frozen child makes way for the next. The last of a row of slides is a slide too.
    const availableMs = next && child.timing.fill !== 'hold' ? delayMs(next) : isSlideshow ? 0 : leftMs;
    const timed = timeStills(child, availableMs);
    isSlideshow ||= isUntimedStill(child) && timed !== child;
    leftMs = leftMs === Infinity ? leftMs : leftMs - lengthMs(timed) * child.timing.weight;
    return timed;
  });
}

function timeParChildren({ children, timing }: Container, spanMs: number): TimedElement[] {
  const byId = new Map(children.map((child) => [child.id, child]));
  const beginOf = (child: TimedElement) => {
    const [value] = child.timing.begin;
    const base = value?.type === 'syncbase' ? byId.get(value.id) : undefined;
    if (!base || value?.type !== 'syncbase') return delayMs(child);
    return delayMs(base) + (value.edge === 'end' ? lengthMs(base) : 0) + value.offsetMs;
  };
  // A row of slides will be given durations, so a logo beside it should stay frozen rather than get one too.
  const isRow = (child: TimedElement) => child.type === 'seq' && child.children.length > 1;
  const isLoop = (child: TimedElement) => isContainer(child) && fillOf(child.timing) === 'remove';
  const endOf = (child: TimedElement) =>
    beginOf(child) + Math.max(lengthMs(child), isRow(child) || isLoop(child) ? STILL_MS : 0);

  // With "first", the still itself ends the container.
  const { endsync } = timing;
  const decides = (child: TimedElement) =>
    typeof endsync === 'object' ? child.id === endsync.id : endsync !== 'first';
  const deciding = children.length > 1 ? children.filter(decides) : [];
  const endMs = deciding.reduce((latestMs, child) => Math.max(latestMs, endOf(child)), spanMs);
  return children.map((child) => timeStills(child, endMs === Infinity ? endMs : endMs - beginOf(child)));
}

/** In an `excl` a frozen child stays until the next begins, which is at once if it paused another. */
function timeExclChildren({ children }: Container, spanMs: number): TimedElement[] {
  const lasting = children.filter((child) => lengthMs(child) > 0 || repeats(child.timing));
  const resumesAfter = ({ priorityClass: own }: TimedElement, rank: number) =>
    own !== undefined && own.rank >= rank && (own.persists || (own.rank > rank ? own.higher : own.peers) === 'pause');
  const lastBeginMs = children.reduce((latestMs, child) => {
    const comesAgain = wallclocksOf(child.timing.begin).some((time) => !isWallclockTime(time) || time.repeat);
    return Math.max(latestMs, comesAgain ? Infinity : delayMs(child));
  }, spanMs);
  return children.map((child) => {
    const isReplacedAtOnce = lasting.some(
      (other) => other !== child && resumesAfter(other, child.priorityClass?.rank ?? 0),
    );
    return timeStills(child, isReplacedAtOnce ? 0 : lastBeginMs - delayMs(child));
  });
}

/** How long its `fill` or its `min` keeps it on screen. */
function heldMs({ timing }: TimedElement, availableMs: number): number {
  if (fillOf(timing) === 'remove') return 0;
  return Math.max(availableMs, timing.min === 'media' ? 0 : timing.min);
}

function delayMs({ timing }: TimedElement): number {
  return loneOffsetMs(timing.begin) ?? 0;
}

/** The active duration as written. A length that only the media or the clock can tell counts as endless. */
function lengthMs(element: TimedElement): number {
  const { dur, end, repeatCount, repeatDurMs } = element.timing;
  let simpleMs = 0;
  if (typeof dur === 'number') simpleMs = dur;
  else if (isContinuous(element) || end.length > 0) simpleMs = Infinity;
  else {
    for (const child of element.children) {
      const childMs = delayMs(child) + lengthMs(child);
      simpleMs = element.type === 'seq' ? simpleMs + childMs * child.timing.weight : Math.max(simpleMs, childMs);
    }
  }
  if (simpleMs === 0) return 0;
  const repeatingMs = Math.min(simpleMs * (repeatCount ?? (repeatDurMs ? Infinity : 1)), repeatDurMs ?? Infinity);
  return Math.min(repeatingMs, (loneOffsetMs(end) ?? Infinity) - delayMs(element));
}
