// An X display without a screen, whose pixels a test can read.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folderWith } from '../../fixtures/sites.js';
import { findProgram } from '../../support/programs.js';

export const findXvfb = () => findProgram('Xvfb');

/** `args` make Xvfb draw into a file, of which `corners` reads the first and last pixels. */
export function framebuffer(width, height) {
  const folder = folderWith();

  /** The file is in the XWD format, which ends with rows of blue, green, red and a spare byte. */
  function corners() {
    const pixels = readFileSync(join(folder, 'Xvfb_screen0')).subarray(-width * height * 4);
    const at = (x, y) => [...pixels.subarray((y * width + x) * 4).subarray(0, 3)].reverse();
    return [at(0, 0), at(width - 1, height - 1)];
  }
  return { args: ['-nocursor', '-fbdir', folder, '-screen', '0', `${width}x${height}x24`], corners };
}

export async function startDisplay(width, height) {
  const { args, corners } = framebuffer(width, height);
  const server = spawn(findXvfb(), ['-displayfd', '1', '-nolisten', 'tcp', ...args], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exit = once(server, 'exit');
  onTestFinished(() => server.kill() && exit);
  const [number] = await once(server.stdout, 'data');
  return { name: `:${String(number).trim()}`, corners };
}
