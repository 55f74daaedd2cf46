// Simulated screens: each is a WebSocket of its own that says what a real one says, as often.

import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import pLimit from 'p-limit';
import { playWith, statusWith } from '../test/fleet/support/samples.js';
import { connect } from './support/lean-mqtt.mjs';

export const REPORT_EVERY_MS = 30_000;
const PLAYS_IN_A_REPORT = 3;
const REPORTS_FOR_A_PICTURE = 10;
const CONNECTING_AT_ONCE = 100;
const ITEMS = 20;
/** A small JPEG, padded to the size of a thumbnail. */
const PICTURE = Buffer.concat([readFileSync(new URL('../test/fixtures/halves.jpg', import.meta.url))], 10_000);

export class Screens {
  playsMade = 0;
  playsAcknowledged = 0;
  connectionsLost = 0;
  /** When each screen had it, by the command's id. */
  commandsHeardAtMs = new Map();
  isPlaying = true;
  #clients = [];
  #timers = [];

  async connect(brokerUrl, keys) {
    await pLimit(CONNECTING_AT_ONCE).map(keys, (key, index) => this.#connectOne(brokerUrl, key, index, keys.length));
  }

  stop() {
    for (const timer of this.#timers) clearTimeout(timer);
    for (const client of this.#clients) client.end();
  }

  async #connectOne(brokerUrl, key, index, count) {
    const [name, password] = key.split(':');
    const [own, group] = [`placard/${name}`, `placard/${name.split('/')[0]}`];
    let waiting = [];
    const onMessage = (topic, payload) => {
      if (topic.endsWith('/receipts')) {
        const { ids } = JSON.parse(payload);
        const left = waiting.filter(({ id }) => !ids.includes(id));
        this.playsAcknowledged += waiting.length - left.length;
        waiting = left;
      } else if (topic.endsWith('/commands')) {
        const { id, command } = JSON.parse(payload);
        if (!this.commandsHeardAtMs.has(id)) this.commandsHeardAtMs.set(id, []);
        this.commandsHeardAtMs.get(id).push(performance.now());
        // Afterwards, since one screen's answer does not keep a real one from hearing.
        setImmediate(() => client.publish(`${own}/results`, JSON.stringify({ id, command, error: null })));
      }
    };
    const commands = ['placard', group, own].map((scope) => `${scope}/commands`);
    const client = await connect(brokerUrl, {
      name,
      password,
      will: { topic: `${own}/presence`, payload: 'offline' },
      filters: [...commands, `${own}/receipts`, `${group}/+/presence`, `${group}/+/peers/+`],
      onMessage,
      onLost: () => this.connectionsLost++,
    });
    this.#clients.push(client);

    const faults = index % 50 === 0 ? [{ code: 'media/missing', message: 'soup.png cannot be had: 404' }] : [];
    const sendStatus = () => client.publish(`${own}/status`, JSON.stringify(statusWith({ faults })), { retain: true });
    client.publish(`${own}/presence`, 'online', { retain: true });
    sendStatus();

    const idPrefix = randomBytes(16).toString('base64url');
    const report = (round) => {
      this.#timers[index] = setTimeout(report, REPORT_EVERY_MS, round + 1);
      for (let play = 0; this.isPlaying && play < PLAYS_IN_A_REPORT; play++) {
        const src = `media/spot-${this.playsMade % ITEMS}.mp4`;
        waiting.push(playWith({ id: `${idPrefix}-${this.playsMade++}`, src, beganAtMs: Date.now() }));
      }
      sendStatus();
      if (waiting.length > 0)
        client.publish(`${own}/plays`, JSON.stringify({ timeZone: 'Europe/Berlin', plays: waiting }));
      if ((index + round) % REPORTS_FOR_A_PICTURE === 0) client.publish(`${own}/picture`, PICTURE);
    };
    // Evenly spread, and not in the order of their names.
    this.#timers[index] = setTimeout(report, (((index * 7919) % count) / count) * REPORT_EVERY_MS, 0);
  }
}
