import { type BackoffPolicy, backoffMs } from '../../shared/backoff.ts';
import { type CancelTimer, type Clock, sleep } from '../../shared/clock.ts';
import type { Log } from '../../shared/log.ts';
import { type LaunchOptions, launchBrowser } from '../browser-process.ts';
import type { DevTools } from '../devtools.ts';
import { throttled } from '../throttled-log.ts';
import { type DisplayCommands, DisplayPower } from './display.ts';
import { lockDown } from './lockdown.ts';
import { forwardPageLog } from './page-log.ts';
import { prepareProfile } from './profile.ts';
import { fillScreen } from './window.ts';

const RESTART_BACKOFF: BackoffPolicy = { firstMs: 500, longestMs: 30_000 };
/** A browser that has run for this long is not in a loop of crashes. */
const STABLE_MS = 60_000;
/** Reading the largest playlist on a small box takes a good part of this. */
const HUNG_MS = 30_000;
const BETWEEN_POLLS_MS = 100;
/** How long a window manager is given to make the window fullscreen. */
const WINDOW_MANAGER_MS = 300;

const KIOSK_ARGS = [
  '--kiosk',
  '--disable-features=Translate,MediaRouter,OverscrollHistoryNavigation,TouchpadOverscrollHistoryNavigation',
  '--disable-pinch',
];

const PAGE_STATES = ['loading', 'off', 'on'] as const;

/**
 * A script that gives the page's state: at once if it is not `known`, else at the next `blankchange` or in a second.
 * The page is polled, and not given a function to call, so that it cannot run the display's commands at will.
 */
const nextStateScript = (known: string) => `new Promise((resolve) => {
  const player = window.placard;
  const now = () => (player.status().state === 'loading' ? 'loading' : player.isBlank ? 'off' : 'on');
  const answer = () => (player.removeEventListener('blankchange', answer), resolve(now()));
  if (now() !== '${known}') return answer();
  player.addEventListener('blankchange', answer);
  setTimeout(answer, 1000);
})`;

export interface KioskOptions {
  readonly browser: LaunchOptions;
  readonly display: DisplayCommands;
  /** A page that has not answered for this long is restarted. */
  readonly hungMs?: number;
  readonly clock: Clock;
  readonly log: Log;
}

/** Keeps a browser showing the player until the signal aborts, and resolves once the browser has closed. */
export async function runKiosk(given: KioskOptions, stop: AbortSignal): Promise<void> {
  const { clock } = given;
  // One throttle serves every browser in turn, so that a loop of crashes cannot flood the journal either.
  const options = { ...given, log: throttled(given.log, clock) };
  const pageLog = throttled(given.log, clock);
  const display = new DisplayPower(options.display, clock, options.log);
  for (let failures = 1; !stop.aborted; failures++) {
    const startedMs = clock.monotonicMs();
    const cause = await runBrowser(options, { display, pageLog }, stop).catch((error: Error) => {
      if (!('code' in error)) options.log.error('Could not start the browser.', error);
      return `did not start: ${error.message}`;
    });
    if (stop.aborted) break;
    if (clock.monotonicMs() - startedMs > STABLE_MS) failures = 1;
    const waitMs = backoffMs(RESTART_BACKOFF, failures);
    options.log.warn(`Starting the browser again in ${waitMs / 1000} s, because it ${cause}`);
    await sleep(clock, waitMs, stop).catch(() => {});
  }
  await display.leaveOn();
}

/** Runs one browser until it ends, hangs or is stopped. Resolves with which of those it was, as a clause. */
async function runBrowser(
  { browser, clock, hungMs = HUNG_MS }: KioskOptions,
  { display, pageLog }: { readonly display: DisplayPower; readonly pageLog: Log },
  stop: AbortSignal,
): Promise<string> {
  await prepareProfile(browser.profile);
  const { devTools, ended, close } = launchBrowser({ ...browser, args: [...KIOSK_ARGS, ...browser.args] }, clock);
  const finished = new AbortController();
  let cancelWatchdog: CancelTimer | undefined;

  async function supervise(end: (cause: string) => void): Promise<void> {
    const restartWatchdog = () => {
      cancelWatchdog?.();
      cancelWatchdog = clock.after(hungMs, () => end(`has not answered for ${hungMs / 1000} s`));
    };
    restartWatchdog();
    const page = await lockDown(devTools, browser.url);
    forwardPageLog(devTools, page, pageLog);
    devTools.on('Inspector.targetCrashed', (_, from) => from === page.sessionId && end('lost the page in a crash'));
    devTools.send('Inspector.enable', {}, page.sessionId);

    let isFullscreen = false;
    for await (const state of pollPageState(devTools, page.sessionId, clock, finished.signal)) {
      restartWatchdog();
      if (!isFullscreen) {
        await sleep(clock, WINDOW_MANAGER_MS, finished.signal);
        isFullscreen = await fillScreen(devTools, page.sessionId).catch(() => false);
      }
      if (state !== 'loading') void display.switchTo(state);
    }
  }

  try {
    return await new Promise<string>((end, fail) => {
      if (stop.aborted) return end('was stopped');
      stop.addEventListener('abort', () => end('was stopped'), { signal: finished.signal });
      void ended.then(end);
      supervise(end).catch(fail);
    });
  } finally {
    finished.abort();
    cancelWatchdog?.();
    await close();
  }
}

/** Yields the page's state about once a second, and as soon as it changes. Throws when the signal aborts. */
async function* pollPageState(devTools: DevTools, sessionId: string, clock: Clock, signal: AbortSignal) {
  for (let known = ''; ; await sleep(clock, BETWEEN_POLLS_MS, signal)) {
    // There is no answer while the page reloads.
    const answer = await devTools.evaluate(nextStateScript(known), sessionId).catch(() => undefined);
    const state = PAGE_STATES.find((each) => each === answer);
    if (!state || signal.aborted) continue;
    known = state;
    yield state;
  }
}
