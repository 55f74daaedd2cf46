// The browser's process and its profile.

import { spawn } from 'node:child_process';
import { mkdir, readFile, readlink, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { DevTools } from './devtools.ts';

const CLOSING_MS = 5000;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

const ARGS = [
  '--kiosk',
  '--remote-debugging-pipe',
  '--autoplay-policy=no-user-gesture-required',
  // Nobody is there to answer a prompt.
  '--no-first-run',
  '--no-default-browser-check',
  '--noerrdialogs',
  '--hide-crash-restore-bubble',
  '--deny-permission-prompts',
  '--disable-search-engine-choice-screen',
  '--disable-features=Translate,MediaRouter,OverscrollHistoryNavigation,TouchpadOverscrollHistoryNavigation',
  '--password-store=basic',
  '--use-mock-keychain',
  '--disable-pinch',
  '--disable-sync',
  '--disable-background-networking',
  '--disable-component-update',
  // With the display off the page counts as hidden, and must still wake in time to switch it on.
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
];

/** What no flag switches off. The first two stop the offer to restore pages after a power cut. */
const PREFERENCES = {
  profile: { exit_type: 'Normal', exited_cleanly: true, password_manager_leak_detection: false },
  translate: { enabled: false },
  autofill: { profile_enabled: false, credit_card_enabled: false },
  printing: { enabled: false },
  // A remembered window comes back a row lower than `fillScreen` put it.
  browser: { window_placement: undefined },
};

export interface Launch {
  readonly executable: string;
  readonly profile: string;
  readonly url: string;
  readonly args: readonly string[];
}

export interface Browser {
  readonly devTools: DevTools;
  /** Resolves with how it ended, as a clause. */
  readonly ended: Promise<string>;
  /** Lets it save its profile first, if it still can. */
  close(): Promise<void>;
}

export async function launch({ executable, profile, url, args }: Launch): Promise<Browser> {
  await prepareProfile(profile);
  const child = spawn(executable, [...ARGS, `--user-data-dir=${profile}`, ...args, url], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    // In a group of its own, Ctrl+C does not reach it before it is closed in order, and its helpers can be ended with it.
    detached: HAS_PROCESS_GROUPS,
  });
  const devTools = new DevTools(child.stdio[3] as Writable, child.stdio[4] as Readable);

  let lastWords = '';
  child.stderr?.on('data', (chunk) => {
    lastWords = (lastWords + chunk).slice(-2000);
  });
  const ended = new Promise<string>((resolve) => {
    child.once('error', ({ message }) => resolve(`did not start: ${message}`));
    child.once('exit', (status, signal) => {
      const words = status || signal !== 'SIGKILL' ? lastWords.trim().split('\n').slice(-3).join('\n  ') : '';
      resolve(
        `${signal ? `was ended by ${signal}` : `exited with status ${status}`}${words && `. It said:\n  ${words}`}`,
      );
    });
  });

  function kill(): void {
    try {
      if (child.pid) process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // Nothing of it is left.
    }
  }

  async function close(): Promise<void> {
    devTools.tell('Browser.close');
    const timer = setTimeout(kill, CLOSING_MS);
    await ended;
    clearTimeout(timer);
    if (HAS_PROCESS_GROUPS) kill();
    for (const stream of child.stdio) stream?.destroy();
  }
  return { devTools, ended, close };
}

export async function prepareProfile(profile: string): Promise<void> {
  await mkdir(join(profile, 'Default'), { recursive: true, mode: 0o700 });

  // After a power cut the lock is still there. Chrome clears it unless the machine has since had another name.
  const lock = join(profile, 'SingletonLock');
  const holder = await readlink(lock).catch(() => undefined);
  if (holder && holder.replace(/-\d+$/, '') !== hostname()) await rm(lock);

  const file = join(profile, 'Default', 'Preferences');
  const kept = await readFile(file, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  const groups = Object.entries(PREFERENCES).map(([name, values]) => [name, { ...kept?.[name], ...values }]);
  await writeFile(file, JSON.stringify({ ...kept, ...Object.fromEntries(groups), credentials_enable_service: false }));
}
