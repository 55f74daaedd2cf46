// Keeps the screen awake, and blocks the browser's own menus, zoom and navigation. style.css blocks pinching and
// swiping.

import type { CancelTimer, Clock } from '../shared/clock.ts';

const CURSOR_REST_MS = 3000;
const WAKE_LOCK_RETRY_MS = 30_000;
const ZOOM_KEYS = ['+', '=', '-', '_', '0'];
/** A mouse's back and forward buttons. */
const HISTORY_BUTTONS = [3, 4];

export function guardPage(clock: Clock): void {
  block('contextmenu', isOutsideField);
  block('selectstart', isOutsideField);
  block('dragstart');
  // Safari's pinch.
  block('gesturestart');
  // A touchpad's pinch arrives as a wheel event with Ctrl.
  block<WheelEvent>('wheel', ({ ctrlKey }) => ctrlKey);
  block<MouseEvent>('mouseup', ({ button }) => HISTORY_BUTTONS.includes(button));
  block<KeyboardEvent>('keydown', (event) => isZoomKey(event) || isHistoryKey(event));
  hideRestingCursor(clock);
  keepAwake(clock);
}

function block<E extends Event>(type: string, applies: (event: E) => boolean = () => true): void {
  addEventListener(type, (event) => applies(event as E) && event.preventDefault(), { passive: false });
}

/** Selecting and pasting stay possible in the set-up page's field. */
function isOutsideField({ target }: Event): boolean {
  return !(target instanceof HTMLInputElement);
}

function isZoomKey({ key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return (ctrlKey || metaKey) && ZOOM_KEYS.includes(key);
}

function isHistoryKey({ key, altKey }: KeyboardEvent): boolean {
  return /^Browser(Back|Forward|Home)$/.test(key) || (altKey && /^(ArrowLeft|ArrowRight|Home)$/.test(key));
}

function hideRestingCursor(clock: Clock): void {
  const { classList } = document.documentElement;
  let cancelHiding: CancelTimer | undefined;
  const onMove = ({ pointerType }: PointerEvent) => {
    if (pointerType !== 'mouse') return;
    classList.add('pointing');
    cancelHiding?.();
    cancelHiding = clock.after(CURSOR_REST_MS, () => classList.remove('pointing'));
  };
  addEventListener('pointermove', onMove, { capture: true });
}

/**
 * Keeps asking for a wake lock. A browser takes it away from a hidden page or on a low battery, and some grant it only
 * after a touch.
 */
function keepAwake(clock: Clock): void {
  let isHeld = false;
  async function request(): Promise<void> {
    if (isHeld || document.hidden || !navigator.wakeLock) return;
    isHeld = true;
    try {
      const lock = await navigator.wakeLock.request('screen');
      await new Promise((resolve) => lock.addEventListener('release', resolve));
    } catch {
      // The next event or tick asks again.
    }
    isHeld = false;
  }
  document.addEventListener('visibilitychange', request);
  addEventListener('pointerup', request, { capture: true });
  clock.every(WAKE_LOCK_RETRY_MS, request);
  void request();
}
