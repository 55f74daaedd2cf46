// The markup of most playlists proves that the screen is never empty, which saves playing through their week.

import type { TimedElement } from '../smil/document.ts';
import { isVisual, loneOffsetMs, nestedBodyOf, repeats } from '../smil/elements.ts';
import { isWarped } from '../timing/plan.ts';
import { beginsAtOnce, endsWith, neverEnds, permanentChildOf, takesTime } from './lengths.ts';

/** True only where the markup proves it. */
export function alwaysShowsSomething(body: TimedElement): boolean {
  return beginsAtOnce(body) && takesTime(body) && showsWhileActive(body);
}

/** Whether some part of the element is sure to be on screen for as long as it is active. */
function showsWhileActive(element: TimedElement): boolean {
  const { children, timing } = element;
  if (isWarped(element) || timing.min !== 0) return false;
  const lastsWithChildren = timing.dur === undefined && (timing.end.length === 0 || repeats(timing));
  const nested = nestedBodyOf(element);
  if (nested) {
    const lastsWithNested = lastsWithChildren && endsWith(element, nested);
    if (!beginsAtOnce(nested) || !(lastsWithNested || neverEnds(nested)) || !showsWhileActive(nested)) return false;
  }
  if (isVisual(element)) return !element.givesWay;

  if (element.type === 'excl') {
    const permanent = permanentChildOf(element);
    const showsWhilePaused = permanent?.priorityClass?.pauseDisplay !== 'hide';
    return (
      permanent !== undefined && (showsWhilePaused ? showsWhileActive(permanent) : children.every(showsWhileActive))
    );
  }
  if (
    element.type === 'par' &&
    children.some((child) => beginsAtOnce(child) && neverEnds(child) && showsWhileActive(child))
  ) {
    return true;
  }
  const playsOneAtATime = element.type === 'seq' ? !element.slotsOf : element.type === 'par' && children.length === 1;
  if (!playsOneAtATime || !lastsWithChildren || timing.endsync !== 'last') return false;

  // A loop shows nothing while all its items are skipped.
  const surelyPlays = (child: TimedElement) => beginsAtOnce(child) && takesTime(child);
  const picks = element.type === 'seq' && element.picking !== undefined;
  const followsAtOnce = (child: TimedElement) => loneOffsetMs(child.timing.begin) === 0;
  return (
    (picks ? children.every(surelyPlays) : children.some(surelyPlays)) &&
    children.every((child) => followsAtOnce(child) && showsWhileActive(child))
  );
}
