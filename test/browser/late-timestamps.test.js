// Files whose timestamps begin at 15 minutes. Each lasts 3 s, and a video is red, green and blue for a second each.

import { expect, test } from 'vitest';
import { fixture } from '../fixtures/media.js';
import { smil } from '../fixtures/sites.js';
import { expectStatus, mediaOf, trackMedia, useBrowser } from './support/browser.js';
import { expectCentre } from './support/pixels.js';
import { onlineSiteWith } from './support/shortcuts.js';

const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);

async function open(name, body) {
  const site = await onlineSiteWith({ [name]: fixture(`late/${name}`), 'index.smil': smil(body) });
  const page = await newPage();
  await trackMedia(page);
  await page.goto(site.url);
  await expectStatus(page, { state: 'playing' });
  return page;
}

const holdAt = (page, ms) => page.evaluate(`placard.pause(); placard.seek(${ms})`);

test.each(['fragments.mp4', 'edited.mp4', 'clusters.webm'])('%s shows each frame at its time', async (name) => {
  const page = await open(name, `<video src="${name}"/><brush color="white" dur="1h"/>`);
  for (const [ms, color] of Object.entries({ 3100: 'white', 1500: 'green', 0: 'red', 2500: 'blue' })) {
    await holdAt(page, ms);
    await expectCentre(page, color);
  }
  await holdAt(page, 0);
  await expectCentre(page, 'red');
  await page.evaluate('placard.resume()');
  await expect.poll(async () => (await mediaOf(page)).at(-1)?.currentTime).toBeGreaterThan(900.1);
  await expectStatus(page, { faults: [] });
});

test('a sound plays from its clipBegin', async () => {
  const page = await open('tone.webm', '<audio src="tone.webm" clipBegin="2s" repeatCount="indefinite"/>');
  const playingAt = async () => (await mediaOf(page)).find(({ paused }) => !paused)?.currentTime;
  await expect.poll(playingAt).toBeGreaterThan(0);
  const samples = [];
  await expect.poll(async () => samples.push(await playingAt()) && new Set(samples).size).toBeGreaterThan(4);
  expect(samples.filter((seconds) => seconds < 901.8)).toEqual([]);
  await expectStatus(page, { faults: [] });
});
