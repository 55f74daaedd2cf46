import { spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import type { Clock } from '../shared/clock.ts';
import { DevTools } from './devtools.ts';

const CLOSE_TIMEOUT_MS = 5000;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** No prompts, since nobody is there to answer them, and no requests of the browser's own. */
const UNATTENDED_ARGS = [
  '--remote-debugging-pipe',
  '--autoplay-policy=no-user-gesture-required',
  '--no-first-run',
  '--no-default-browser-check',
  '--noerrdialogs',
  '--hide-crash-restore-bubble',
  '--deny-permission-prompts',
  '--disable-search-engine-choice-screen',
  '--password-store=basic',
  '--use-mock-keychain',
  '--disable-sync',
  '--disable-background-networking',
  '--disable-component-update',
  // With the display off the page counts as hidden, and must still wake in time to switch it on.
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
];

export interface LaunchOptions {
  readonly executable: string;
  /** The folder of the browser's profile. */
  readonly profile: string;
  readonly url: string;
  readonly args: readonly string[];
}

export interface BrowserProcess {
  readonly devTools: DevTools;
  /** Resolves with how the browser ended, as a clause such as "exited with status 1". */
  readonly ended: Promise<string>;
  /** Asks the browser to close, so that it saves its profile, and kills it if it does not. */
  close(): Promise<void>;
}

/** Starts Chromium on a URL, with a DevTools connection to it. */
export function launchBrowser({ executable, profile, url, args }: LaunchOptions, clock: Clock): BrowserProcess {
  const child = spawn(executable, [...UNATTENDED_ARGS, `--user-data-dir=${profile}`, ...args, url], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    // In a process group of its own, Ctrl+C does not reach it before `close` does, and its children can be killed with it.
    detached: HAS_PROCESS_GROUPS,
  });
  const devTools = new DevTools(child.stdio[3] as Writable, child.stdio[4] as Readable);

  let stderrTail = '';
  child.stderr?.on('data', (chunk) => {
    stderrTail = (stderrTail + chunk).slice(-2000);
  });
  const ended = new Promise<string>((resolve) => {
    child.once('error', ({ message }) => resolve(`did not start: ${message}`));
    child.once('exit', (status, signal) => {
      const lastLines = status || signal !== 'SIGKILL' ? stderrTail.trim().split('\n').slice(-3).join('\n  ') : '';
      const how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
      resolve(lastLines ? `${how}. It said:\n  ${lastLines}` : how);
    });
  });

  function kill(): void {
    try {
      if (child.pid) process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }

  async function close(): Promise<void> {
    devTools.send('Browser.close');
    const cancelKill = clock.after(CLOSE_TIMEOUT_MS, kill);
    await ended;
    cancelKill();
    if (HAS_PROCESS_GROUPS) kill();
    for (const stream of child.stdio) stream?.destroy();
  }
  return { devTools, ended, close };
}
