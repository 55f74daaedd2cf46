// Elements whose time on the calendar is over, or never comes.

import type { Expression, TimedElement } from '../smil/document.ts';
import { fillOf, isUndated, wallclocksOf } from '../smil/elements.ts';
import { SKIPPED } from '../smil/nesting.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import type { WallClock } from '../timing/wall/wall-clock.ts';
import { END_OF_TIME_MS } from '../timing/zone.ts';
import { longestMs } from './lengths.ts';
import type { LocalTime } from './wording.ts';

/** Searching an `expr` for its next turn can be dear, and a playlist can have thousands. */
const MAX_EVALUATIONS = 20_000;
/** The result differs from screen to screen, or with what is stored. */
const READS_SCREEN = /smil-(player|cache)/;

export interface Obstacle {
  readonly code: 'never-plays' | 'expired';
  /** Follows "never plays: " or "has expired: ". */
  readonly cause: string;
}

export class Expiry {
  private readonly wall: WallClock;
  private readonly library: MediaFactsSource;
  private readonly local: LocalTime;

  constructor(wall: WallClock, library: MediaFactsSource, local: LocalTime) {
    this.wall = wall;
    this.library = library;
    this.local = local;
  }

  /**
   * Why the clock keeps an element from playing at any time from the start on. If its parent `mayBeJoined` in
   * progress, it can have been deferred or frozen before the start.
   */
  obstacleOf(element: TimedElement, mayBeJoined: boolean): Obstacle | undefined {
    const mayRemain = mayBeJoined && (element.priorityClass !== undefined || fillOf(element.timing) !== 'remove');
    return (mayRemain ? undefined : this.ofWindow(element)) ?? (element.expr && this.ofExpr(element.expr));
  }

  private ofWindow(element: TimedElement): Obstacle | undefined {
    const { wall, local } = this;
    const { begin, end, window, min } = element.timing;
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
      window ? Infinity : openedMs + longestMs(element, this.library),
    );
    return endedMs < 0 ? expired(endedMs) : undefined;
  }

  private ofExpr(expr: Expression): Obstacle | undefined {
    const { wall } = this;
    if (expr === SKIPPED || READS_SCREEN.test(expr.source) || wall.evaluations > MAX_EVALUATIONS) return undefined;
    const { holds, untilMs } = wall.exprResultAt(expr, 0);
    if (holds || (untilMs < Infinity && wall.nextExprChange(expr, true, 0) < Infinity)) return undefined;
    const namesDate = /\d{4}-?\d\d-?\d\d/.test(expr.source);
    return namesDate
      ? { code: 'expired', cause: 'its expr is false now, and stays so' }
      : { code: 'never-plays', cause: 'its expr is never true' };
  }
}
