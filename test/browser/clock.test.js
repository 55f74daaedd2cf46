// Real video under a clock that the test moves. test/playback has the clock's other tests, in Node.

import { expect, test } from 'vitest';
import { fixture } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import {
  expectPlaying,
  expectStatus,
  mediaOf,
  statusOf,
  stopClockAt,
  trackMedia,
  useBrowser,
} from './support/browser.js';
import { expectCentre } from './support/pixels.js';

const newPage = useBrowser();
const at = (time) => new Date(`2030-06-01T${time}Z`);

/** The clock stands still except where the test moves it. */
async function openAt(time, body) {
  const site = await siteWith({ 'index.smil': smil(body), 'minute.webm': fixture('minute.webm') });
  const page = await newPage({ timezoneId: 'UTC' });
  await stopClockAt(page, at(time));
  await trackMedia(page);
  await page.goto(site.url);
  await expectStatus(page, { state: 'playing' });
  return page;
}

async function playingAfter(page, ms) {
  await page.clock.runFor(ms);
  return (await statusOf(page)).playing.map(({ id }) => id);
}

test('a scheduled message pauses a video, which resumes where it stopped', async () => {
  const page = await openAt(
    '11:59:35',
    `<excl><priorityClass peers="pause">
      <video id="film" src="minute.webm" begin="0s"/>
      <brush id="message" color="yellow" begin="wallclock(2030-06-01T12:00:00)" dur="10min"/>
    </priorityClass></excl>`,
  );
  await expectCentre(page, 'red');

  await page.clock.fastForward(25_000);
  await expectPlaying(page, 'message');
  await expectCentre(page, 'yellow');
  await expect.poll(() => mediaOf(page)).toMatchObject([{ paused: true, currentTime: expect.closeTo(25, 0) }]);

  await page.evaluate(() => {
    const [video] = window.played;
    video.addEventListener('play', () => {
      window.resumedAt ??= video.currentTime;
    });
  });
  await page.clock.fastForward('09:59');
  await page.clock.resume();
  await expectPlaying(page, 'film');
  await expect.poll(() => page.evaluate(() => window.resumedAt)).toBeGreaterThan(24.5);
  await expectCentre(page, 'green');
  expect(await mediaOf(page)).toMatchObject([{ paused: false }]);
});

test('a video plays its clip at its speed', async () => {
  const page = await openAt('12:00:00', '<video src="minute.webm" clipBegin="21s" clipEnd="39s" speed="0.25"/>');
  await expectCentre(page, 'green');
  expect(await mediaOf(page)).toMatchObject([{ paused: false, playbackRate: 0.25 }]);
});

test.each([
  ['syncBehavior="locked"', 'red', ['film']],
  ['syncBehavior="canSlip"', 'blue', ['film']],
  ['syncBehavior="locked" syncMaster="true"', 'blue', ['film', 'late']],
])('a video with %s runs far ahead of the clock', async (attributes, color, ids) => {
  const page = await openAt(
    '12:00:00',
    `<par>
      <video id="film" src="minute.webm" ${attributes}/>
      <brush id="late" color="white" region="main" width="10" begin="30s" dur="1h"/>
    </par>`,
  );
  await expectCentre(page, 'red');
  await page.evaluate(async () => {
    const [video] = window.played;
    video.currentTime = 41;
    await new Promise((resolve) => video.addEventListener('seeked', resolve));
  });

  expect(await playingAfter(page, 1000)).toEqual(ids);
  await page.clock.resume();
  await expectCentre(page, color);
});
