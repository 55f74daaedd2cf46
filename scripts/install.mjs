// Installs the locked dependencies unless they are all there, so that any npm script works on a fresh clone.
// With --sqlite it also installs SQLite, which only the fleet and its tests need.

import { execSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** It can take minutes to compile. As a devDependency, every `npm install` and every git URL would wait for that. */
const SQLITE = 'better-sqlite3@12.11.1';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
// Within `npm install --global` or `npm pack --dry-run`, their flags are in the environment.
const npm = (command) => execSync(`npm ${command} --no-global --no-dry-run`, { stdio: ['ignore', 2, 2] });
const QUIETLY = '--include=dev --ignore-scripts --no-audit --no-fund';

function isInstalled([folder, { version, optional }]) {
  if (folder === '' || optional) return true;
  try {
    return readJson(`${folder}/package.json`).version === version;
  } catch {
    return false;
  }
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) npm(`ci ${QUIETLY}`);

// In a process of its own, so that this one holds no file open while it is rebuilt.
const loadsSqlite = () =>
  spawnSync(process.execPath, ['-e', 'new (require("better-sqlite3"))(":memory:")']).status === 0;
if (process.argv.includes('--sqlite') && !loadsSqlite()) {
  // Without --save-dev, npm passes over what the package lists as an optional peer.
  npm(`install ${SQLITE} --save-dev --no-save ${QUIETLY}`);
  npm('rebuild better-sqlite3');
}
