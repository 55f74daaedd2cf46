// The systemd unit's command, with Xvfb where a box has its X server.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../docs/manual.js';
import { folderWith, smil } from '../fixtures/sites.js';
import { freePorts } from '../fleet/support/mosquitto.js';
import { findProgram } from '../support/programs.js';
import { findChromium, LAUNCH_ARGS } from './support/find-chromium.js';
import { COLORS } from './support/pixels.js';
import { findXvfb, framebuffer } from './support/xvfb.js';

const [xinit, xvfb] = [findProgram('xinit'), findXvfb()];

test.runIf(xinit && xvfb)("the unit's command fills the display, and leaves nothing running", async () => {
  const [port] = await freePorts(1);
  const home = folderWith({ 'my lobby/index.smil': smil('<brush color="red" dur="1h"/>') });
  const display = framebuffer(640, 360);
  const standIns = {
    '/usr/local/bin/placard': [process.execPath, join(ROOT, 'dist/cli/main.js')],
    $OPTIONS: ['--port', String(port), ...LAUNCH_ARGS.map((arg) => `--browser-arg=${arg}`)],
    '${PLAYLIST}': join(home, 'my lobby'),
    '/usr/bin/X': xvfb,
    // No other test has this port, and so none has this display.
    ':0': [`:${port}`, ...display.args],
    $X_OPTIONS: '-nocursor',
    vt7: [],
    '-keeptty': [],
  };
  const [, command] = /^ExecStart=\/usr\/bin\/xinit (.*)/m.exec(
    readFileSync(join(ROOT, 'deploy/placard.service'), 'utf8'),
  );
  const args = command.split(' ').flatMap((word) => standIns[word] ?? word);
  const child = spawn(xinit, args, { env: { PATH: process.env.PATH, HOME: home, CHROME_PATH: findChromium() } });
  child.stdout.resume();
  child.stderr.resume();
  // The kiosk and the X server write to the same pipes, which close only when all three have gone.
  const closed = once(child, 'close');
  onTestFinished(() => child.kill() && closed);

  await expect.poll(display.corners, { timeout: 60_000 }).toEqual([COLORS.red, COLORS.red]);
  child.kill();
  await closed;
  await expect(fetch(`http://127.0.0.1:${port}/`)).rejects.toThrow();
});
