// The two gestures that open the service overlay: Ctrl+Alt+S, and a long press in a corner.

import type { CancelTimer, Clock } from '../../shared/clock.ts';
import { make } from './dom.ts';

const LONG_PRESS_MS = 3000;
/** The size of a corner, as a fraction of the screen's shorter side. */
const CORNER_FRACTION = 0.1;
const SMALLEST_CORNER_PX = 48;
const FRAME_CHECK_INTERVAL_MS = 1000;

export function onOpenGesture(clock: Clock, callback: () => void): void {
  const onKey = (event: KeyboardEvent) => {
    // Windows reports AltGr as Ctrl and Alt.
    if (event.code !== 'KeyS' || !event.ctrlKey || !event.altKey || event.getModifierState('AltGraph')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!event.repeat) callback();
  };
  addEventListener('keydown', onKey, { capture: true });

  let cancelPress: CancelTimer | undefined;
  const onPointer = (event: PointerEvent) => {
    if (event.type === 'pointermove' && isInCorner(event)) return;
    cancelPress?.();
    const isPress = event.type === 'pointerdown' && event.isPrimary && isInCorner(event);
    if (isPress) cancelPress = clock.after(LONG_PRESS_MS, callback);
  };
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const) {
    addEventListener(type, onPointer, { capture: true });
  }
  coverFramesInCorners(clock);
}

function isInCorner({ clientX: x, clientY: y }: PointerEvent): boolean {
  const side = Math.max(SMALLEST_CORNER_PX, Math.min(innerWidth, innerHeight) * CORNER_FRACTION);
  return Math.min(x, innerWidth - x) < side && Math.min(y, innerHeight - y) < side;
}

/** Touches on a web page never reach the player. So where one covers a corner, a small invisible pad is put over it. */
function coverFramesInCorners(clock: Clock): void {
  const corners = ['top left', 'top right', 'bottom left', 'bottom right'];
  const pads = corners.map((corner) => make('div', { className: `service-pad ${corner}`, hidden: true }));
  document.body.append(...pads);
  clock.every(FRAME_CHECK_INTERVAL_MS, () => {
    const hasFrames = document.querySelector('iframe') !== null;
    for (const pad of pads) {
      const x = pad.classList.contains('left') ? 1 : innerWidth - 2;
      const y = pad.classList.contains('top') ? 1 : innerHeight - 2;
      const under = hasFrames && document.elementsFromPoint(x, y).find((element) => element !== pad);
      pad.hidden = !(under instanceof HTMLIFrameElement);
    }
  });
}
