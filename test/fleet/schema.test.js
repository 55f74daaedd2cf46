// What a collector has stored must open whole in every later release. Add a dump for each new version; change none.

import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../fixtures/sites.js';
import { Collector } from './support/collector.js';
import { connect } from './support/rig.js';

const NEWEST = 1;

function collectorWith(sql) {
  const collector = new Collector(folderWith());
  onTestFinished(() => collector.kill());
  collector.database().exec(sql).close();
  return collector;
}

const dumpOf = (version) => readFileSync(new URL(`support/version-${version}.sql`, import.meta.url), 'utf8');

it('opens a file of version 1 with its password, keys, screens and plays', async () => {
  const collector = await collectorWith(dumpOf(1)).start();
  await connect(collector.brokerUrl, 'shop/left:a secret', { will: undefined });
  expect(await collector.screen('shop/left')).toMatchObject({
    seenEpochMs: 1780315200000,
    pictureEpochMs: 1780315100000,
    status: { state: 'playing', playing: [{ src: 'menu.png' }] },
  });
  const period = 'scope=shop&from=2026-06-01&to=2026-06-01';
  expect(await collector.ask(`totals?${period}`)).toEqual([
    { day: '2026-06-01', item: 'spot-7', plays: 1, completed: 0, shownMs: 9000 },
  ]);
  expect(await (await collector.fetch(`plays.csv?${period}`)).text()).toContain(
    'shop/left,spot-7,spot.mp4,spot,main,2026-06-01T12:00:00.000Z,2026-06-01T12:00:10.000Z,9,false,media/stalled,a-1',
  );
});

it('makes the tables of the newest dump, and its version', async () => {
  const shapeOf = (collector) => [
    collector.select('PRAGMA user_version'),
    collector.select('SELECT sql FROM sqlite_schema ORDER BY name').map(({ sql }) => sql?.replace(/\s+/g, ' ')),
  ];
  const fresh = collectorWith('');
  await fresh.run('enrol', 'shop/left');
  expect(shapeOf(fresh)).toEqual(shapeOf(collectorWith(dumpOf(NEWEST))));
});

it('refuses a file from a newer release', async () => {
  await expect(collectorWith(`PRAGMA user_version = ${NEWEST + 1}`).start()).rejects.toThrow(/newer release/);
});
