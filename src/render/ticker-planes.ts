// Shows running tickers as CSS animations, which the browser moves without running any script.

import type { ScrollingContent } from '../media/medium.ts';
import { placeElement } from './plane-style.ts';
import type { ScrollState } from './quads.ts';

/** A ticker moves steadily as long as it stays this close to the browser's clock. */
const MAX_DRIFT_MS = 100;
/** It becomes a plane once it has moved steadily for this long. */
const STEADY_FOR_MS = 300;
/** The browser's animation clock is known only to a frame or two. */
const PRECISION_MS = 35;
/** Pieces are drawn this far ahead, which is three times the longest gap between two calls of `show`. */
const READY_AHEAD_MS = 1500;
const MAX_PIECES_AHEAD = 2;
/** How many pieces one CSS animation scrolls. In a much longer one, offsets would lose whole pixels of precision. */
const PIECES_PER_ANIMATION = 64;

interface TickerPlacement {
  /** The time at which the scroll position was computed, on the document's timeline. */
  readonly atMs: number;
  /** Undefined where it cannot be raised over the canvas. */
  readonly zIndex: number | undefined;
}

export class TickerPlanes {
  readonly #parent: HTMLElement;
  readonly #planes = new Map<ScrollingContent, TickerPlane>();
  /** For each ticker offered since `removeUnshown`: the state of its topmost copy, and whether a plane shows that. */
  readonly #offers = new Map<ScrollingContent, { readonly scroll: ScrollState; readonly isShown: boolean }>();

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  /** Shows a ticker as a plane if it can. Returns false if the canvas has to paint it. */
  show(scroll: ScrollState, placement: TickerPlacement): boolean {
    const { scrolling } = scroll;
    const earlier = this.#offers.get(scrolling);
    if (earlier) return earlier.scroll === scroll && earlier.isShown;
    const plane = this.#planes.get(scrolling) ?? new TickerPlane(this.#parent);
    const isShown = plane.follow(scroll, placement);
    this.#planes.set(scrolling, plane);
    this.#offers.set(scrolling, { scroll, isShown });
    return isShown;
  }

  removeUnshown(): void {
    for (const [scrolling, plane] of this.#planes) {
      if (this.#offers.has(scrolling)) continue;
      plane.stop();
      this.#planes.delete(scrolling);
    }
    this.#offers.clear();
  }
}

/** One CSS animation of the row of pieces. */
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
  /** Since when it has moved steadily, and when it would have been at position 0. */
  #pace: { readonly sinceMs: number; readonly originMs: number; readonly piecesPerMs: number } | undefined;
  #current: ScrollAnimation | undefined;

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
    if (!this.#isSteady(scroll, atMs) || zIndex === undefined || !isOnWholePixels || piecesAhead > MAX_PIECES_AHEAD) {
      this.stop();
      return false;
    }

    placeElement(this.#window, strip);
    this.#window.style.zIndex = String(zIndex);
    const { animation, firstIndex } = this.#animationFor(scroll, piecesAhead);
    const startMs = atMs - (position - firstIndex) / piecesPerMs;
    if (animation.startTime === null || Math.abs(Number(animation.startTime) - startMs) > PRECISION_MS) {
      animation.startTime = startMs;
    }
    this.#keepPieces(scroll.scrolling, Math.floor(position), Math.floor(position + piecesAhead) + 1, firstIndex);
    return true;
  }

  stop(): void {
    this.#current?.animation.cancel();
    this.#current = undefined;
    this.#window.remove();
    for (const index of this.#pieces.keys()) this.#dropPiece(index);
  }

  /** False while it is paused, eased or sought, and if its clock does not run in real time. */
  #isSteady({ position, piecesPerMs }: ScrollState, atMs: number): boolean {
    const originMs = atMs - position / piecesPerMs;
    const last = this.#pace;
    const isUnchanged = last?.piecesPerMs === piecesPerMs && Math.abs(last.originMs - originMs) < MAX_DRIFT_MS;
    // Once the animation runs, the origin is updated, since the two clocks may drift slowly apart.
    if (!isUnchanged || this.#current)
      this.#pace = { sinceMs: isUnchanged ? last.sinceMs : atMs, originMs, piecesPerMs };
    return isUnchanged && piecesPerMs > 0 && atMs - last.sinceMs >= STEADY_FOR_MS;
  }

  #animationFor({ strip, position, piecesPerMs }: ScrollState, piecesAhead: number): ScrollAnimation {
    const widthPx = strip.box.width / devicePixelRatio;
    const last = this.#current;
    if (last?.widthPx === widthPx && position + piecesAhead < last.firstIndex + PIECES_PER_ANIMATION) return last;

    this.stop();
    this.#parent.append(this.#window);
    const animation = this.#row.animate(
      { transform: ['none', `translateX(${-PIECES_PER_ANIMATION * widthPx}px)`] },
      {
        duration: PIECES_PER_ANIMATION / piecesPerMs,
        easing: `steps(${PIECES_PER_ANIMATION * strip.box.width})`,
        fill: 'both',
      },
    );
    this.#current = { animation, firstIndex: Math.floor(position), widthPx };
    return this.#current;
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
    // This frees its pixels now, without waiting for the garbage collector.
    if (canvas) canvas.width = 0;
    this.#pieces.delete(index);
  }
}
