import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { filesIn, folderWith, placard, smil, webServer } from '../fixtures/sites.js';
import { running } from '../server/support/running.js';
import { expectPlaying, expectStatus, restartOffline, switchOn, useBrowser } from './support/browser.js';

const newPage = useBrowser();
const svg = (width, color) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="90"><rect width="100%" height="100%" fill="${color}"/></svg>`;

test('a folder that starts empty plays what is put into it', async () => {
  const folder = folderWith();
  const page = await newPage();
  await page.goto((await running([folder])).url);
  await expectStatus(page, { state: 'fallback' });
  await page.getByText('Put pictures here').waitFor();
  writeFileSync(join(folder, 'a.png'), png([255, 0, 0]));
  await expectStatus(page, { state: 'playing', playing: [{ src: 'a.png' }] });
  writeFileSync(join(folder, 'b.png'), png([0, 255, 0]));
  rmSync(join(folder, 'a.png'));
  await expectStatus(page, { playing: [{ src: 'b.png' }], faults: [] });
});

test('what a folder leaves out is a fault for as long as it is there', async () => {
  const folder = folderWith({ 'a.mp4': fixture('codecs/hevc.mp4') });
  writeFileSync(Buffer.from(join(folder, 'caf\xe9.png'), 'latin1'), png([255, 0, 0]));
  const page = await newPage();
  await page.goto((await running([folder])).url);
  const hasHevc = await page.evaluate(() => new Audio().canPlayType('video/mp4; codecs="hvc1.1.6.L30.90"'));
  const hevc = hasHevc ? [] : [{ src: 'a.mp4', message: expect.stringContaining('H.264') }];
  const photo = expect.arrayContaining([expect.objectContaining({ src: 'caf%E9.png' })]);
  await expectStatus(page, { playing: photo, faults: hevc });

  writeFileSync(join(folder, 'R&D.HEIC'), 'a photo');
  const heic = expect.objectContaining({ code: 'media/unsupported', src: 'R&D.HEIC' });
  await expectStatus(page, { faults: expect.arrayContaining([heic]) });
  rmSync(join(folder, 'R&D.HEIC'));
  await expectStatus(page, { faults: expect.not.arrayContaining([heic]) });
});

test("a folder's last picture fades into its first, and into the bars beside a narrower one", async () => {
  const folder = folderWith({ '1.svg': svg(40, '#0f0'), '2.svg': svg(160, '#f00') });
  const output = join(folderWith(), 'a.png');
  await placard('snapshot', folder, '--at', '10.5s', '--size', '160x90', '-o', output);
  const { data } = PNG.sync.read(readFileSync(output));
  const halvesAt = (x) => [...data.subarray((45 * 160 + x) * 4).subarray(0, 3)].map((value) => Math.round(value / 128));
  expect(halvesAt(5)).toEqual([1, 0, 0]);
  expect(halvesAt(80)).toEqual([1, 1, 0]);
});

test('a player without a playlist asks for one until it works, and remembers it', async () => {
  const [output, profile] = [folderWith(), folderWith()];
  await placard('build', '-o', output);
  const lists = Object.fromEntries(['a', 'b'].map((id) => [`${id}.smil`, smil(`<brush id="${id}" dur="1h"/>`)]));
  const site = await webServer({
    ...filesIn(output, 'player/'),
    ...lists,
    'bare.smil': smil('<img src="gone.png" dur="1h"/>'),
  });
  let page = await switchOn(profile);
  const answer = async (address) => {
    await page.getByLabel('address of its playlist').fill(address);
    await page.keyboard.press('Enter');
  };

  await page.goto(`${site.url}player/`);
  await page.locator('#address:focus').waitFor();
  await page.keyboard.type('ftp://a.test/a.smil\n');
  await page.getByText('Give a web address').waitFor();
  await answer(`${site.url}wrong.smil`);
  await page.getByText('404').waitFor();
  await answer(`${site.url}bare.smil`);
  await page.getByText('its files are not').waitFor();
  await answer(`${site.url}a.smil`);
  await expectPlaying(page, 'a');
  expect(await page.locator('#notice').isVisible()).toBe(false);

  await page.goto(`${site.url}player/?setup&seed=1`);
  await expect.poll(() => page.locator('#address').inputValue()).toBe(`${site.url}a.smil`);
  await answer('/b.smil');
  await expectPlaying(page, 'b');
  expect(page.url()).toBe(`${site.url}player/?seed=1`);

  page = await restartOffline(page, profile, site);
  await page.goto(`${site.url}player/`);
  await expectPlaying(page, 'b');
});

test('a player that was given a playlist never asks for another', async () => {
  const { url } = await webServer({});
  const page = await newPage();
  await page.goto(`${(await running([`${url}gone.smil`])).url}?setup`);
  await page.getByText('Waiting for the playlist').waitFor();
  expect(await page.locator('#setup').isVisible()).toBe(false);
});
