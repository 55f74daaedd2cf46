// Samples that are not commands. Those of scripts, HTML and nginx run in test/package/ and test/browser/.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recordOfPlay } from '../../src/reporting/vendors/signageos.ts';
import { folderWith, placard, smil } from '../fixtures/sites.js';
import { codesOf } from '../support/engine.js';
import { SAMPLES, samplesIn } from './manual.js';

/** A part of a playlist is given the rest, with the regions that it names. */
function completed(text) {
  if (text.startsWith('<smil')) return text;
  if (text.startsWith('<head')) return `<smil>${text}</smil>`;
  const regions = [...new Set(text.match(/(?<=region=")[^"]+/g))].map((id) => `<region id="${id}"/>`);
  return smil(text, { regions: regions.join('') });
}

/** Its names, with the type of each value. */
function shapeOf(value) {
  if (Array.isArray(value)) return [shapeOf(value[0])];
  if (typeof value !== 'object') return typeof value;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, shapeOf(each)]));
}

test('every sample names its language, by which its test finds it', () => {
  expect(SAMPLES.filter(({ language }) => !language).map(({ place }) => place)).toEqual([]);
});

test.each(samplesIn('xml'))('the markup at $place has no faults but those that its page shows', async (sample) => {
  const printed = samplesIn('console').filter(({ page }) => page === sample.page);
  const isShown = (code) => printed.some(({ text }) => text.includes(`[${code}]`));
  expect((await codesOf(completed(sample.text))).filter((code) => !isShown(code))).toEqual([]);
});

test.each(samplesIn('json'))('the JSON at $place is JSON', ({ text }) => {
  expect(() => JSON.parse(text)).not.toThrow();
});

test("the reference's JSON is what the commands print and take", async () => {
  const { text } = samplesIn('jsonc').find(({ page }) => page.endsWith('reference.md'));
  const [check, timeline, scene, inputs] = text.split('\n\n').map((part) => JSON.parse(part.replace(/^\/\/.*/gm, '')));
  const folder = folderWith({
    'a.smil': smil(
      '<video id="someId" src="v.mp4" region="main"/><img src="a.png" region="mian" placard:days="mon-sun"/>',
    ),
    'inputs.json': JSON.stringify(inputs),
  });
  async function printed(command, ...flags) {
    const given = [join(folder, 'a.smil'), '--json', '--inputs', join(folder, 'inputs.json')];
    return shapeOf(JSON.parse((await placard(command, ...given, ...flags)).stdout));
  }
  expect(await printed('check')).toEqual(shapeOf(check));
  expect(await printed('timeline')).toEqual(shapeOf(timeline));
  expect(await printed('scene', '--at', '1s')).toEqual(shapeOf(scene));
});

test("the record for signageOS's servers is one that a play gives", () => {
  const [shown] = JSON.parse(samplesIn('json').find(({ text }) => text.includes('media-playback')).text);
  const { id, customId, type, fileName, url, recordedAt } = shown;
  const pop = { customId, type, fileName, url, tags: ['food'] };
  const record = recordOfPlay({ id, pop, endedAtMs: Date.parse(recordedAt), fault: null });
  expect({ ...record, isOfflineReport: undefined }).toEqual(shown);
});
