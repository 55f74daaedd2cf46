// A fleet that lasts for one test.

import mqtt from 'mqtt';
import { expect, onTestFinished } from 'vitest';
import { Accounts } from '../../../src/fleet/server/accounts.ts';
import { openDatabase } from '../../../src/fleet/server/database.ts';
import { folderWith } from '../../fixtures/sites.js';
import { Collector } from './collector.js';
import { findMosquitto, Mosquitto } from './mosquitto.js';

/** CI must have Mosquitto. Elsewhere, its tests are left out where it cannot be had. */
export const BROKERS = findMosquitto() || process.env.CI ? ['aedes', 'Mosquitto'] : ['aedes'];

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 50 });

/** `keys` has each name's. One without a slash is a program's. */
export async function fleetOf(names, broker = 'aedes') {
  const data = folderWith();
  const collector = new Collector(data);
  onTestFinished(() => collector.kill());
  // Enrolled in this process, since starting the command for it would take most of a test's time.
  const database = await openDatabase(data);
  const accounts = new Accounts(database);
  const lines = names.flatMap((name) => accounts.enrol([name], { asPrograms: !name.includes('/') }));
  database.close();
  const keys = Object.fromEntries(lines.map((key) => [key.split(':')[0], key]));

  let mosquitto;
  if (broker === 'Mosquitto') {
    const folder = folderWith();
    await collector.run('mosquitto', folder);
    mosquitto = new Mosquitto(folder);
    onTestFinished(() => mosquitto.kill());
    await mosquitto.start();
  }
  async function startCollector() {
    await collector.start(...(mosquitto ? ['--broker', mosquitto.url] : []));
    await eventually(async () => (await collector.ask('fleet')).troubles).toEqual([]);
  }
  await startCollector();
  const brokerUrl = mosquitto?.webSocketUrl ?? collector.brokerUrl;
  return { collector, mosquitto, startCollector, brokerUrl, keys, connect: (name) => connect(brokerUrl, keys[name]) };
}

/** A plain MQTT client. `heard` has each message's topic and text. */
export async function connect(brokerUrl, key, options) {
  const [username, password] = key?.split(':') ?? [];
  const will = { topic: `placard/${username}/presence`, payload: 'offline', retain: true };
  const given = { clientId: username, username, password, will: username?.includes('/') ? will : undefined };
  const client = await mqtt.connectAsync(brokerUrl, { ...given, reconnectPeriod: 0, ...options }, false);
  onTestFinished(() => client.endAsync(true));
  const heard = [];
  client.on('message', (topic, payload) => heard.push([topic, String(payload)])).on('error', () => {});
  return {
    client,
    heard,
    listen: (...topics) => Promise.allSettled(topics.map((topic) => client.subscribeAsync(topic))),
    say(leaf, value, options) {
      const payload = typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value);
      client.publish(`placard/${username}/${leaf}`, payload, options);
    },
  };
}
