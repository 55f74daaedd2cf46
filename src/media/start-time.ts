import type { FileLoadContext } from './medium.ts';
import { nextEvent } from './video-element.ts';

/**
 * The `currentTime` at which a loaded element's file begins, in milliseconds. Where its timestamps begin late, as in a
 * piece cut from a recording, browsers count from 0 for some formats and keep the timestamps for others. A seek to 0
 * tells which, since it stops at the first frame.
 */
export async function startMsOf(element: HTMLMediaElement, { facts, released }: FileLoadContext): Promise<number> {
  if (!facts.startsLate) return 0;
  element.currentTime = 0;
  await nextEvent(element, 'seeked', released);
  return element.currentTime * 1000;
}
