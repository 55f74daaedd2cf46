import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, seek, useBrowser } from './support/browser.js';
import { COLORS, expectPixels } from './support/pixels.js';
import { seekAndWake } from './support/shortcuts.js';

const { red, yellow, blue, cyan } = COLORS;
const newPage = useBrowser();

/** Each has two halves, which show whether it has moved. */
const MEDIA = {
  'old.png': png((x) => (x < 160 ? red : yellow), 320, 180),
  'new.png': png((x) => (x < 160 ? blue : cyan), 320, 180),
  'minute.webm': fixture('minute.webm'),
};

/** One of each family and of each modifier, with some pixels of it when it is half done. */
const HALF_DONE = [
  ['type="barWipe"', { '159,90': 'blue', '160,90': 'yellow' }],
  ['type="barnZigZagWipe"', { '150,90': 'blue', '10,90': 'red', '310,90': 'yellow' }],
  ['type="starWipe" subtype="fivePoint"', { '165,5': 'cyan', '5,5': 'red' }],
  ['type="ellipseWipe" direction="reverse"', { '150,90': 'red', '5,5': 'blue' }],
  ['type="ellipseWipe" horzRepeat="3"', { '53,90': 'blue', '5,5': 'red' }],
  ['type="pinWheelWipe" subtype="fourBlade"', { '170,10': 'cyan', '150,10': 'red' }],
  ['type="spiralWipe"', { '5,5': 'blue', '170,90': 'yellow' }],
  ['type="irisWipe" subtype="diamond" horzRepeat="4" vertRepeat="2"', { '40,45': 'blue', '80,90': 'red' }],
  ['type="veeWipe" borderWidth="12" borderColor="lime"', { '80,90': 'green', '150,90': 'blue', '5,170': 'red' }],
  ['type="barWipe" borderWidth="120" borderColor="blend"', { '90,90': 'blue', '158,90': 'purple', '230,90': 'yellow' }],
  ['type="pushWipe"', { '0,90': 'cyan', '159,90': 'cyan', '160,90': 'red', '319,90': 'red' }],
  ['type="slideWipe"', { '159,90': 'cyan', '160,90': 'yellow' }],
  ['type="billboard" columnCount="4"', { '10,90': 'blue', '70,90': 'red', '170,90': 'cyan', '230,90': 'yellow' }],
  ['type="fade" subtype="fadeFromColor" fadeColor="red"', { '80,90': 'purple', '240,90': 'grey' }],
];

async function show(renderer, playlist) {
  const site = await siteWith({ ...MEDIA, 'index.smil': playlist });
  const page = await newPage({ serviceWorkers: 'block' });
  await seek(page, 0);
  await page.goto(`${site.url}?renderer=${renderer}&anchor=${ANCHOR}`);
  await expectStatus(page, { state: 'playing', renderer });
  return page;
}

/** A thin tip can fall between WebGL's samples for a pixel or two. */
const NEARBY = [-2, -1, 0, 1, 2];

/**
 * The pixels in which two screenshots differ, though the second is of one colour all around them. On a slanting edge
 * the canvas smooths what WebGL does not; anywhere else a difference is a seam or a misplaced shape.
 */
function differencesOffEdges(a, b) {
  const differ = (first, i, second, j) =>
    [0, 1, 2].some((n) => Math.abs(first.data[4 * i + n] - second.data[4 * j + n]) > 8);
  const differences = [];
  for (let y = 2; y < b.height - 2; y++) {
    for (let x = 2; x < b.width - 2; x++) {
      const at = y * b.width + x;
      if (!differ(a, at, b, at)) continue;
      const around = NEARBY.flatMap((down) => NEARBY.map((across) => at + down * b.width + across));
      if (!around.some((other) => differ(b, at, b, other))) differences.push(`${x},${y}`);
    }
  }
  return differences;
}

test('both renderers draw every family alike', async () => {
  const head = HALF_DONE.map(([attributes], n) => `<transition id="t${n}" dur="4s" ${attributes}/>`).join('');
  const pairs = HALF_DONE.map(
    (_, n) => `<seq><img src="old.png" dur="5s" fill="transition"/><img src="new.png" dur="5s" transIn="t${n}"/></seq>`,
  );
  const playlist = smil(pairs.join(''), { head });
  const pages = await Promise.all([show('canvas', playlist), show('webgl', playlist)]);

  for (const [n, [attributes, pixels]] of HALF_DONE.entries()) {
    const screenshots = pages.map(async (page) => {
      // Afterwards the picture is whole again, which also tells this transition's screenshot from the last one's.
      await seekAndWake(page, n * 10_000 + 9500);
      await expectPixels(page, {
        '0,0': 'blue',
        '80,90': 'blue',
        '159,179': 'blue',
        '160,0': 'cyan',
        '319,179': 'cyan',
      });
      await seekAndWake(page, n * 10_000 + 7000);
      await expectPixels(page, pixels);
      return PNG.sync.read(await page.screenshot());
    });
    expect(differencesOffEdges(...(await Promise.all(screenshots))), attributes).toEqual([]);
  }
});

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  test('videos wipe over pictures and over each other, and are pushed', async () => {
    const head = `<transition id="iris" type="irisWipe" dur="4s" borderWidth="10" borderColor="white"/>
      <transition id="push" type="pushWipe" dur="4s"/>`;
    const body = `<img src="new.png" dur="10s" fill="transition"/>
      <video src="minute.webm" dur="10s" transIn="iris" fill="transition"/>
      <video src="minute.webm" clipBegin="45s" dur="10s" transIn="iris" fill="transition"/>
      <img src="old.png" dur="10s" transIn="push"/>`;
    const page = await show(renderer, smil(body, { head }));

    await seekAndWake(page, 12_000);
    const overPicture = { '160,90': 'red', '80,90': 'white', '10,90': 'blue', '310,90': 'cyan' };
    await expectPixels(page, overPicture);
    // Without a GPU the video is a plane, and the hole in the canvas has the shape of the wipe.
    const canvasAlphas = () =>
      page.evaluate(() => {
        const context = document.querySelector('canvas').getContext('2d');
        return context && [160, 10].map((x) => context.getImageData(x, 90, 1, 1).data[3]);
      });
    await expect.poll(canvasAlphas).toEqual(renderer === 'canvas' ? [0, 255] : null);
    await expectPixels(page, overPicture);

    await seekAndWake(page, 22_000);
    await expectPixels(page, { '160,90': 'blue', '80,90': 'white', '10,90': 'red' });
    await seekAndWake(page, 32_000);
    await expectPixels(page, { '159,90': 'yellow', '160,90': 'blue', '319,90': 'blue' });
  });

  test('a transition that stands still is not painted again', async () => {
    const head = '<transition id="t" type="clockWipe" dur="1h" startProgress="0.5" endProgress="0.5"/>';
    const page = await show(renderer, smil('<img src="new.png" dur="2h" transIn="t"/>', { head }));
    await expectPixels(page, { '80,90': 'black', '240,90': 'cyan' });

    const paintings = await page.evaluate(async () => {
      let count = 0;
      CanvasRenderingContext2D.prototype.drawImage = () => count++;
      WebGL2RenderingContext.prototype.drawElements = () => count++;
      for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
      return count;
    });
    expect(paintings).toBe(0);
  });

  test('an animated picture moves by fractions of a pixel', async () => {
    const pan = '<animate attributeName="left" from="0" to="10" dur="10s"/>';
    const page = await show(renderer, smil(`<img src="old.png" width="320" dur="10s">${pan}</img>`));
    await seekAndWake(page, 2500);
    await expectPixels(
      page,
      { '161,90': 'red', '162,90': 'orange', '163,90': 'yellow' },
      { red, yellow, orange: [255, 128, 0] },
    );
  });
});
