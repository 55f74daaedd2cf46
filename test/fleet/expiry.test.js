// What the fleet's server does as time passes.

import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { Collector } from '../../src/fleet/server/collector.ts';
import { openDatabase } from '../../src/fleet/server/database.ts';
import { Sessions, setPassword } from '../../src/fleet/server/sessions.ts';
import { folderWith } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';
import { statusWith } from './support/samples.js';

const HOUR_MS = 3_600_000;

async function newDatabase() {
  const database = await openDatabase(folderWith());
  onTestFinished(() => database.close());
  return database;
}

test('a screen is offline after three and a half missed statuses, whatever is done to the wall clock', async () => {
  const [clock, client] = [fakeClock(), new EventEmitter()];
  const options = { database: await newDatabase(), client, publishers: [], dropped: {}, clock, log: fakeLog() };
  const { screens } = new Collector(options);
  client.emit('message', 'placard/shop/left/status', Buffer.from(JSON.stringify(statusWith())), { retain: false });
  const isOnline = () => screens.isOnline(screens.get('shop/left'));

  clock.setWallClock('2040-01-01');
  await clock.advance(104_000);
  expect(isOnline()).toBe(true);
  await clock.advance(1000);
  expect(isOnline()).toBe(false);
});

test('a session ends after 12 idle hours, and an address gets 10 tries a minute', async () => {
  const [clock, database] = [fakeClock(), await newDatabase()];
  setPassword(database, 'open sesame');
  const sessions = new Sessions(database, clock);
  const token = await sessions.open('open sesame');
  const answers = [];
  for (const idleHours of [11.9, 11.9, 12]) {
    await clock.advance(idleHours * HOUR_MS);
    answers.push(sessions.use(token));
  }
  expect(answers).toEqual([true, true, false]);

  expect(Array.from({ length: 11 }, () => sessions.mayTry('a')).indexOf(false)).toBe(10);
  expect(sessions.mayTry('b')).toBe(true);
  await clock.advance(61_000);
  expect(sessions.mayTry('a')).toBe(true);
});
