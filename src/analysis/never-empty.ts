// Most playlists can be seen never to leave the screen empty, which spares playing through their week.

import type { TimedElement } from '../smil/document.ts';
import { isVisual, loneOffsetMs, repeats } from '../smil/elements.ts';
import { isWarped } from '../timing/plan.ts';
import { beginsAtOnce, neverEnds, permanentChildOf, takesTime } from './lengths.ts';

/** False wherever that is in doubt. */
export function alwaysShowsSomething(body: TimedElement): boolean {
  return beginsAtOnce(body) && takesTime(body) && covers(body);
}

/** Whether something of it is on screen for as long as it is active. */
function covers(element: TimedElement): boolean {
  const { children, timing } = element;
  if (isWarped(element) || timing.min !== 0) return false;
  if (isVisual(element)) return !element.givesWay;
  const lastsWithChildren = timing.dur === undefined && (timing.end.length === 0 || repeats(timing));

  if (element.type === 'excl') {
    const ruler = permanentChildOf(element);
    const staysInSight = ruler?.priorityClass?.pauseDisplay !== 'hide';
    return ruler !== undefined && (staysInSight ? covers(ruler) : children.every(covers));
  }
  if (element.type === 'par' && children.some((child) => beginsAtOnce(child) && neverEnds(child) && covers(child))) {
    return true;
  }
  const isRow = element.type === 'seq' ? !element.slotsOf : element.type === 'par' && children.length === 1;
  if (!isRow || !lastsWithChildren || timing.endsync !== 'last') return false;

  // A loop rests while all its items are skipped.
  const isSure = (child: TimedElement) => beginsAtOnce(child) && takesTime(child);
  const picks = element.type === 'seq' && element.picking !== undefined;
  const followsAtOnce = (child: TimedElement) => loneOffsetMs(child.timing.begin) === 0;
  return (
    (picks ? children.every(isSure) : children.some(isSure)) &&
    children.every((child) => followsAtOnce(child) && covers(child))
  );
}
