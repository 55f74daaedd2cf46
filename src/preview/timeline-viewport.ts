import { signal } from '@preact/signals';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../smil/values/clock.ts';
import type { ScreenClock } from './screen-clock.ts';

export const NARROWEST_MS = SECOND_MS;
export const WIDEST_MS = DAY_MS;
/** When the view follows the playhead, it puts that this share of its width from the left edge. */
const LEAD = 0.1;

export interface VisibleRange {
  readonly fromMs: number;
  readonly spanMs: number;
}

/** The range of time that the timeline shows. */
export class TimelineViewport {
  readonly view = signal<VisibleRange>({ fromMs: 0, spanMs: MINUTE_MS });
  readonly #screenClock: ScreenClock;

  constructor(screenClock: ScreenClock) {
    this.#screenClock = screenClock;
    let lastMs = 0;
    let lastJump = 0;
    // It follows a playhead that jumps or runs out of sight, but not one that the author has scrolled away from.
    screenClock.positionMs.subscribe((ms) => {
      const { spanMs } = this.view.peek();
      const hasJumped = screenClock.jumps.peek() !== lastJump;
      if (!this.#contains(ms) && (hasJumped || this.#contains(lastMs))) this.#show(ms - LEAD * spanMs, spanMs);
      [lastMs, lastJump] = [ms, screenClock.jumps.peek()];
    });
  }

  /** Scrolls by a share of the view's width. */
  pan(share: number): void {
    const { fromMs, spanMs } = this.view.peek();
    this.#show(fromMs + share * spanMs, spanMs);
  }

  /** A factor above 1 zooms in. `pivotMs` stays where it is: by default the playhead, if that is in sight. */
  zoom(factor: number, pivotMs?: number): void {
    const { fromMs, spanMs } = this.view.peek();
    const { nowMs } = this.#screenClock;
    const atMs = pivotMs ?? (this.#contains(nowMs) ? nowMs : fromMs + spanMs / 2);
    const nextMs = Math.min(WIDEST_MS, Math.max(NARROWEST_MS, spanMs / factor));
    this.#show(atMs - ((atMs - fromMs) * nextMs) / spanMs, nextMs);
  }

  #contains(ms: number): boolean {
    const { fromMs, spanMs } = this.view.peek();
    return fromMs <= ms && ms <= fromMs + spanMs;
  }

  #show(fromMs: number, spanMs: number): void {
    this.view.value = { fromMs: Math.max(0, fromMs), spanMs };
  }
}
