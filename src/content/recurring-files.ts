import type { Document, TimedElement } from '../smil/document.ts';
import { repeats } from '../smil/elements.ts';
import { isIndefinite } from './media-inventory.ts';

/**
 * The URLs whose elements, once skipped, are sure to get another turn. Such a file that arrives late simply plays the
 * next time round. A logo that stays for ever gets no second turn, and is not among them.
 */
export function recurringUrlsOf({ body }: Document): Set<string> {
  const [recurring, others] = [new Set<string>(), new Set<string>()];
  function visit(element: TimedElement, recurs: boolean): void {
    const { type, timing, children } = element;
    if (type === 'media' && element.source) {
      (recurs && !isIndefinite(element) ? recurring : others).add(element.source.url);
    }
    const childrenRecur =
      type === 'seq' ? recurs || children.length > 1 || repeats(timing) : recurs && !children.some(isIndefinite);
    for (const child of children) visit(child, childrenRecur);
  }
  visit(body, false);
  return new Set([...recurring].filter((url) => !others.has(url)));
}
