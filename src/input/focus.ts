import type { Compositor } from '../render/compositor.ts';
import type { Point } from '../scene/types.ts';
import { Emitter } from '../shared/emitter.ts';
import { type FocusStop, focusStopsOf, nextInDirection, nextInTabOrder } from './focus-order.ts';
import type { InputTarget } from './input-router.ts';

type FocusCompositor = Pick<Compositor, 'screen' | 'showFocus'>;

/** Keeps track of which medium or area has the focus, shows a ring round it, and raises SMIL's focus events. */
export class KeyboardFocus {
  /** Emits what has taken the focus, or undefined when nothing has it any longer. */
  readonly moves = new Emitter<FocusStop | undefined>();
  readonly #compositor: FocusCompositor;
  readonly #target: InputTarget;
  /** The `order` of the element that has the focus. */
  #focusedOrder: number | undefined;
  #isRingShown = false;

  constructor(compositor: FocusCompositor, target: InputTarget) {
    this.#compositor = compositor;
    this.#target = target;
  }

  /** Moves as Tab or Shift+Tab does. Returns false if nothing can take the focus. */
  tab(step: 1 | -1): boolean {
    const { stops, focused } = this.#findStops();
    return this.#moveTo(nextInTabOrder(stops, focused, step));
  }

  /** Moves as an arrow key does. Returns false if nothing can take the focus. */
  move(direction: Point): boolean {
    const { stops, focused } = this.#findStops();
    return this.#moveTo(focused ? (nextInDirection(stops, focused, direction) ?? focused) : nextInTabOrder(stops));
  }

  /** Activates what has the focus. Returns false if nothing has it. */
  activate(): boolean {
    const { focused } = this.#findStops();
    if (focused) this.#target.send({ activate: focused.order });
    return focused !== undefined;
  }

  /** Moves to what was touched. There is no ring, since visitors know where their finger is. */
  followTouch(order: number | undefined): void {
    const touched = this.#findStops().stops.find((stop) => stop.order === order);
    this.#set(touched, false);
  }

  /** Call this after each frame. When what had the ring ends, the first stop gets it, or a remote control would be lost. */
  update(): void {
    if (this.#focusedOrder === undefined && !this.#isRingShown) return;
    const { stops, focused } = this.#findStops();
    this.#set(focused ?? (this.#isRingShown ? nextInTabOrder(stops) : undefined), this.#isRingShown);
  }

  clear(): void {
    this.#set(undefined, false);
  }

  #moveTo(stop: FocusStop | undefined): boolean {
    if (stop) this.#set(stop, true);
    return stop !== undefined;
  }

  #set(stop: FocusStop | undefined, isRingShown: boolean): void {
    const lastOrder = this.#focusedOrder;
    this.#focusedOrder = stop?.order;
    this.#isRingShown = isRingShown;
    this.#compositor.showFocus(isRingShown ? stop?.outline : undefined);
    if (lastOrder === stop?.order) return;
    this.moves.emit(stop);
    if (lastOrder !== undefined) this.#target.send({ event: 'focusOutEvent', on: lastOrder });
    if (stop) this.#target.send({ event: 'focusInEvent', on: stop.order });
  }

  #findStops(): { stops: FocusStop[]; focused: FocusStop | undefined } {
    const { timeline } = this.#target;
    if (!timeline) return { stops: [], focused: undefined };
    const stops = focusStopsOf(timeline, this.#compositor.screen);
    if (this.#focusedOrder === undefined) return { stops, focused: undefined };
    // After a change of language, the focus passes to the element that has taken the old one's place.
    const order = timeline.document.aliases.get(this.#focusedOrder) ?? this.#focusedOrder;
    return { stops, focused: stops.find((stop) => stop.order === order) };
  }
}
