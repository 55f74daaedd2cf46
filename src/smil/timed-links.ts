// Timing attributes on `a`. SMIL 2.0 Linking, "The a Element": the link can be followed only while the `a` is active,
// but an `a` "is not a time container and does not constrain the timing of its child elements".

import type { Effect, TimedElement, TimeValue, Timing } from './document.ts';
import { loneOffsetMs } from './elements.ts';
import type { Link, LinkArea } from './links.ts';

/**
 * Gives each medium within the children of an `a` an area that covers it, and that has the link and its timing.
 * Offsets count from where the first child's own do.
 */
export function withTimedLink(children: readonly TimedElement[], link: Link, timing: Timing): TimedElement[] {
  const [first, ...rest] = children;
  if (!first) return [];
  // No playlist can write this id, since it has a space.
  const firstId = first.id ?? `link ${first.order}`;
  const delayMs = loneOffsetMs(first.timing.begin) ?? 0;
  const area: LinkArea = {
    shape: 'default',
    coords: [],
    fragment: undefined,
    isNohref: false,
    tabIndex: link.tabIndex,
    alt: link.alt,
  };

  function withAreas(element: TimedElement): TimedElement {
    if (element.type !== 'media') return { ...element, children: element.children.map(withAreas) };
    const fromFirstChild = (value: TimeValue): TimeValue => {
      if (value.type !== 'offset') return value;
      const offsetMs = value.offsetMs - delayMs;
      return element === first
        ? { type: 'offset', offsetMs }
        : { type: 'syncbase', id: firstId, edge: 'begin', offsetMs };
    };
    const { location, order } = element;
    const cover: Effect = {
      type: 'effect',
      tag: 'area',
      id: undefined,
      location,
      // No element can start one character after another, so this is free.
      order: order + 1,
      timing: { ...timing, begin: timing.begin.map(fromFirstChild), end: timing.end.map(fromFirstChild) },
      children: [],
      area,
      link,
    };
    return { ...element, children: [...element.children, cover] };
  }

  const isOnlyMedium = first.type === 'media' && rest.length === 0;
  return [{ ...withAreas(first), id: isOnlyMedium ? first.id : firstId }, ...rest.map(withAreas)];
}
