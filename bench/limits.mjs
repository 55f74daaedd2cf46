// How long `placard check` takes to refuse a playlist that is past a limit, with a heap of 256 MB.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PAST_LIMITS } from '../test/smil/limits-cases.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

export default function run() {
  const folder = mkdtempSync(join(tmpdir(), 'placard-'));
  const file = join(folder, 'index.smil');

  for (const [name, limit, make] of PAST_LIMITS) {
    writeFileSync(file, make());
    const startedMs = performance.now();
    const { stdout } = spawnSync(process.execPath, ['--max-old-space-size=256', CLI, 'check', file]);
    const isRefused = stdout.includes(limit);
    console.log(
      `${name.padEnd(32)} ${Math.round(performance.now() - startedMs)} ms${isRefused ? '' : ', NOT REFUSED'}`,
    );
    if (!isRefused) process.exitCode = 1;
  }
  rmSync(folder, { recursive: true });
}
