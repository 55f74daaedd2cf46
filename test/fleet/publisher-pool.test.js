import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COLLECTOR, PUBLISHER_ACCOUNTS } from '../../src/fleet/server/accounts.ts';
import { writeMosquittoFiles } from '../../src/fleet/server/mosquitto.ts';
import { PublisherPool } from '../../src/fleet/server/publisher-pool.ts';
import { folderWith } from '../fixtures/sites.js';

test('commands never wait behind receipts, and a connection that is down loses nothing', () => {
  const [main, ...clients] = [true, true, true, false, true].map((connected) => {
    const sent = [];
    return { connected, sent, on() {}, publish: (topic) => sent.push(topic) };
  });
  const publishers = new PublisherPool(main, clients);
  for (const topic of ['a', 'b', 'c', 'd']) publishers.sendReceipt(topic, '');
  publishers.sendCommand('reload', '');
  expect([main, ...clients].map(({ sent }) => sent.join())).toEqual(['b', 'reload', 'a,d', '', 'c']);
});

test("Mosquitto is told to let each extra connection in with the collector's secret", () => {
  const folder = folderWith();
  writeMosquittoFiles(folder, new Map([[COLLECTOR, 'hash']]));
  const [passwords, accessList] = ['passwords', 'acl'].map((kind) =>
    readFileSync(join(folder, `placard.${kind}`), 'utf8'),
  );
  expect(passwords.trim().split('\n')).toEqual([COLLECTOR, ...PUBLISHER_ACCOUNTS].map((name) => `${name}:hash`));
  for (const name of PUBLISHER_ACCOUNTS) expect(accessList).toContain(`user ${name}\ntopic write placard/#`);
});
