import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, placard, play, siteWith, smil } from '../fixtures/sites.js';
import { fleetOf } from '../fleet/support/rig.js';
import { expectPlaying, expectStatus, mediaOf, statusOf, trackMedia, useBrowser } from './support/browser.js';
import { COLORS, expectCentre } from './support/pixels.js';
import { setClockWrong } from './support/wrong-clock.js';

const newPage = useBrowser();
const HOUR_MS = 3_600_000;
const NAMES = ['red', 'green', 'blue', 'yellow', 'cyan', 'magenta'];
/** A screen's estimate is out by at most half its quickest round trip, and this allows a busy machine 200 ms for that. */
const SLACK_MS = 100;

async function switchOn(url, wrongByMs = 0) {
  const page = await newPage();
  await setClockWrong(page, wrongByMs);
  await page.goto(url);
  await expectStatus(page, { state: 'playing', offlineReady: true });
  return page;
}

/** How far a screen's place in its playlist is from where the machine's true clock puts it. */
function errorMsOf(page) {
  return page.evaluate(() => {
    const anchorEpochMs = Date.parse(window.placard.status().anchor);
    return Math.abs(anchorEpochMs + window.placard.currentTimeMs - window.realNow());
  });
}

test('three screens that start at different times, one with a wrong clock, show one shuffled picture', async () => {
  const stripeOf = (item, third) => NAMES[(item + third) % NAMES.length];
  const items = NAMES.map((_, item) => `<img id="i${item}" src="${item}.png" region="main" dur="1h"/>`);
  const folder = folderWith({
    'index.smil': smil(`<seq playMode="random" repeatCount="indefinite">${items.join('')}</seq>`),
    ...Object.fromEntries(NAMES.map((_, item) => [`${item}.png`, png((x) => COLORS[stripeOf(item, x >> 5)], 96)])),
  });
  const playlist = `${folder}/index.smil`;
  const anchor = new Date(Date.now() - 100 * HOUR_MS).toJSON();
  const { url } = await play(playlist, '--start', anchor, '--scale', 'fill');
  const { stdout } = await placard('scene', playlist, '--start', anchor, '--at', '100.5h', '--json');
  const [{ id }] = JSON.parse(stdout)[0].items;

  const wall = [];
  for (const wrongByMs of [0, -90_000, 0])
    wall.push(await switchOn(`${url}?crop=${wall.length * 107},0,106,180`, wrongByMs));
  for (const [third, page] of wall.entries()) {
    await expect.poll(() => errorMsOf(page)).toBeLessThan(SLACK_MS);
    await expectPlaying(page, id);
    await expectCentre(page, stripeOf(Number(id.slice(1)), third));
  }
  expect(Math.abs((await statusOf(wall[1])).clockOffsetMs - 90_000)).toBeLessThan(SLACK_MS);
});

const SYNCED = { regions: '<region id="main" sync="true"/>' };

test('sync="true" needs no setting, and a first download ends where a restart would', async () => {
  const hours = Array.from({ length: 25 }, (_, hour) => `<img id="h${hour}" src="red.png" region="main" dur="1h"/>`);
  const body = `<par><seq end="__prefetchEnd.endEvent"><img id="wait" src="blue.png" dur="indefinite"/></seq>
    <seq begin="__prefetchEnd.endEvent">${hours.join('')}</seq></par>`;
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const site = await siteWith({
    'index.smil': smil(body, SYNCED),
    'blue.png': png(COLORS.blue),
    'red.png': (response) => held.then(() => response.end(png(COLORS.red))),
  });
  const page = await newPage();
  // Far from 04:00, when the anchor moves.
  const tz = new Date().getUTCHours() < 12 ? 'Etc/GMT-9' : 'UTC';
  await page.goto(`${site.url}?tz=${tz}`);
  await expectPlaying(page, 'wait');
  release();
  const hourNow = () => Number(new Date().toLocaleTimeString('en-GB', { timeZone: tz }).slice(0, 2));
  await expect.poll(async () => (await statusOf(page)).playing[0]?.id).toSatisfy((id) => id === `h${hourNow() - 4}`);
});

test('a time source may be elsewhere and slow, and one that fails is reported while the screen plays on', async () => {
  const anchor = new Date().toJSON();
  const files = { 'index.smil': smil('<brush id="a" color="red" dur="indefinite"/>') };
  const site = await siteWith(files);
  let asked = 0;
  const source = await siteWith({
    time(response) {
      const body = JSON.stringify({ epochMs: Date.now() });
      // Taken alone, the first answer would put the screen three times too far out.
      setTimeout(() => response.end(body), asked++ === 0 ? 6 * SLACK_MS : 0);
    },
  });
  const settingsWith = (path) => JSON.stringify({ playlist: 'index.smil', anchor, timeSource: source.url + path });
  site.files['settings.json'] = settingsWith('time');
  const page = await switchOn(site.url, 60_000);
  await expect.poll(() => errorMsOf(page)).toBeLessThan(SLACK_MS);

  site.files['settings.json'] = settingsWith('nothing');
  const faults = [{ code: 'clock/no-source', message: expect.stringMatching(/answers 404/) }];
  await expectStatus(await switchOn(site.url), { playing: [{ id: 'a' }], faults });
});

test('video that lags is nudged, and not sought', async () => {
  const site = await siteWith({
    'index.smil': smil('<video src="minute.webm" region="main" repeatCount="indefinite"/>'),
    'minute.webm': fixture('minute.webm'),
  });
  const page = await newPage();
  await trackMedia(page);
  await page.goto(`${site.url}?anchor=${new Date().toJSON()}`);
  await expect.poll(() => mediaOf(page)).toMatchObject([{ paused: false }]);
  await page.evaluate(() => {
    window.seeks = 0;
    // A decoder that stays 120 ms behind, which a screen by itself would tolerate.
    Object.defineProperty(window.played[0], 'currentTime', {
      get: () => ((window.placard.currentTimeMs - 120) % 60_000) / 1000,
      set: () => window.seeks++,
    });
  });
  await expect.poll(async () => (await mediaOf(page))[0].playbackRate).toSatisfy((rate) => rate > 1.1 && rate < 1.2);
  expect(await page.evaluate(() => window.seeks)).toBe(0);
});

test("a group shares a trigger's instant, tells it to a latecomer, and stands in for a screen that has gone", async () => {
  const { collector, brokerUrl, keys } = await fleetOf(['shop/left', 'shop/right', 'shop/late']);
  const head = '<triggers><trigger id="triggerAlone"><condition origin="sync" data="right"/></trigger></triggers>';
  const regions = '<region id="main"/><region id="side"/>';
  const body = `<par><brush id="menu" color="red" region="main" dur="indefinite"/>
    <brush id="alarm" color="blue" region="side" begin="notify(fire)" dur="indefinite"/>
    <seq begin="triggerAlone" dur="indefinite"><brush id="both" color="lime" region="main" dur="1h"/></seq></par>`;
  const playlist = `${folderWith({ 'index.smil': smil(body, { head, regions }) })}/index.smil`;
  const anchor = new Date(Date.now() - HOUR_MS).toJSON();
  const { url } = await play(
    playlist,
    '--start',
    anchor,
    '--broker',
    brokerUrl,
    '--time-source',
    `${collector.url}time`,
  );
  async function member(place, wrongByMs) {
    const page = await switchOn(`${url}#key=${keys[`shop/${place}`]}`, wrongByMs);
    await expect.poll(() => collector.screen(`shop/${place}`)).toMatchObject({ isOnline: true });
    await expect.poll(() => errorMsOf(page)).toBeLessThan(SLACK_MS);
    return page;
  }

  const [left, right] = [await member('left'), await member('right', -30_000)];
  await collector.command('shop/left', 'notify', { name: 'fire' });
  const late = await member('late');
  for (const page of [left, right, late]) await expectPlaying(page, 'menu', 'alarm');

  await right.close();
  for (const page of [left, late]) await expectPlaying(page, 'alarm', 'both');
  await member('right');
  for (const page of [left, late]) await expectPlaying(page, 'menu', 'alarm');
});
