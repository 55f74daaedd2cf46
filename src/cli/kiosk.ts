// The flags of `play --kiosk`, and what is checked before its browser starts.

import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { locateChromium, NO_BROWSER } from '../server/chromium.ts';
import { runKiosk } from '../server/kiosk/kiosk.ts';
import { prepareProfile } from '../server/kiosk/profile.ts';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { CliError, causeOf } from './errors.ts';
import { repeated } from './options.ts';
import { stateFolder } from './state-folder.ts';

export interface KioskFlags {
  readonly kiosk?: boolean;
  readonly profile?: string;
  readonly browserArg?: string[];
  readonly displayOff?: string;
  readonly displayOn?: string;
  readonly port: number;
}

export function withKioskOptions(command: Command): Command {
  const ofKiosk = (flags: string, description: string) => new Option(flags, description).implies({ kiosk: true });
  return command
    .optionsGroup('Kiosk mode:')
    .option('--kiosk', 'show the player fullscreen in Chrome or Chromium, and keep it running')
    .addOption(ofKiosk('--profile <folder>', "the browser's profile, which holds what plays offline"))
    .addOption(
      ofKiosk('--browser-arg <arg>', 'one more argument for the browser; may be repeated').argParser(repeated(String)),
    )
    .addOption(ofKiosk('--display-off <command>', 'a shell command to run when adapi:blankScreen begins'))
    .addOption(ofKiosk('--display-on <command>', 'a shell command to run when it ends'));
}

/**
 * Checks the flags and finds a browser. The function that it returns shows a URL until this process is told to stop.
 */
export async function openKiosk(flags: KioskFlags, clock: Clock, log: Log): Promise<(url: string) => Promise<void>> {
  const { displayOff: off, displayOn: on, browserArg = [] } = flags;
  if (off && !on) throw new CliError('--display-off needs --display-on, or the display would stay off.', 2);

  const executable = locateChromium();
  if (!executable) throw new CliError(NO_BROWSER, 1);

  const profile = resolve(flags.profile ?? defaultProfile(flags.port));
  await prepareProfile(profile).catch((error) => {
    throw new CliError(`Cannot keep the browser's profile in ${profile}: ${causeOf(error)}.`, 2);
  });

  const isRoot = process.getuid?.() === 0;
  if (isRoot) log.warn('As root, the browser runs without its sandbox. An ordinary user is safer.');
  // Without --test-type, a warning bar about --no-sandbox stays on the screen.
  const args = [...(isRoot ? ['--no-sandbox', '--test-type'] : []), ...browserArg];

  return (url) => {
    const stop = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop.abort());
    return runKiosk({ browser: { executable, profile, url, args }, display: { off, on }, clock, log }, stop.signal);
  };
}

/** One for each port, since two browsers cannot share a profile. */
function defaultProfile(port: number): string {
  return stateFolder(`kiosk-${port}`);
}
