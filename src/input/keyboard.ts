import type { Point } from '../scene/types.ts';
import type { KeyboardFocus } from './focus.ts';
import type { IdleTimer } from './idle-timer.ts';
import type { InputTarget } from './input-router.ts';
import type { LinkFollower } from './link-follower.ts';

const DIRECTIONS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);
const BACK_KEYS = new Set(['Escape', 'Backspace', 'BrowserBack', 'GoBack']);

export interface KeyboardOptions {
  readonly target: InputTarget;
  readonly focus: Pick<KeyboardFocus, 'tab' | 'move' | 'activate'>;
  readonly links: Pick<LinkFollower, 'goBack'>;
  readonly idleTimer: Pick<IdleTimer, 'noteActivity'>;
  readonly signal: AbortSignal;
}

/** Gives each key to the playlist. A key that the playlist does not listen for may move the focus, or go back. */
export function listenToKeys(container: HTMLElement, options: KeyboardOptions): void {
  const { target, focus, links, idleTimer, signal } = options;

  /** Returns whether the key did anything. */
  function navigate({ key, shiftKey, repeat }: KeyboardEvent): boolean {
    const direction = DIRECTIONS.get(key);
    if (direction) return focus.move(direction);
    if (key === 'Tab') return focus.tab(shiftKey ? -1 : 1);
    if (repeat) return false;
    return key === 'Enter' || key === ' ' ? focus.activate() : BACK_KEYS.has(key) && links.goBack();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const hasFocus = container.contains(document.activeElement);
    const isNothingFocused = !document.activeElement || document.activeElement === document.body;
    if (event.defaultPrevented || !(hasFocus || isNothingFocused)) return;
    idleTimer.noteActivity();
    // Shortcuts are left to the browser. Control with Alt is not one: it is how AltGr types characters.
    if (event.metaKey || event.ctrlKey !== event.altKey) return;
    if (!event.repeat && target.send({ key: event.key })) event.preventDefault();
    // A player that is only one part of a page leaves Tab and the arrow keys to that page.
    else if ((hasFocus || fillsWindow(container)) && navigate(event)) event.preventDefault();
  }

  document.addEventListener('keydown', onKeyDown, { signal });
}

function fillsWindow({ clientWidth, clientHeight }: HTMLElement): boolean {
  return clientWidth >= innerWidth - 1 && clientHeight >= innerHeight - 1;
}
