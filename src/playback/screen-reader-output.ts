import { MEDIA_KINDS } from '../shared/media-kinds.ts';
import type { Presence } from '../timing/types.ts';

const OUT_OF_SIGHT = `position: absolute; left: 0; top: 0; width: 1px; height: 1px; overflow: hidden;
  clip-path: inset(50%); pointer-events: none`;

/** Tells assistive technology what is on the canvas, which it cannot see. */
export class ScreenReaderOutput {
  readonly #contents = document.createElement('div');
  readonly #announcement = document.createElement('div');
  /** Identifies what is listed, so that the list is rebuilt only when it changes. */
  #listedKey = '';

  constructor(parent: HTMLElement) {
    this.#announcement.ariaLive = 'polite';
    const hidden = document.createElement('div');
    hidden.style.cssText = OUT_OF_SIGHT;
    hidden.append(this.#contents, this.#announcement);
    parent.append(hidden);
  }

  /** Lists what has an `alt` or a `title`: by rising `readIndex`, and then the rest in the playlist's order. */
  describe(presences: readonly Presence[]): void {
    const described = presences.filter(({ element, display }) => element.description && display !== 'hide');
    const key = described.map(({ element }) => `${element.order} ${element.description?.alt}`).join();
    if (key === this.#listedKey) return;
    this.#listedKey = key;

    const rankOf = ({ element }: Presence) => element.description?.readIndex || Number.MAX_SAFE_INTEGER;
    const entries = described
      .sort((a, b) => rankOf(a) - rankOf(b))
      .flatMap(({ element: { description, kind } }) => {
        const name = description?.alt ?? description?.title;
        if (name === undefined) return [];
        const entry = Object.assign(document.createElement('div'), { ariaLabel: name, textContent: name });
        entry.role = MEDIA_KINDS[kind].isVisual && !MEDIA_KINDS[kind].isText ? 'img' : 'note';
        if (description?.alt && description.title) entry.title = description.title;
        return entry;
      });
    this.#contents.replaceChildren(...entries);
  }

  /** Has a name read aloud, when the focus reaches its element. */
  announce(name: string | undefined): void {
    this.#announcement.textContent = name ?? '';
  }
}
