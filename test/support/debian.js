import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of a program from PATH, else of one that is installed now, if that can be done. */
export function findProgram(name, debianPackage = name) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin'];
  const installed = () => folders.map((folder) => join(folder, name)).find(existsSync);
  if (!installed()) installFromDebian(debianPackage);
  return installed();
}

/** Installs a package where that needs nobody's password, and elsewhere does nothing. */
export function installFromDebian(name) {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return;
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  // Another test may be installing something just now.
  execFileSync('flock', ['/var/lock/placard-tests', 'sh', '-c', INSTALL, name], options);
}

const INSTALL = 'apt-get update && apt-get install --yes --no-install-recommends "$0"';
