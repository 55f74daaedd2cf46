// Every frame of an update, filmed. Where an update goes on is tested in test/timing and test/player.

import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { useBrowser } from './support/browser.js';
import { COLORS, expectCentre, filmCentre } from './support/pixels.js';

const newPage = useBrowser();
const PHOTOS = ['red', 'green', 'blue', 'yellow'];

function slideshow(photos) {
  const head = '<meta http-equiv="Refresh" content="1"/><transition id="fade" type="fade" dur="1s"/>';
  const regions = '<region id="main" fit="fill"/><region id="corner" width="40" height="30" fit="fill" z-index="1"/>';
  const items = photos.map(
    (name) => `<img src="${name}.png" dur="4s" region="main" transIn="fade" fill="transition"/>`,
  );
  const loop = `<seq repeatCount="indefinite">${items.join('')}</seq>`;
  return smil(`<par>${loop}<video src="minute.webm" region="corner"/></par>`, { head, regions });
}

test('an update that removes the playing photo fades from it to the next, while a video plays on', async () => {
  const site = await siteWith({
    ...Object.fromEntries(PHOTOS.map((name) => [`${name}.png`, png(COLORS[name])])),
    'minute.webm': fixture('minute.webm'),
    'index.smil': slideshow(['red', 'green', 'blue']),
  });
  const page = await newPage();
  await page.addInitScript(() => {
    const { play } = HTMLMediaElement.prototype;
    window.videos = new Set();
    window.interruptions = [];
    HTMLMediaElement.prototype.play = function () {
      window.videos.add(this);
      this.onpause = this.onemptied = ({ type }) => window.interruptions.push(type);
      return play.call(this);
    };
  });
  await page.goto(site.url);
  await expectCentre(page, 'red');
  const film = await filmCentre(page);
  await expect.poll(() => film.length, { timeout: 10_000 }).toBeGreaterThan(1);
  site.files['index.smil'] = slideshow(['red', 'yellow', 'blue']);
  await expect.poll(() => film.at(-1), { timeout: 20_000 }).toBe('blue');

  expect(film.filter((color) => PHOTOS.includes(color))).toEqual(['red', 'green', 'yellow', 'blue']);
  // Green and yellow both have all of the green channel, so a dip to black would take some away.
  const mixtures = film.slice(film.indexOf('green') + 1, film.indexOf('yellow')).map((rgb) => rgb.split(','));
  expect(mixtures.length).toBeGreaterThan(0);
  expect(mixtures.filter(([, green]) => green < 240)).toEqual([]);
  expect(await page.evaluate(() => [window.videos.size, window.interruptions])).toEqual([1, []]);
});
