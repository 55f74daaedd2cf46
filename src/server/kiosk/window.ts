import { setTimeout as delay } from 'node:timers/promises';
import type { DevTools } from './devtools.ts';

/** Time for a window manager to do it. */
const SETTLING_MS = 300;

interface Bounds {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Fullscreen is a request to the window manager, and many a box runs the browser on bare X, without one. */
export async function fillScreen(devTools: DevTools, player: string): Promise<true> {
  await delay(SETTLING_MS);
  const { windowId, bounds } = await devTools.ask<{ windowId: number; bounds: Bounds }>(
    'Browser.getWindowForTarget',
    {},
    player,
  );
  const expression = '({ left: screen.availLeft, top: screen.availTop, width: screen.width, height: screen.height })';
  const { result } = await devTools.ask<{ result: { value: Bounds } }>(
    'Runtime.evaluate',
    { expression, returnByValue: true },
    player,
  );
  const screen = result.value;
  if (bounds.width >= screen.width && bounds.height >= screen.height) return true;

  // Chrome takes a pixel off a window that is exactly as large as its screen. A row more on each side keeps it centred.
  const whole = { ...screen, top: screen.top - 1, height: screen.height + 2 };
  for (const step of [{ windowState: 'normal' }, whole, { windowState: 'fullscreen' }]) {
    await devTools.ask('Browser.setWindowBounds', { windowId, bounds: step });
  }
  return true;
}
