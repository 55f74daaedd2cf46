// The `signage` dialect: rewrites IAdea and garlic playlists where their meaning differs from W3C's.

import type { Warn } from '../diagnostics.ts';
import type { Container, Region, TimedElement, TimeValue } from '../document.ts';
import { isVisual, loneOffsetMs, rewrite, wallclocksOf, withTiming } from '../elements.ts';
import { AT_ONCE } from '../values/time-list.ts';

/** Media without a region of its own goes to the lowest of `fallbackRegions`. */
export function rewriteSignage(body: Container, fallbackRegions: readonly Region[], warn: Warn): Container {
  const zIndexOf = (region: Region) => region.placement.zIndex ?? 0;
  const lowest = fallbackRegions.toSorted((a, b) => zIndexOf(a) - zIndexOf(b)).slice(0, 1);

  return rewrite(body, (written) => {
    const element = withKeysInEitherCase(written);
    if (element.type === 'seq') return withWindows(element, warn);
    if (!isVisual(element)) return element;
    const placed = element.regions.length > 0 ? element : { ...element, regions: lowest };
    const hasFit = placed.placement.fit ?? placed.regions[0]?.placement.fit;
    return placed.kind !== 'video' || hasFit ? placed : { ...placed, placement: { ...placed.placement, fit: 'meet' } };
  });
}

function withKeysInEitherCase(element: TimedElement): TimedElement {
  if (element.timing.begin === AT_ONCE && element.timing.end.length === 0) return element;
  const keyOf = (value: TimeValue) =>
    value.type === 'event' ? /^accesskey\((\p{L})\)$/u.exec(value.event)?.[1] : undefined;
  const widen = (value: TimeValue): TimeValue[] => {
    const key = keyOf(value);
    if (key === undefined || value.type !== 'event') return [value];
    return [...new Set([key.toLowerCase(), key.toUpperCase()])].map((cased) => ({
      ...value,
      event: `accesskey(${cased})`,
    }));
  };
  const { begin, end } = element.timing;
  if (!begin.some(keyOf) && !end.some(keyOf)) return element;
  return withTiming(element, { begin: begin.flatMap(widen), end: end.flatMap(widen) });
}

/** W3C allows no wallclock `begin` under a `seq`. Here it filters the child, and an only child waits for it. */
function withWindows(seq: Container, warn: Warn): Container {
  const [first] = seq.children;
  // An endless loop around a window that plays once means it to play all through the window.
  const isLooped =
    first &&
    seq.timing.repeatCount === Infinity &&
    first.timing.repeatCount !== Infinity &&
    wallclocksOf(first.timing.end).length > 0;
  if (first && seq.children.length === 1 && !isLooped) {
    return first.timing.begin.every(({ type }) => type === 'offset')
      ? seq
      : { ...seq, type: 'par', picking: undefined };
  }
  // Playing such a child in its turn would show an alert, or an item with a mistyped date, at the wrong time.
  const skipped = seq.children.filter(waitsForInput);
  for (const { location } of skipped) {
    warn('ignored-attribute', 'A <seq> cannot wait for this begin, so the element is skipped.', location);
  }
  const children = seq.children.filter((child) => !waitsForInput(child)).map(asFilter);
  return skipped.length > 0 ? { ...seq, children, skipped } : { ...seq, children };
}

function waitsForInput({ timing: { begin } }: TimedElement): boolean {
  if (begin === AT_ONCE) return false;
  return begin.every((value) => value.type === 'indefinite' || (value.type === 'event' && value.base === 'screen'));
}

function asFilter(child: TimedElement): TimedElement {
  const { begin, end, repeatCount } = child.timing;
  if (end.length === 0 && loneOffsetMs(begin) !== undefined) return child;
  const window = { opens: wallclocksOf(begin), closes: wallclocksOf(end) };
  if (window.opens.length === 0 && window.closes.length === 0) return child;

  const isOther = ({ type }: TimeValue) => type !== 'wallclock';
  return withTiming(child, {
    window,
    begin: begin.some(isOther) ? begin.filter(isOther) : AT_ONCE,
    end: end.filter(isOther),
    repeatCount: repeatCount === Infinity ? 1 : repeatCount,
    fill: child.timing.fill === 'auto' ? 'remove' : child.timing.fill,
  });
}
