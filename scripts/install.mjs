// Installs the locked dependencies unless they are all there, so that any npm script works on a fresh clone.
// Only the fleet needs SQLite, which can take minutes to compile, so that is made ready only with --sqlite.

import { execSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
// Within `npm install --global` or `npm pack --dry-run`, their flags are in the environment.
const npm = (command) => execSync(`npm ${command} --no-global --no-dry-run`, { stdio: ['ignore', 2, 2] });

function isInstalled([folder, { version, optional }]) {
  if (folder === '' || optional) return true;
  try {
    return readJson(`${folder}/package.json`).version === version;
  } catch {
    return false;
  }
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund');
}

// In a process of its own, which holds no file open while it is rebuilt.
const loadsSqlite = () =>
  spawnSync(process.execPath, ['-e', 'new (require("better-sqlite3"))(":memory:")']).status === 0;
if (process.argv.includes('--sqlite') && !loadsSqlite()) npm('rebuild better-sqlite3');
