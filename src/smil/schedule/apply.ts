// Turns each plain schedule into the timing that the engine knows: a filter on a child of `seq`, and elsewhere a
// begin and an end. This is what a `wallclock` window means in the `signage` dialect, and here it holds in all.

import type { Container, ScheduleWindow, TimedElement, TimeValue, Timing } from '../document.ts';
import { hasEndlessPass, isUntimedStill, loneOffsetMs, rewrite, wallclocksOf, withTiming } from '../elements.ts';
import { INDEFINITE } from '../values/time-list.ts';
import { isRoundTheClock } from './calendar.ts';
import type { PlainSchedule, ScheduleEdge } from './types.ts';

export function applySchedules(body: Container): Container {
  return withBeginAndEnd(
    rewrite(body, (element) => {
      if (!element.children.some(({ timing }) => timing.schedule)) return element;
      if (element.type !== 'seq') return { ...element, children: element.children.map(withBeginAndEnd) };
      if (!waitsForOnlyChild(element)) return { ...element, children: element.children.map(withFilter) };
      return { ...element, type: 'par', picking: undefined, children: element.children.map(withBeginAndEnd) };
    }),
  );
}

/** An only child with no end of its own stands for its whole window, unless the `seq` is there to repeat it. */
function waitsForOnlyChild({ children: [child, other], timing }: Container): boolean {
  if (!child || other || child.timing.window || child.timing.weight > 1) return false;
  if (child.timing.repeatCount === Infinity) return true;
  return timing.repeatCount !== Infinity && (isUntimedStill(child) || hasEndlessPass(child));
}

/** The child is skipped while its window is closed. While it is open, the child plays once in each pass. */
function withFilter(child: TimedElement): TimedElement {
  const { schedule, window, repeatCount, fill } = child.timing;
  if (!schedule) return child;
  return withTiming(child, {
    window: windowOf(schedule, window),
    repeatCount: repeatCount === Infinity ? 1 : repeatCount,
    fill: fill === 'auto' ? 'remove' : fill,
  });
}

/** A `begin` or an `end` that the element has as well still applies, but only within the schedule's window. */
function withBeginAndEnd<T extends TimedElement>(element: T): T {
  const { schedule, begin, end, fill } = element.timing;
  if (!schedule) return element;
  const opens: TimeValue = { type: 'wallclock', wallclock: { schedule, edge: 'opens' } };
  const closes: TimeValue = { type: 'wallclock', wallclock: { schedule, edge: 'closes' } };
  const neverClosesForGood = isRoundTheClock(schedule) && !schedule.until;
  const closings = neverClosesForGood ? [closes, INDEFINITE] : [closes];
  // With no first opening, it begins with its parent like any other element.
  const hasNoFirstOpening = isRoundTheClock(schedule) && !schedule.from && !schedule.problem;
  const hasOwnBegin = loneOffsetMs(begin) !== 0;
  const ownWindow = wallclockWindowOf(element.timing);

  // What waits for an event, or for a time of its own, must not begin merely because the window opens.
  const beginsOnOpening = begin.some(({ type }) => type === 'offset') || ownWindow !== undefined;
  const withOpenings = hasOwnBegin || hasNoFirstOpening ? [...begin, opens] : [opens];
  // An `end` makes the simple duration indefinite, which suits a still and whatever stands for the whole window.
  const canClose = !neverClosesForGood || schedule.except.length > 0;
  const endsOnClosing = end.length === 0 && (isUntimedStill(element) || (beginsOnOpening && canClose));
  const needsFilter = hasOwnBegin || end.length > 0 || (hasNoFirstOpening && schedule.except.length > 0);
  return withTiming(element, {
    begin: beginsOnOpening ? withOpenings : begin,
    end: endsOnClosing ? closings : end,
    window: needsFilter ? windowOf(schedule, ownWindow) : undefined,
    fill: needsFilter && canClose && fill === 'auto' ? 'remove' : fill,
  });
}

/** Undefined unless the `wallclock` values of `begin` and `end` make a window by themselves. */
function wallclockWindowOf({ begin, end }: Timing): ScheduleWindow | undefined {
  const [opens, closes] = [wallclocksOf(begin), wallclocksOf(end)];
  return opens.length === begin.length && closes.length > 0 ? { opens, closes } : undefined;
}

function windowOf(schedule: PlainSchedule, within: ScheduleWindow | undefined): ScheduleWindow {
  const edges = (edge: ScheduleEdge['edge']) => [{ schedule, edge }];
  return { opens: edges('opens'), closes: edges('closes'), within };
}
