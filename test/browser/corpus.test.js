// Other people's playlists, played with stand-in media, first online and then after an offline restart.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, play } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, restartOffline, statusOf, stopClockAt, switchOn } from './support/browser.js';
import { COLORS, expectCentre, expectPixels } from './support/pixels.js';

const CORPUS = process.env.SMIL_CORPUS;
if (!CORPUS) console.warn('The corpus playlists are skipped: SMIL_CORPUS is not set.');

/** `watch` gets a page whose clock stands at the playlist's first instant, and moves only as it says. */
function corpusTest(path, media, watch) {
  test.skipIf(!CORPUS)(path, async () => {
    // The playlists name real hosts. Each such URL becomes the name of a file beside the playlist.
    const playlist = readFileSync(join(CORPUS, path), 'utf8').replaceAll(
      /src="\w+:\/\/[^"]*\/([^"/]+)(\/?)"/g,
      (_, name, isFolder) => `src="${name}${isFolder && '.html'}"`,
    );
    const server = await play(join(folderWith({ 'smil/kind/index.smil': playlist, ...media }), 'smil/kind/index.smil'));

    async function open(page) {
      await page.context().route(
        (url) => /^http/.test(url.protocol) && url.hostname !== '127.0.0.1',
        (route) => route.abort(),
      );
      await stopClockAt(page, ANCHOR);
      // It is midnight there, when daily windows open.
      await page.goto(`${server.url}?tz=Etc/GMT-12`);
      await expectStatus(page, { state: 'playing', offlineReady: true });
      return page;
    }

    const profile = folderWith();
    const online = await open(await switchOn(profile));
    await watch(online, true);
    await watch(await open(await restartOffline(online, profile, server)), false);
  });
}

const srcsOf = async (page) => (await statusOf(page)).playing.map(({ src }) => src);
const numbered = (number) => String(number).padStart(4, '0');

{
  const names = ['begin', 'end', ...Array.from({ length: 10 }, (_, index) => numbered(index + 1))];
  const stills = Object.fromEntries(
    names.map((name, index) => [name, [64 + (index % 4) * 60, 64 + (index >> 2) * 60, 64]]),
  );
  const palette = { ...stills, yellow: COLORS.yellow, green: [0, 128, 0], pink: COLORS.magenta };

  corpusTest(
    'garlic/tests/data/smil/seq/1_simple.smil',
    Object.fromEntries(names.map((name) => [`images/${name}.jpg`, png(stills[name], 1920, 1080)])),
    async (page) => {
      const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 6, 7, 8, 9, 10].map(numbered);
      for (const color of ['begin', 'yellow', ...numbers, 'green', 'pink', 'end', 'begin']) {
        await expectCentre(page, color, palette);
        await page.clock.runFor(1000);
      }
    },
  );
}

corpusTest(
  'garlic/tests/data/smil/par/3_overlapping.smil',
  {
    'images/0001.jpg': png(COLORS.yellow),
    'images/0002.jpg': png(COLORS.magenta),
    'images/0003.jpg': png(COLORS.grey),
    'videos/0001.mp4': fixture('with-sound.webm'),
    'smil/kind/black_rain.html': '<body style="background: lime">',
  },
  async (page, isOnline) => {
    const palette = { ...COLORS, orange: [255, 165, 0], pink: [255, 192, 203] };
    const expected = {
      '10,10': 'yellow',
      '310,10': 'magenta',
      '10,170': 'grey',
      // The video covers the first image, and the third covers it.
      '60,70': 'cyan',
      '60,110': 'grey',
      // The backgrounds of the missing image and the missing video.
      '310,170': 'orange',
      '160,170': 'pink',
      // The web page, or its region's background when it is out of reach.
      '200,110': isOnline ? 'green' : 'white',
    };
    await expectPixels(page, expected, palette);
    const { faults } = await statusOf(page);
    const missing = faults.filter(({ code }) => code === 'media/missing').map(({ src }) => src);
    expect(missing.sort()).toEqual(['../../images/not_exist.jpg', '../../videos/not_exist.mp4']);
  },
);

{
  const FIRST = 'video-test-1_e07fc21a7a72e3d33478243bd75d7743.mp4';
  const SECOND = 'video-test-2_e2ffa51f6a4473b815f39e7fb39239da.mp4';

  corpusTest(
    'signageos/cypress/testFiles/repeatCountIntroVideo.smil',
    {
      'smil/kind/loader.mp4': fixture('short.webm'),
      [`smil/kind/${FIRST}`]: fixture('minute.webm'),
      [`smil/kind/${SECOND}`]: fixture('with-sound.webm'),
      'smil/kind/landscape1.jpg': png(COLORS.yellow),
      'smil/kind/landscape2.jpg': png(COLORS.magenta),
    },
    async (page) => {
      // Past the loading screen, which lasts a second longer than the downloads.
      await page.clock.runFor(1500);
      const stills = [
        ['landscape1.jpg', 'yellow', 3000],
        ['landscape2.jpg', 'magenta', 3000],
      ];
      const [first, second] = [
        [FIRST, 'red', 60_000],
        [SECOND, 'cyan', 12_000],
      ];
      for (const [src, color, durationMs] of [first, ...stills, ...stills, second, second, first]) {
        await expect.poll(() => srcsOf(page)).toEqual([src]);
        await expectCentre(page, color);
        await page.clock.fastForward(durationMs);
      }
    },
  );
}

{
  const FIRST = 'video-test-1_e07fc21a7a72e3d33478243bd75d7743.mp4';
  const SECOND = 'video-test-2_e2ffa51f6a4473b815f39e7fb39239da.mp4';
  const widget = (color) => zipSync({ 'index.html': strToU8(`<body bgcolor="${color}">`) });
  const media = {
    'loader.mp4': fixture('short.webm'),
    [FIRST]: fixture('minute.webm'),
    [SECOND]: fixture('with-sound.webm'),
    'img_1.jpg': png(COLORS.yellow),
    'img_2.jpg': png(COLORS.magenta),
    'widget_image_1.png': png(COLORS.grey),
    'widget_image_2.png': png(COLORS.purple),
    'topOverlay.wgt': widget('blue'),
    'bottomWidget.wgt': widget('lime'),
  };

  corpusTest(
    'signageos/cypress/testFiles/zonesCypress.smil',
    Object.fromEntries(Object.entries(media).map(([name, file]) => [`smil/kind/${name}`, file])),
    async (page) => {
      await page.clock.runFor(1500);
      const zones = { '100,5': 'blue', '300,5': 'blue', '100,150': 'green', '270,50': 'grey', '270,130': 'purple' };
      for (const [color, durationMs] of [
        ['red', 60_000],
        ['cyan', 12_000],
        ['yellow', 5000],
        ['magenta', 5000],
        ['red', 0],
      ]) {
        // A widget waits a moment before it says that it is ready.
        const ticking = setInterval(() => page.clock.runFor(5).catch(() => {}), 50);
        try {
          await expectPixels(page, { ...zones, '100,60': color });
        } finally {
          clearInterval(ticking);
        }
        await page.clock.fastForward(durationMs);
      }
    },
  );
}
