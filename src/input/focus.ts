import type { Presentation } from '../playback/presentation.ts';
import type { ScreenReaderOutput } from '../playback/screen-reader-output.ts';
import type { Compositor } from '../render/compositor.ts';
import { outlinesOf } from '../scene/focus.ts';
import type { Point } from '../scene/types.ts';
import { nextInDirection, nextInTabOrder, type Stop } from './focus-order.ts';

interface NamedStop extends Stop {
  readonly name: string | undefined;
}

/** Which medium or area the keyboard is on, and the ring that shows it. */
export class Focus {
  readonly #stage: Compositor;
  readonly #narrator: ScreenReaderOutput;
  readonly #presentation: () => Presentation | undefined;
  /** Its `order`. */
  #on: number | undefined;
  #isRingShown = false;

  constructor(stage: Compositor, narrator: ScreenReaderOutput, presentation: () => Presentation | undefined) {
    this.#stage = stage;
    this.#narrator = narrator;
    this.#presentation = presentation;
  }

  /** By Tab. Each of these three returns false where there was nothing to act on. */
  step(by: 1 | -1): boolean {
    const { stops, current } = this.#survey();
    return this.#goTo(nextInTabOrder(stops, current, by));
  }

  /** By an arrow key. */
  move(direction: Point): boolean {
    const { stops, current } = this.#survey();
    return this.#goTo(
      current ? (nextInDirection(stops, current, direction) ?? current) : nextInTabOrder(stops, undefined, 1),
    );
  }

  activate(): boolean {
    const { current } = this.#survey();
    if (current) this.#presentation()?.input({ activate: current.order });
    return current !== undefined;
  }

  /** A touch moves it too, but with no ring: the visitor knows where their finger is. */
  touch(order: number | undefined): void {
    this.#set(
      this.#survey().stops.find((stop) => stop.order === order),
      false,
    );
  }

  /** Follows the picture. When what had the ring goes, the first of what is there gets it, or a remote would be lost. */
  update(): void {
    if (this.#on === undefined && !this.#isRingShown) return;
    const { stops, current } = this.#survey();
    this.#set(current ?? (this.#isRingShown ? nextInTabOrder(stops, undefined, 1) : undefined), this.#isRingShown);
  }

  clear(): void {
    this.#set(undefined, false);
  }

  #goTo(stop: NamedStop | undefined): boolean {
    if (stop) this.#set(stop, true);
    return stop !== undefined;
  }

  #set(stop: NamedStop | undefined, isRingShown: boolean): void {
    const last = this.#on;
    this.#on = stop?.order;
    this.#isRingShown = isRingShown;
    this.#stage.showFocus(isRingShown ? stop?.outline : undefined);
    if (last === this.#on) return;
    this.#narrator.announce(stop?.name);
    if (last !== undefined) this.#presentation()?.input({ event: 'focusOutEvent', on: last });
    if (stop) this.#presentation()?.input({ event: 'focusInEvent', on: stop.order });
  }

  #survey(): { stops: NamedStop[]; current: NamedStop | undefined } {
    const timeline = this.#presentation()?.playhead.timeline;
    if (!timeline) return { stops: [], current: undefined };

    const stops = new Map<unknown, NamedStop>();
    for (const { element, area, outline, isCovered } of outlinesOf(timeline, this.#stage.screen)) {
      const own = area ?? element;
      const link = timeline.linkOf(own);
      const tabIndex = (area ? area.area?.tabIndex : element.tabIndex) ?? link?.tabIndex;
      const isStop = tabIndex === undefined ? timeline.isFocusable(own) : tabIndex >= 0;
      const name = area?.area?.alt ?? link?.alt ?? element.description?.alt ?? element.description?.title;
      // A button's picture and its label share one link, and are one stop.
      if (isStop && !isCovered && !stops.has(link ?? own))
        stops.set(link ?? own, { outline, tabIndex, order: own.order, name });
    }
    // After a change of language, another element stands where the focus was.
    const on = this.#on === undefined ? undefined : (timeline.document.aliases.get(this.#on) ?? this.#on);
    return { stops: [...stops.values()], current: [...stops.values()].find(({ order }) => order === on) };
  }
}
