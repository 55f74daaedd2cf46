import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COLLECTOR, LANES } from '../../src/fleet/server/accounts.ts';
import { Lanes } from '../../src/fleet/server/lanes.ts';
import { writeMosquittoFiles } from '../../src/fleet/server/mosquitto.ts';
import { folderWith } from '../fixtures/sites.js';

test('commands never wait behind receipts, and a lane that is down loses nothing', () => {
  const [main, ...clients] = [true, true, true, false, true].map((connected) => {
    const sent = [];
    return { connected, sent, on() {}, publish: (topic) => sent.push(topic) };
  });
  const lanes = new Lanes(main, clients);
  for (const topic of ['a', 'b', 'c', 'd']) lanes.sendReceipt(topic, '');
  lanes.sendCommand('reload', '');
  expect([main, ...clients].map(({ sent }) => sent.join())).toEqual(['b', 'reload', 'a,d', '', 'c']);
});

test("Mosquitto is told to let each lane in with the collector's secret", () => {
  const folder = folderWith();
  writeMosquittoFiles(folder, new Map([[COLLECTOR, 'hash']]));
  const [passwords, accessList] = ['passwords', 'acl'].map((kind) =>
    readFileSync(join(folder, `placard.${kind}`), 'utf8'),
  );
  expect(passwords.trim().split('\n')).toEqual([COLLECTOR, ...LANES].map((name) => `${name}:hash`));
  for (const name of LANES) expect(accessList).toContain(`user ${name}\ntopic write placard/#`);
});
