import type { Compositor } from '../render/compositor.ts';
import { type Hit, hitAt } from '../scene/hit.ts';
import { Emitter } from '../shared/emitter.ts';
import type { InputTarget } from './input-router.ts';

type PointerPosition = Pick<MouseEvent, 'clientX' | 'clientY'>;
type PointerCompositor = Pick<Compositor, 'pageParent' | 'screen' | 'layoutPointOf' | 'alphaAt'>;

const NO_HIT: Hit = { top: undefined, within: [] };

/** Turns touches and the mouse into SMIL's `activateEvent`, `inBoundsEvent` and `outOfBoundsEvent`. */
export class PointerInput {
  /** Emits the `order` of what was pressed, or undefined for nothing, before that is activated. */
  readonly presses = new Emitter<number | undefined>();
  readonly #compositor: PointerCompositor;
  readonly #target: InputTarget;
  /** Where the mouse or the first finger is, while it is over the picture. */
  #position: PointerPosition | undefined;
  /** The `order` of each medium and area under it. */
  #hovered: readonly number[] = [];

  constructor(compositor: PointerCompositor, target: InputTarget, signal: AbortSignal) {
    this.#compositor = compositor;
    this.#target = target;
    const on = (type: `pointer${'down' | 'move' | 'leave' | 'cancel'}`, listener: (event: PointerEvent) => void) =>
      compositor.pageParent.addEventListener(type, listener, { signal });
    // It acts on the press and not the click, so that the picture answers while the finger is still down.
    // Any finger may press, since the first may be a hand that rests on the glass. Only the first hovers.
    on('pointerdown', (event) => event.button === 0 && this.#press(event));
    on('pointermove', (event) => event.isPrimary && this.#moveTo(event));
    on('pointerleave', (event) => event.isPrimary && this.#moveTo(undefined));
    on('pointercancel', (event) => event.isPrimary && this.#moveTo(undefined));
  }

  /** Call this after each frame, since the picture may have moved beneath a pointer that is still. */
  update(): void {
    if (this.#position) this.#moveTo(this.#position);
  }

  #press(event: PointerEvent): void {
    const { top } = event.isPrimary ? this.#moveTo(event) : this.#hitAt(event);
    const order = (top?.area ?? top?.element)?.order;
    this.presses.emit(order);
    this.#target.send({ activate: order ?? null });
  }

  #hitAt(position: PointerPosition): Hit {
    const compositor = this.#compositor;
    const { timeline } = this.#target;
    const point = compositor.layoutPointOf(position);
    if (!timeline || !point) return NO_HIT;
    return hitAt(timeline, compositor.screen, point, (key, at) => compositor.alphaAt(key, at));
  }

  #moveTo(position: PointerPosition | undefined): Hit {
    const target = this.#target;
    const hit = position ? this.#hitAt(position) : NO_HIT;
    const top = hit.top && (hit.top.area ?? hit.top.element);
    this.#compositor.pageParent.style.cursor = top && target.timeline?.responds(top) ? 'pointer' : '';

    const before = this.#hovered;
    const now = [...hit.within, ...(hit.top?.area ? [hit.top.area] : [])].map(({ order }) => order);
    this.#position = position && { clientX: position.clientX, clientY: position.clientY };
    this.#hovered = now;
    for (const on of before) if (!now.includes(on)) target.send({ event: 'outOfBoundsEvent', on });
    for (const on of now) if (!before.includes(on)) target.send({ event: 'inBoundsEvent', on });
    return hit;
  }
}
