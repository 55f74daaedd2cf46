// `placard fleet` as an operator runs it. The benchmark uses it too.

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import Sqlite from 'better-sqlite3';

const CLI = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));
export const PASSWORD = 'open sesame';

export class Collector {
  url;
  log = '';
  #folder;
  #child;
  #exit;
  #cookie;

  constructor(folder) {
    this.#folder = folder;
  }

  get brokerUrl() {
    return this.url.replace('http', 'ws');
  }

  get pid() {
    return this.#child.pid;
  }

  /** A subcommand. Returns the lines that it prints. */
  async run(...args) {
    const all = [CLI, 'fleet', ...args, '--data', this.#folder];
    return (await promisify(execFile)(process.execPath, all, { maxBuffer: 2 ** 24 })).stdout.trim().split('\n');
  }

  /** On the same port each time, and signed in. */
  async start(...args) {
    const port = this.url ? new URL(this.url).port : '0';
    const env = { ...process.env, PLACARD_PASSWORD: PASSWORD };
    this.#child = spawn(process.execPath, [CLI, 'fleet', '--data', this.#folder, '--port', port, ...args], { env });
    this.#exit = once(this.#child, 'close');
    this.#child.stderr.on('data', (chunk) => {
      this.log += chunk;
    });
    const [output] = await Promise.race([once(this.#child.stdout, 'data'), this.#exit]);
    this.url = /http:\/\/\S+/.exec(output)?.[0];
    if (!this.url) throw new Error(`placard fleet did not start: ${this.log}`);
    this.#cookie = (await this.fetch('sign-in', { password: PASSWORD })).headers.get('Set-Cookie').split(';')[0];
    return this;
  }

  /** With a body, it is a POST. */
  fetch(path, body, headers = { Cookie: this.#cookie, Connection: 'close' }) {
    return fetch(`${this.url}api/${path}`, { headers, ...(body && { method: 'POST', body: JSON.stringify(body) }) });
  }

  async ask(path, body) {
    const response = await this.fetch(path, body);
    if (!response.ok) throw new Error(`${response.status}: ${await response.text()}`);
    return response.json();
  }

  screen(name) {
    return this.ask(`screen?screen=${name}`);
  }

  command(scope, command, more) {
    return this.ask('commands', { scope, command: { command, ...more } });
  }

  /** Opens its file from outside. */
  database() {
    return new Sqlite(join(this.#folder, 'fleet.sqlite'));
  }

  select(sql) {
    const database = this.database();
    try {
      return database.prepare(sql).all();
    } finally {
      database.close();
    }
  }

  async kill(signal = 'SIGKILL') {
    this.#child?.kill(signal);
    return this.#exit;
  }
}
