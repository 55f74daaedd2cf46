import type { Clock } from '../../shared/clock.ts';
import { make } from './dom.ts';
import type { PinLock } from './pin-lock.ts';
import type { OverlayView } from './view.ts';

const MAX_LENGTH = 32;
const KEYS = [...'123456789', 'Backspace', '0', 'Enter'];
const LABELS: Readonly<Record<string, string>> = { Backspace: 'Delete', Enter: 'OK' };

/** The view that takes a PIN, by touch or from a keyboard. */
export function keypad(lock: PinLock, clock: Clock, onUnlocked: () => void): OverlayView {
  const dots = make('div', { className: 'dots' });
  const hint = make('p', { className: 'hint', role: 'status' });
  let typed = '';
  let wasWrong = false;

  function press(key: string): void {
    if (lock.pauseLeftMs(clock.monotonicMs()) > 0 || (key === 'Enter' && typed === '')) return;
    if (key === 'Enter' && lock.opensWith(typed, clock.monotonicMs())) return onUnlocked();
    wasWrong = key === 'Enter';
    if (wasWrong) typed = '';
    else if (key === 'Backspace') typed = typed.slice(0, -1);
    else typed = (typed + key).slice(0, MAX_LENGTH);
    refresh();
  }

  function refresh(): void {
    const seconds = Math.ceil(lock.pauseLeftMs(clock.monotonicMs()) / 1000);
    dots.replaceChildren(...Array.from(typed, () => make('span', {})));
    hint.classList.toggle('bad', wasWrong);
    if (seconds > 0) hint.textContent = `Too many tries. Wait ${seconds} s`;
    else hint.textContent = wasWrong ? 'Wrong PIN' : 'Enter the PIN';
  }

  const buttons = KEYS.map((key) =>
    make(
      'button',
      { className: key in LABELS ? key.toLowerCase() : '', onclick: () => press(key) },
      LABELS[key] ?? key,
    ),
  );
  return {
    element: make('div', { className: 'keypad' }, hint, dots, make('div', { className: 'keys' }, ...buttons)),
    refresh,
    onKey(event) {
      // Enter on a button that the Tab key has reached presses that button.
      if (event.key === 'Enter' && document.activeElement?.matches('button:focus-visible')) return;
      if (event.key.length > 1 && !(event.key in LABELS)) return;
      event.preventDefault();
      (document.activeElement as HTMLElement | null)?.closest('dialog')?.focus();
      press(event.key);
    },
  };
}
