import type { Presentation } from '../playback/presentation.ts';
import type { Point } from '../scene/types.ts';
import type { Focus } from './focus.ts';

const DIRECTIONS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);
const BACK_KEYS = new Set(['Escape', 'Backspace', 'BrowserBack', 'GoBack']);

export interface KeyboardOptions {
  readonly container: HTMLElement;
  readonly focus: Focus;
  presentation(): Presentation | undefined;
  onKey(): void;
  /** Returns false where there is nowhere to go back to. */
  goBack(): boolean;
  readonly signal: AbortSignal;
}

/** A key goes to the playlist first. One that the playlist does not listen for moves the focus, or goes back. */
export function listenToKeys(options: KeyboardOptions): void {
  const { container, focus, presentation, onKey, goBack, signal } = options;

  function navigate({ key, shiftKey, repeat }: KeyboardEvent): boolean {
    const direction = DIRECTIONS.get(key);
    if (direction) return focus.move(direction);
    if (key === 'Tab') return focus.step(shiftKey ? -1 : 1);
    if (repeat) return false;
    return key === 'Enter' || key === ' ' ? focus.activate() : BACK_KEYS.has(key) && goBack();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const isOwn = container.contains(document.activeElement);
    const isUnclaimed = !document.activeElement || document.activeElement === document.body;
    if (event.defaultPrevented || !(isOwn || isUnclaimed)) return;
    onKey();
    // AltGr reads as Control and Alt, and types characters.
    if (event.metaKey || event.ctrlKey !== event.altKey) return;
    if (!event.repeat && presentation()?.input({ key: event.key })) event.preventDefault();
    // A player that is one part of a page leaves that page its Tab and its scrolling.
    else if ((isOwn || fillsWindow(container)) && navigate(event)) event.preventDefault();
  }

  document.addEventListener('keydown', onKeyDown, { signal });
}

function fillsWindow({ clientWidth, clientHeight }: HTMLElement): boolean {
  return clientWidth >= innerWidth - 1 && clientHeight >= innerHeight - 1;
}
