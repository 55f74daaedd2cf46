import type { Expression, ScheduleWindow } from '../../smil/document.ts';
import type { MediaFactsSource, TimelineOptions } from '../types.ts';
import { WallClock } from './wall-clock.ts';

/** A wall clock for these options, which remembers their `earlierStarts`. */
export function wallClockOf(options: TimelineOptions, mediaFacts: MediaFactsSource, dayStartMs?: number): WallClock {
  const last = options.earlierStarts?.at(-1);
  if (!last) return new WallClock(options, mediaFacts, dayStartMs);
  const before = { ...options, startEpochMs: last.startEpochMs, earlierStarts: options.earlierStarts?.slice(0, -1) };
  const earlier = { wall: wallClockOf(before, mediaFacts, dayStartMs), untilMs: Math.round(last.untilMs) };
  return new AdjustedWallClock(options, mediaFacts, dayStartMs, earlier);
}

/**
 * A wall clock that was set while the document played. What a loop chose before that, and when it last started afresh,
 * still go by the clock as it was then, so that a replay comes to the same place.
 */
class AdjustedWallClock extends WallClock {
  private readonly earlier: WallClock;
  private readonly setAtMs: number;

  constructor(
    options: TimelineOptions,
    mediaFacts: MediaFactsSource,
    dayStartMs: number | undefined,
    earlier: { readonly wall: WallClock; readonly untilMs: number },
  ) {
    super(options, mediaFacts, dayStartMs);
    this.earlier = earlier.wall;
    this.setAtMs = earlier.untilMs;
  }

  override windowAt(window: ScheduleWindow, ms: number, documentBeginMs: number): ReturnType<WallClock['windowAt']> {
    const { setAtMs } = this;
    if (ms >= setAtMs) return super.windowAt(window, ms, documentBeginMs);
    const then = this.earlier.windowAt(window, ms, documentBeginMs);
    if (then.untilMs <= setAtMs) return then;
    const since = super.windowAt(window, setAtMs, documentBeginMs);
    return since.isOpen === then.isOpen ? since : { ...then, untilMs: setAtMs };
  }

  override exprResultAt(expr: Expression, ms: number): ReturnType<WallClock['exprResultAt']> {
    if (ms >= this.setAtMs) return super.exprResultAt(expr, ms);
    const then = this.earlier.exprResultAt(expr, ms);
    return { ...then, untilMs: Math.min(then.untilMs, this.setAtMs) };
  }

  /** The day in which the clock was set began by the old clock, and ends by the new. */
  override dayAround(ms: number): ReturnType<WallClock['dayAround']> {
    const { earlier, setAtMs } = this;
    const day = ms < setAtMs ? earlier.dayAround(ms) : super.dayAround(ms);
    if (ms < setAtMs ? day.endMs <= setAtMs : day.beginMs > setAtMs) return day;
    return { beginMs: earlier.dayAround(setAtMs).beginMs, endMs: super.dayAround(setAtMs).endMs };
  }

  override clearExprCache(): void {
    super.clearExprCache();
    this.earlier.clearExprCache();
  }
}
