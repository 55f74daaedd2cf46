// An X display without a screen, whose pixels a test can read.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folderWith } from '../../fixtures/sites.js';

const isInstalled = () => !spawnSync('Xvfb', ['-help']).error;

/** Installs it where that needs nobody's password. */
export function hasXvfb() {
  if (!isInstalled() && process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
    execFileSync('apt-get', ['update'], options);
    execFileSync('apt-get', ['install', '--yes', '--no-install-recommends', 'xvfb'], options);
  }
  return isInstalled();
}

export async function startDisplay(width, height) {
  const folder = folderWith();
  const args = [
    '-displayfd',
    '1',
    '-nolisten',
    'tcp',
    '-nocursor',
    '-fbdir',
    folder,
    '-screen',
    '0',
    `${width}x${height}x24`,
  ];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const exit = once(server, 'exit');
  onTestFinished(() => server.kill() && exit);
  const [number] = await once(server.stdout, 'data');

  /** The file is in the XWD format, which ends with rows of blue, green, red and a spare byte. */
  function corners() {
    const pixels = readFileSync(join(folder, 'Xvfb_screen0')).subarray(-width * height * 4);
    const at = (x, y) => [...pixels.subarray((y * width + x) * 4).subarray(0, 3)].reverse();
    return [at(0, 0), at(width - 1, height - 1)];
  }
  return { name: `:${String(number).trim()}`, corners };
}
