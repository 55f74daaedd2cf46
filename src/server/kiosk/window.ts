import type { DevTools } from '../devtools.ts';

interface WindowBounds {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/**
 * Makes the window cover its screen. `--kiosk` leaves that to the window manager, and many boxes run bare X without
 * one.
 */
export async function fillScreen(devTools: DevTools, sessionId: string): Promise<true> {
  const { windowId, bounds } = await devTools.call<{ windowId: number; bounds: WindowBounds }>(
    'Browser.getWindowForTarget',
    {},
    sessionId,
  );
  const expression = '({ left: screen.availLeft, top: screen.availTop, width: screen.width, height: screen.height })';
  const screen = await devTools.evaluate<WindowBounds>(expression, sessionId);
  if (bounds.width >= screen.width && bounds.height >= screen.height) return true;

  // Chrome takes a pixel off a window that is exactly as large as its screen. A row more on each side keeps it centred.
  const whole = { ...screen, top: screen.top - 1, height: screen.height + 2 };
  for (const step of [{ windowState: 'normal' }, whole, { windowState: 'fullscreen' }]) {
    await devTools.call('Browser.setWindowBounds', { windowId, bounds: step });
  }
  return true;
}
