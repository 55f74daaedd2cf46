// Tickers that the browser's compositor moves, so that no script runs for their frames.

import type { ScrollingContent } from '../media/medium.ts';
import { placeElement } from './plane-style.ts';
import type { ScrollState } from './quads.ts';

/** A ticker is left to the compositor once it has kept to the compositor's clock this closely for this long. */
const ASTRAY_MS = 100;
const TRIAL_MS = 300;
/** The compositor's clock is only known to a frame or two. */
const PRECISION_MS = 35;
/** A presentation looks at its picture three times as often. */
const READY_AHEAD_MS = 1500;
const MAX_PIECES_AHEAD = 2;
/** Of one animation. Far longer, and its offsets would lose whole pixels. */
const RUN_PIECES = 64;

interface TickerPlacement {
  /** When the scroll was where it says, on the document's timeline. */
  readonly atMs: number;
  /** Undefined where it cannot be raised over the canvas. */
  readonly zIndex: number | undefined;
}

export class TickerPlanes {
  readonly #parent: HTMLElement;
  readonly #tickers = new Map<ScrollingContent, TickerPlane>();
  /** Since `dropUntaken`: for each scrolling, its topmost scroll and whether a reel shows that. */
  readonly #offers = new Map<ScrollingContent, { readonly scroll: ScrollState; readonly isTaken: boolean }>();

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  /** False if the canvas has to paint it. */
  take(scroll: ScrollState, placement: TickerPlacement): boolean {
    const { scrolling } = scroll;
    const earlier = this.#offers.get(scrolling);
    if (earlier) return earlier.scroll === scroll && earlier.isTaken;
    const plane = this.#tickers.get(scrolling) ?? new TickerPlane(this.#parent);
    const isTaken = plane.follow(scroll, placement);
    this.#tickers.set(scrolling, plane);
    this.#offers.set(scrolling, { scroll, isTaken });
    return isTaken;
  }

  dropUntaken(): void {
    for (const [scrolling, plane] of this.#tickers) {
      if (this.#offers.has(scrolling)) continue;
      plane.stop();
      this.#tickers.delete(scrolling);
    }
    this.#offers.clear();
  }
}

/** One animation of the row of pieces. */
interface ScrollAnimation {
  readonly animation: Animation;
  readonly firstIndex: number;
  readonly widthPx: number;
}

class TickerPlane {
  readonly #parent: HTMLElement;
  readonly #window = document.createElement('div');
  readonly #row = document.createElement('div');
  readonly #pieces = new Map<number, HTMLCanvasElement>();
  /** Since when it has kept pace, and when it would have been at position 0. */
  #pace: { readonly sinceMs: number; readonly originMs: number; readonly piecesPerMs: number } | undefined;
  #run: ScrollAnimation | undefined;

  constructor(parent: HTMLElement) {
    this.#parent = parent;
    this.#window.style.overflow = 'clip';
    this.#row.style.cssText = 'position: absolute; inset: 0';
    this.#window.append(this.#row);
  }

  follow(scroll: ScrollState, { atMs, zIndex }: TickerPlacement): boolean {
    const { strip, position, piecesPerMs } = scroll;
    const piecesAhead = piecesPerMs * READY_AHEAD_MS;
    const isOnWholePixels = Object.values(strip.box).every(Number.isInteger);
    if (!this.#keepsPace(scroll, atMs) || zIndex === undefined || !isOnWholePixels || piecesAhead > MAX_PIECES_AHEAD) {
      this.stop();
      return false;
    }

    placeElement(this.#window, strip);
    this.#window.style.zIndex = String(zIndex);
    const { animation, firstIndex } = this.#runFor(scroll, piecesAhead);
    const startMs = atMs - (position - firstIndex) / piecesPerMs;
    if (animation.startTime === null || Math.abs(Number(animation.startTime) - startMs) > PRECISION_MS) {
      animation.startTime = startMs;
    }
    this.#keepPieces(scroll.scrolling, Math.floor(position), Math.floor(position + piecesAhead) + 1, firstIndex);
    return true;
  }

  stop(): void {
    this.#run?.animation.cancel();
    this.#run = undefined;
    this.#window.remove();
    for (const index of this.#pieces.keys()) this.#dropPiece(index);
  }

  /** A ticker that is paused, eased or sought does not, nor one whose clock is not the real one. */
  #keepsPace({ position, piecesPerMs }: ScrollState, atMs: number): boolean {
    const originMs = atMs - position / piecesPerMs;
    const last = this.#pace;
    const holds = last?.piecesPerMs === piecesPerMs && Math.abs(last.originMs - originMs) < ASTRAY_MS;
    // Once it runs, it may drift as two clocks do.
    if (!holds || this.#run) this.#pace = { sinceMs: holds ? last.sinceMs : atMs, originMs, piecesPerMs };
    return holds && piecesPerMs > 0 && atMs - last.sinceMs >= TRIAL_MS;
  }

  #runFor({ strip, position, piecesPerMs }: ScrollState, piecesAhead: number): ScrollAnimation {
    const widthPx = strip.box.width / devicePixelRatio;
    const last = this.#run;
    if (last?.widthPx === widthPx && position + piecesAhead < last.firstIndex + RUN_PIECES) return last;

    this.stop();
    this.#parent.append(this.#window);
    const animation = this.#row.animate(
      { transform: ['none', `translateX(${-RUN_PIECES * widthPx}px)`] },
      { duration: RUN_PIECES / piecesPerMs, easing: `steps(${RUN_PIECES * strip.box.width})`, fill: 'both' },
    );
    this.#run = { animation, firstIndex: Math.floor(position), widthPx };
    return this.#run;
  }

  #keepPieces(scrolling: ScrollingContent, fromIndex: number, toIndex: number, firstIndex: number): void {
    for (const index of this.#pieces.keys()) if (index < fromIndex - 1) this.#dropPiece(index);
    for (let index = fromIndex; index <= toIndex; index++) {
      const source = this.#pieces.has(index) ? undefined : scrolling.pieceAt(index).source;
      if (!(source instanceof ImageBitmap)) continue;
      const canvas = Object.assign(document.createElement('canvas'), { width: source.width, height: source.height });
      canvas.style.cssText = `position: absolute; left: ${(index - firstIndex) * 100}%; width: 100%; height: 100%`;
      canvas.getContext('2d')?.drawImage(source, 0, 0);
      this.#row.append(canvas);
      this.#pieces.set(index, canvas);
    }
  }

  #dropPiece(index: number): void {
    const canvas = this.#pieces.get(index);
    canvas?.remove();
    // Or its pixels would wait for the garbage collector.
    if (canvas) canvas.width = 0;
    this.#pieces.delete(index);
  }
}
