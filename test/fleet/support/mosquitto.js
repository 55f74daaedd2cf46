// Debian's Mosquitto on loopback, with the files that `placard fleet mosquitto` writes. The benchmark uses it too.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../support/programs.js';

export const findMosquitto = () => findProgram('mosquitto');

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export class Mosquitto {
  #folder;
  #ports;
  #child;
  #exit;

  /** `folder` is where `placard fleet mosquitto` has written. */
  constructor(folder) {
    this.#folder = folder;
  }

  get url() {
    return `mqtt://127.0.0.1:${this.#ports[0]}`;
  }

  get webSocketUrl() {
    return `ws://127.0.0.1:${this.#ports[1]}/`;
  }

  get pid() {
    return this.#child.pid;
  }

  /** On the same ports each time. */
  async start() {
    this.#ports ??= await freePorts(2);
    const file = join(this.#folder, 'listeners');
    const lines = [
      `user ${userInfo().username}`,
      `include_dir ${this.#folder}`,
      'connection_messages false',
      `listener ${this.#ports[0]} 127.0.0.1`,
      'use_username_as_clientid true',
      `listener ${this.#ports[1]} 127.0.0.1`,
      'use_username_as_clientid true',
      'protocol websockets',
      'socket_domain ipv4',
    ];
    writeFileSync(file, `${lines.join('\n')}\n`);
    this.#child = spawn(findMosquitto(), ['-c', file], { stdio: ['ignore', 'ignore', 'pipe'] });
    this.#exit = once(this.#child, 'close');
    await new Promise((resolve, reject) => {
      let log = '';
      this.#child.stderr.on('data', (chunk) => {
        log = (log + chunk).slice(-4000);
        if (/ running/.test(log)) resolve();
      });
      this.#exit.then(() => reject(new Error(`Mosquitto did not start: ${log}`)));
    });
    return this;
  }

  async kill() {
    this.#child?.kill('SIGKILL');
    await this.#exit;
  }
}
