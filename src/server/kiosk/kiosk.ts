import { setTimeout as delay } from 'node:timers/promises';
import { type Launch, launch } from './browser.ts';
import type { DevTools } from './devtools.ts';
import { Display, type DisplayCommands } from './display.ts';
import { guard } from './warden.ts';
import { fillScreen } from './window.ts';

const FIRST_RESTART_MS = 500;
const LONGEST_RESTART_MS = 30_000;
/** A browser that has lasted this long is not in a loop of crashes. */
const STEADY_MS = 60_000;
/** Reading the largest playlist on a small box takes a good part of this. */
const HUNG_MS = 30_000;
const BETWEEN_PULSES_MS = 100;

/** Answers at the next `blankchange` or in a second. Nothing is put into the page that it could call. */
const pulseAfter = (known: string) => `new Promise((resolve) => {
  const player = window.placard;
  const now = () => (player.status().state === 'loading' ? 'loading' : player.isBlank ? 'off' : 'on');
  const answer = () => (player.removeEventListener('blankchange', answer), resolve(now()));
  if (now() !== '${known}') return answer();
  player.addEventListener('blankchange', answer);
  setTimeout(answer, 1000);
})`;

export interface KioskOptions extends Launch {
  readonly display: DisplayCommands;
  readonly hungMs?: number;
  warn(message: string): void;
}

/** Keeps a browser showing the player until the signal aborts, and resolves once it has closed. */
export async function runKiosk(options: KioskOptions, stop: AbortSignal): Promise<void> {
  const display = new Display(options.display, options.warn);
  for (let waitMs = FIRST_RESTART_MS; !stop.aborted; waitMs = Math.min(waitMs * 2, LONGEST_RESTART_MS)) {
    const startedMs = performance.now();
    const cause = await runOnce(options, display, stop).catch(({ message }: Error) => `did not start: ${message}`);
    if (stop.aborted) break;
    if (performance.now() - startedMs > STEADY_MS) waitMs = FIRST_RESTART_MS;
    options.warn(`Starting the browser again in ${waitMs / 1000} s, because it ${cause}`);
    await delay(waitMs, undefined, { signal: stop }).catch(() => {});
  }
  await display.release();
}

/** Resolves with what ended it, as a clause. */
async function runOnce(options: KioskOptions, display: Display, stop: AbortSignal): Promise<string> {
  const { url, hungMs = HUNG_MS } = options;
  const { devTools, ended, close } = await launch(options);
  const over = new AbortController();
  let watchdog: NodeJS.Timeout | undefined;
  try {
    return await new Promise<string>((end) => {
      if (stop.aborted) return end('was stopped');
      stop.addEventListener('abort', () => end('was stopped'), { signal: over.signal });
      ended.then(end);
      watchdog = setTimeout(end, hungMs, `has not answered for ${hungMs / 1000} s`);

      guard(devTools, url).then(async (player) => {
        devTools.on(
          'Inspector.targetCrashed',
          (_, sessionId) => sessionId === player && end('lost the page in a crash'),
        );
        devTools.tell('Inspector.enable', {}, player);
        let isFilled = false;
        for await (const state of pulsesOf(devTools, player, over.signal)) {
          watchdog?.refresh();
          if (!isFilled) isFilled = await fillScreen(devTools, player).catch(() => false);
          if (state !== 'loading') display.switchTo(state);
        }
      });
    });
  } finally {
    over.abort();
    clearTimeout(watchdog);
    await close();
  }
}

async function* pulsesOf(devTools: DevTools, player: string, over: AbortSignal) {
  for (let known = ''; !over.aborted; await delay(BETWEEN_PULSES_MS)) {
    const params = { expression: pulseAfter(known), awaitPromise: true, returnByValue: true };
    // There is no answer while the page reloads.
    const reply = await devTools
      .ask<{ result: { value?: unknown } }>('Runtime.evaluate', params, player)
      .catch(() => {});
    const state = (['loading', 'off', 'on'] as const).find((each) => each === reply?.result.value);
    if (!state || over.aborted) continue;
    known = state;
    yield state;
  }
}
