import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PlaylistError, rehearse } from '../../src/engine.ts';
import { folderWith, placard, smil } from '../fixtures/sites.js';

const WHEN = { start: '2027-03-01T06:00', tz: 'Europe/Berlin' };
const LOOP = smil(`<excl>
  <priorityClass peers="pause">
    <seq begin="0s" repeatCount="indefinite"><img id="a" src="a.png" dur="5s"/><video id="v" src="v.mp4"/></seq>
    <brush id="alarm" color="red" begin="notify(fire)" dur="2s"/>
  </priorityClass>
</excl>`);
const INPUTS = { media: { 'v.mp4': { duration: 3000, width: 4, height: 3 } }, events: [{ at: 1000, notify: 'fire' }] };
const idsOf = (items) => items.map(({ id }) => id);

test('answers as the command line does', async () => {
  const folder = folderWith({ 'a.smil': LOOP, 'inputs.json': JSON.stringify(INPUTS) });
  const shared = [join(folder, 'a.smil'), '--start', WHEN.start, '--tz', WHEN.tz, '--json'];
  const ask = async (...args) =>
    JSON.parse((await placard(...args, ...shared, '--inputs', join(folder, 'inputs.json'))).stdout);
  const schedule = await rehearse(LOOP, { ...WHEN, ...INPUTS });

  expect(schedule.spans(0, '2027-03-01T06:01')).toEqual((await ask('timeline', '--for', '1min')).spans);
  expect([schedule.scene(8000)]).toEqual(await ask('scene', '--at', '8s'));
  expect(schedule).toMatchObject({ dialect: 'signage', diagnostics: [], assumed: [] });
});

test('keeps the events when it is asked about an earlier time', async () => {
  const schedule = await rehearse(LOOP, { ...WHEN, ...INPUTS });
  const seen = [8000, 2000, 500, 2000].map((at) => idsOf(schedule.scene(at).items));
  expect(seen).toEqual([['v'], ['a', 'alarm'], ['a'], ['a', 'alarm']]);
});

test('says which lengths it assumes', async () => {
  const schedule = await rehearse(smil('<video src="v.mp4"/>'), { ...WHEN, once: true });
  expect(schedule.assumed).toEqual(['v.mp4']);
  expect(schedule.spans(0, 60_000)).toMatchObject([{ begin: 0, end: 10_000 }]);
});

test('plays a nested playlist that it can load, and warns of one that it cannot', async () => {
  const outer = smil('<ref src="inner.smil" dur="5s"/>');
  const files = { 'https://example.com/inner.smil': smil('<img src="in.png" dur="5s"/>') };
  const loaded = await rehearse(outer, { ...WHEN, url: 'https://example.com/a.smil', load: async (url) => files[url] });
  expect(loaded.scene(0).items.map(({ src }) => src)).toContain('in.png');
  expect((await rehearse(outer, WHEN)).diagnostics).toMatchObject([
    { message: expect.stringMatching(/"inner.smil" is skipped.*"load"/) },
  ]);
});

test('takes a text as it is, whatever encoding it declares', async () => {
  const text = `<?xml version="1.0" encoding="UTF-16"?>${smil('<img src="é.png" dur="5s"/>')}`;
  for (const given of [text, text.replace('UTF-16', 'ISO-8859-1')]) {
    const schedule = await rehearse(given, WHEN);
    expect([schedule.scene(0).items[0].src, schedule.diagnostics]).toEqual(['é.png', []]);
  }
});

test('gives the same spans when it is asked twice', async () => {
  const schedule = await rehearse(LOOP, { ...WHEN, ...INPUTS });
  const first = schedule.spans(1000, 9000);
  expect(idsOf(first)).toContain('alarm');
  schedule.scene(1000);
  expect(schedule.spans(1000, 9000)).toEqual(first);
});

test('follows the tests', async () => {
  const choice = smil('<switch><img id="de" src="a.png" systemLanguage="de"/><img id="en" src="a.png"/></switch>');
  expect(idsOf((await rehearse(choice, { ...WHEN, tests: { systemLanguage: 'de' } })).scene(0).items)).toEqual(['de']);
});

test('names the cause of a wrong call', async () => {
  await expect(rehearse('<html/>', WHEN)).rejects.toThrow(PlaylistError);
  await expect(rehearse('<html/>', WHEN)).rejects.toThrow('Line 1: A playlist starts with <smil>');
  await expect(rehearse(LOOP, { ...WHEN, tz: 'Berlin' })).rejects.toThrow('is not a time zone');
  await expect(rehearse(LOOP, { ...WHEN, dialect: 'html' })).rejects.toThrow('must be one of');
  await expect(rehearse(LOOP, { ...WHEN, events: [{ at: 1 }] })).rejects.toThrow('event 1 needs');
  await expect(rehearse(LOOP)).rejects.toThrow('"start" must be given');
  await expect(rehearse(LOOP, { ...WHEN, seed: 'a' })).rejects.toThrow('"seed" must be');
  await expect(rehearse(new URL('file:///a.smil'), WHEN)).rejects.toThrow('its text or');
  const schedule = await rehearse(LOOP, WHEN);
  expect(() => schedule.spans(2, 1)).toThrow('1 is before 2');
  expect(() => schedule.scene('2027-02-01T00:00')).toThrow('at or after the start');
  expect(() => schedule.scene(0, { window: 'side' })).toThrow('side');
});
