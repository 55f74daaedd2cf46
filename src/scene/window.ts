import type { TopLayout } from '../smil/document.ts';
import { regionsWithin } from '../smil/layout.ts';
import type { Timeline } from '../timing/timeline.ts';

/**
 * Whether a window with no media in it is open. One with media always is: SMIL would leave a window that opened
 * `onStart` closed for good, but a screen has nobody to open it again.
 */
export function isOpenWhileIdle(window: TopLayout, timeline: Timeline): boolean {
  const [opensAtStart, staysOpen] = [window.open === 'onStart', window.close === 'onRequest'];
  if (opensAtStart === staysOpen) return staysOpen;
  const vacated = timeline.vacatedRegions();
  const wasUsed = regionsWithin(window).some((region) => vacated.includes(region));
  return wasUsed ? staysOpen : opensAtStart;
}
