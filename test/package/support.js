import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** As in a user's shell: without the checkout's programs, or what `npm test` says about the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

export async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

export function install(folder, what) {
  return run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--prefix', folder, what);
}

/** The address of `npx placard play`, which lasts for one test. */
export async function npxPlay(cwd) {
  // In a group of its own, since npx passes no signal on through its shell.
  const child = spawn('npx', ['--no', 'placard', 'play', '--port', '0'], { cwd, env, detached: true });
  const closed = once(child, 'close');
  onTestFinished(() => child.exitCode === null && process.kill(-child.pid) && closed);
  const [output] = await Promise.race([once(child.stdout, 'data'), closed]);
  const url = /http:\/\/\S+/.exec(output)?.[0];
  if (!url) throw new Error(`npx placard play did not start: ${child.stderr.read()}`);
  return url;
}
