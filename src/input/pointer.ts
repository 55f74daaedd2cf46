import type { Presentation } from '../playback/presentation.ts';
import type { TimelineDriver } from '../playback/timeline-driver.ts';
import type { Compositor } from '../render/compositor.ts';
import { type Hit, hitAt } from '../scene/hit.ts';

type Place = Pick<MouseEvent, 'clientX' | 'clientY'>;

const NOTHING: Hit = { top: undefined, within: [] };

export interface PointerOptions {
  readonly stage: Compositor;
  /** The one that takes input now, if any does. */
  presentation(): Presentation<TimelineDriver> | undefined;
  /** With the `order` of what was touched, before that is activated. */
  onPress(order: number | undefined): void;
  readonly signal: AbortSignal;
}

/** Turns touches and the mouse into the profile's events. */
export class Pointer {
  readonly #options: PointerOptions;
  /** Of a mouse over the picture, or of a finger on it. */
  #place: Place | undefined;
  /** The `order` of each medium and area that it is within. */
  #within: readonly number[] = [];

  constructor(options: PointerOptions) {
    this.#options = options;
    const on = (type: `pointer${'down' | 'move' | 'leave' | 'cancel'}`, listener: (event: PointerEvent) => void) =>
      options.stage.pageParent.addEventListener(type, listener, { signal: options.signal });
    // At the press and not at the click, so that the picture answers while the finger is still down.
    // Any finger may press, since the first may be a hand that rests on the glass. Only the first hovers.
    on('pointerdown', (event) => event.button === 0 && this.#press(event));
    on('pointermove', (event) => event.isPrimary && this.#moveTo(event));
    on('pointerleave', (event) => event.isPrimary && this.#moveTo(undefined));
    on('pointercancel', (event) => event.isPrimary && this.#moveTo(undefined));
  }

  /** The picture may have moved beneath it. */
  update(): void {
    if (this.#place) this.#moveTo(this.#place);
  }

  #press(event: PointerEvent): void {
    const { top } = event.isPrimary ? this.#moveTo(event) : this.#hitAt(event);
    const order = (top?.area ?? top?.element)?.order;
    this.#options.onPress(order);
    this.#options.presentation()?.input({ activate: order ?? null });
  }

  #hitAt(place: Place): Hit {
    const { stage } = this.#options;
    const timeline = this.#options.presentation()?.playhead.timeline;
    const point = stage.layoutPointOf(place);
    return timeline && point ? hitAt(timeline, stage.screen, point, (key, at) => stage.alphaAt(key, at)) : NOTHING;
  }

  #moveTo(place: Place | undefined): Hit {
    const { stage } = this.#options;
    const presentation = this.#options.presentation();
    const timeline = presentation?.playhead.timeline;
    const hit = place ? this.#hitAt(place) : NOTHING;
    const touched = hit.top && (hit.top.area ?? hit.top.element);
    stage.pageParent.style.cursor = touched && timeline?.responds(touched) ? 'pointer' : '';

    const before = this.#within;
    const now = [...hit.within, ...(hit.top?.area ? [hit.top.area] : [])].map(({ order }) => order);
    this.#place = place && { clientX: place.clientX, clientY: place.clientY };
    this.#within = now;
    for (const on of before) if (!now.includes(on)) presentation?.input({ event: 'outOfBoundsEvent', on });
    for (const on of now) if (!before.includes(on)) presentation?.input({ event: 'inBoundsEvent', on });
    return hit;
  }
}
