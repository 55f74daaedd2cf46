// Finds the elements whose time on the calendar is over, or never comes.

import type { Expression, ScheduleWindow, TimedElement } from '../smil/document.ts';
import { fillOf, isUndated, wallclocksOf } from '../smil/elements.ts';
import { SKIPPED } from '../smil/nesting.ts';
import { describeSchedule } from '../smil/schedule/describe.ts';
import type { PlainSchedule } from '../smil/schedule/types.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import { WallClock } from '../timing/wall/wall-clock.ts';
import { END_OF_TIME_MS } from '../timing/zone.ts';
import type { PlaybackWithFacts } from './inputs.ts';
import { longestMs } from './lengths.ts';
import { ScheduleReader } from './plain-schedules.ts';
import { canChangeAnySecond } from './schedule-changes.ts';
import { LocalTime } from './wording.ts';

/** Searching an `expr` for its next change takes dozens of evaluations, and a playlist can have thousands. */
const MAX_EVALUATIONS = 200_000;
/** The result of such an `expr` differs from screen to screen, or with what is stored. */
const READS_SCREEN = /smil-(player|cache)/;

/** What keeps an element from ever playing. */
export interface Obstacle {
  readonly code: 'never-plays' | 'expired';
  /** A clause that follows "never plays: " or "has expired: ". */
  readonly cause: string;
}

/** What the containers around an element mean for its time on the calendar. */
export interface CalendarContext {
  /** One of them can have begun before the start, so the element can have been deferred or frozen since then. */
  readonly mayHaveBegunEarlier: boolean;
  readonly schedules: readonly PlainSchedule[];
}

export class ExpiryChecker {
  /** The first element whose `expr` was not examined, because the limit on evaluations had been reached. */
  firstUnchecked: TimedElement | undefined;
  private readonly wall: WallClock;
  private readonly mediaFacts: MediaFactsSource;
  private readonly local: LocalTime;
  private readonly schedules: ScheduleReader;

  constructor(playback: PlaybackWithFacts) {
    this.mediaFacts = playback.mediaFacts;
    this.wall = new WallClock(playback, playback.mediaFacts);
    this.local = new LocalTime(playback);
    this.schedules = new ScheduleReader(this.local);
  }

  /** Why the calendar keeps an element from playing at any time from the start on. */
  obstacleOf(element: TimedElement, context: CalendarContext): Obstacle | undefined {
    const { timing, priorityClass, expr } = element;
    const { schedule, window } = timing;
    const mayRemain = context.mayHaveBegunEarlier && (priorityClass !== undefined || fillOf(timing) !== 'remove');
    // Beside a plain schedule, the element's own wallclock times are in `within`.
    const ownWindow = schedule ? window?.within : window;
    const hasOwnTimes = !schedule || ownWindow !== undefined;
    return (
      (schedule && this.ofSchedule(schedule, context.schedules)) ??
      (hasOwnTimes && !mayRemain ? this.ofWallclockTimes(element, ownWindow) : undefined) ??
      (expr && this.ofExpr(expr, element))
    );
  }

  private ofSchedule(schedule: PlainSchedule, outer: readonly PlainSchedule[]): Obstacle | undefined {
    const all = [...outer, schedule];
    // Reading the playlist has already reported a schedule that cannot be read.
    if (all.some(({ problem }) => problem) || this.schedules.nextOpeningMs(all, 0) !== Infinity) return undefined;
    const subject = `its schedule (${describeSchedule(schedule)})`;
    if (this.schedules.nextOpeningMs([schedule], 0) !== Infinity) {
      const others = outer.map(describeSchedule).join('; ');
      return {
        code: 'never-plays',
        cause: `from now on, ${subject} is never open while that around it (${others}) is`,
      };
    }
    const closedMs = this.schedules.lastClosingMs(schedule, 0);
    return closedMs > -Infinity
      ? { code: 'expired', cause: `${subject} closed for the last time on ${this.local.moment(closedMs)}` }
      : { code: 'never-plays', cause: `${subject} leaves no time at which it is open` };
  }

  private ofWallclockTimes(element: TimedElement, window: ScheduleWindow | undefined): Obstacle | undefined {
    const { wall, local } = this;
    const { begin, end, min } = element.timing;
    const { opens, closes } = window ?? { opens: wallclocksOf(begin), closes: wallclocksOf(end) };
    const all = [...opens, ...closes];
    if (all.length === 0 || all.some(isUndated) || min !== 0) return undefined;
    // An event can begin it again, and after its last end it then has none.
    if (!window && begin.some(({ type }) => type !== 'wallclock' && type !== 'offset')) return undefined;

    const isOnlyByClock = window !== undefined || opens.length === begin.length;
    const mustClose = closes.length > 0 && (window !== undefined || closes.length === end.length);
    const firstOpeningMs = wall.firstFrom(opens, -END_OF_TIME_MS);
    const isBackwards =
      opens.length > 0 &&
      (firstOpeningMs === Infinity || (mustClose && wall.firstFrom(closes, firstOpeningMs + 1) === Infinity));
    // A series has no occurrence at all where signageOS's end date is before its begin.
    if (isOnlyByClock && isBackwards && fillOf(element.timing) === 'remove') {
      return { code: 'never-plays', cause: 'on the calendar, its end is not after its first begin' };
    }

    const expired = (ms: number): Obstacle | undefined =>
      ms > -Infinity ? { code: 'expired', cause: `its time ended on ${local.moment(ms)}` } : undefined;
    const opensAgain = wall.firstFrom(opens, 0) < Infinity;
    if (mustClose && wall.firstFrom(closes, 0) === Infinity) return expired(wall.lastUntil(closes, 0));
    if (!isOnlyByClock || opens.length === 0 || opensAgain) return undefined;
    const openedMs = wall.lastUntil(opens, 0);
    if (openedMs === -Infinity) return undefined;
    const endedMs = Math.min(
      wall.closingAfter({ opens, closes }, openedMs, 0),
      // A window that filters lets its element begin at any time.
      window ? Infinity : openedMs + longestMs(element, this.mediaFacts),
    );
    return endedMs < 0 ? expired(endedMs) : undefined;
  }

  private ofExpr(expr: Expression, element: TimedElement): Obstacle | undefined {
    const { wall } = this;
    if (expr === SKIPPED || READS_SCREEN.test(expr.source)) return undefined;
    if (wall.evaluations > MAX_EVALUATIONS) {
      this.firstUnchecked ??= element;
      return undefined;
    }
    const { holds, untilMs } = wall.exprResultAt(expr, 0);
    if (holds || canChangeAnySecond(expr, wall, 0)) return undefined;
    if (untilMs < Infinity && wall.nextExprChange(expr, true, 0) < Infinity) return undefined;
    const namesDate = /\d{4}-?\d\d-?\d\d/.test(expr.source);
    return namesDate
      ? { code: 'expired', cause: 'its expr is false now, and stays so' }
      : { code: 'never-plays', cause: 'its expr is never true' };
  }
}
