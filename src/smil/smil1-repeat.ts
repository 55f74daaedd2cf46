// SMIL 1.0's `repeat` attribute.

import type { Attributes } from './attributes.ts';
import type { TimedElement } from './document.ts';
import { impliedSeq, isContainer, loneOffsetMs, repeats, takesNoTime, withTiming } from './elements.ts';
import { readRepeatCount } from './timing.ts';

/**
 * `repeat` stands for a `seq` of copies, each with its own `begin` delay and `end`. In a SMIL 1.0 document an
 * indefinite one has "an implicit end immediately after its effective begin" (4.2.4.2): it fills the time that its
 * `par` has anyway. Later versions dropped that rule.
 */
export function applySmil1Repeat(element: TimedElement, attributes: Attributes, isSmil1: boolean): TimedElement {
  const repeatCount = readRepeatCount(attributes, 'repeat');
  if (repeatCount === undefined) return element;
  const { timing, priorityClass } = element;
  if (repeats(timing)) {
    attributes.warn('ignored-attribute', 'repeat is ignored beside repeatCount or repeatDur.', 'repeat');
    return element;
  }
  const repeating = { repeatCount, holdsParent: !isSmil1 || repeatCount < Infinity };
  const delayMs = loneOffsetMs(timing.begin);
  if (delayMs === undefined || (delayMs === 0 && loneOffsetMs(timing.end) === undefined)) {
    return withTiming(element, repeating);
  }
  // The parent sees only the new `seq`, so that takes the element's place in an `excl`, its schedule and its weight.
  const { schedule, weight } = timing;
  const copy = withTiming(
    { ...element, priorityClass: undefined },
    { schedule: undefined, weight: 1, holdsParent: true },
  );
  return { ...withTiming(impliedSeq(copy), { ...repeating, schedule, weight }), priorityClass };
}

/**
 * Only a `par` with something else to wait for ends before its endless children do. Any other parent lasts as long as
 * they do, and if they come last in it, it becomes such an endless child itself.
 */
export function settleEndlessChildren(parent: TimedElement): TimedElement {
  const { children, timing } = parent;
  if (children.every(holdsParent)) return parent;
  const waitsForOthers = children.some((child) => holdsParent(child) && !takesNoTime(child));
  if (parent.type === 'par' && timing.endsync === 'last' && waitsForOthers) return parent;

  const hasOwnLength =
    timing.dur !== undefined || timing.end.length > 0 || repeats(timing) || timing.endsync !== 'last';
  const endsWithThem = parent.type === 'par' || children.at(-1)?.timing.holdsParent === false;
  return withTiming(
    { ...parent, children: children.map((child) => withTiming(child, { holdsParent: true })) },
    { holdsParent: !isContainer(parent) || hasOwnLength || !endsWithThem },
  );
}

function holdsParent({ timing }: TimedElement): boolean {
  return timing.holdsParent;
}
