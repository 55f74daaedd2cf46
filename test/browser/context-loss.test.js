import { describe, expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, stopClockAt, useBrowser } from './support/browser.js';
import { COLORS, expectPixels } from './support/pixels.js';
import { onlineSiteWith } from './support/shortcuts.js';

const newPage = useBrowser();

/** A colour, a picture under a half-done wipe, a video and a hole for a page: all that a renderer keeps. */
const PLAYLIST = smil(
  `<par dur="indefinite">
    <seq repeatCount="indefinite">
      <img src="red.png" region="main" width="80" dur="300s"><transitionFilter type="barWipe" values="0.5;0.5" dur="300s"/></img>
      <brush color="yellow" region="main" width="80" dur="300s"/>
    </seq>
    <video src="minute.webm" region="main" left="80" width="80" clipBegin="45s" clipEnd="46s"/>
    <ref src="page.html" region="main" left="160" width="80"/>
  </par>`,
  { background: 'white' },
);
const PICTURE = { '20,90': 'red', '60,90': 'white', '120,90': 'blue', '200,90': 'cyan', '280,90': 'white' };
const LOST = [{ code: 'render/context-lost' }];

async function show(renderer) {
  const site = await onlineSiteWith({
    'index.smil': PLAYLIST,
    'red.png': png(COLORS.red),
    'minute.webm': fixture('minute.webm'),
    'page.html': '<body style="background: #0ff">',
  });
  const page = await newPage();
  await stopClockAt(page, ANCHOR);
  await page.goto(`${site.url}?renderer=${renderer}`);
  await expectPicture(page, { renderer, faults: [] });
  return page;
}

/** The clock moves only by moments meanwhile, so no patience runs out however slow the machine is. */
async function expectPicture(page, status, pixels = PICTURE) {
  const ticking = setInterval(() => page.clock.runFor(1).catch(() => {}), 50);
  try {
    await expectStatus(page, { state: 'playing', ...status });
    await expectPixels(page, pixels);
  } finally {
    clearInterval(ticking);
  }
}

const loseContext = (page) =>
  page.evaluate(() => {
    window.loser = document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context');
    window.loser.loseContext();
  });

describe('a lost WebGL context', () => {
  test('has a stand-in until it is restored, time after time', async () => {
    const page = await show('webgl');
    for (let round = 0; round < 5; round++) {
      await loseContext(page);
      await expectPicture(page, { renderer: 'canvas', faults: LOST });
      await page.evaluate(() => window.loser.restoreContext());
      await expectPicture(page, { renderer: 'webgl', faults: [] });
    }
    expect(await page.locator('canvas').count()).toBe(1);
  });

  test('that never comes back is replaced, and in the end by the canvas', async () => {
    const page = await show('webgl');
    const outcomes = [
      ...Array(3).fill({ renderer: 'webgl', faults: [] }),
      { renderer: 'canvas', faults: [{ code: 'render/degraded' }] },
    ];
    for (const outcome of outcomes) {
      await loseContext(page);
      await expectPicture(page, { faults: LOST });
      await page.clock.fastForward(3000);
      await expectPicture(page, outcome);
    }
    expect(await page.locator('canvas').count()).toBe(1);
  });
});

test('a lost 2D context is painted again, whether or not it comes back', async () => {
  const page = await show('canvas');
  // No script can make a browser lose one, so this does what the browser would.
  const raise = (type) =>
    page.evaluate((type) => {
      const canvas = document.querySelector('canvas');
      canvas.getContext('2d').reset();
      canvas.dispatchEvent(new Event(type));
    }, type);

  await raise('contextlost');
  await expectPicture(page, { faults: LOST });
  await raise('contextrestored');
  await expectPicture(page, { faults: [] });
  await raise('contextlost');
  await page.clock.fastForward(3000);
  await expectPicture(page, { faults: [] });
});

describe.each([
  ['canvas', 'CanvasRenderingContext2D', 'fill'],
  ['webgl', 'WebGL2RenderingContext', 'drawElements'],
])('the %s renderer', (renderer, owner, method) => {
  test('gets over an exception in the middle of a painting', async () => {
    const page = await show(renderer);
    await page.evaluate(
      ([owner, method]) => {
        const { prototype } = window[owner];
        const original = prototype[method];
        prototype[method] = () => {
          prototype[method] = original;
          throw new Error('out of luck');
        };
      },
      [owner, method],
    );
    await page.setViewportSize({ width: 321, height: 180 });
    await expectPicture(page, { faults: [{ code: 'render/failed', message: expect.stringContaining('out of luck') }] });
    await page.clock.fastForward(3000);
    await expectPicture(page, { renderer, faults: [] });
  });

  test('draws an item that returns after minutes', async () => {
    const page = await show(renderer);
    for (const pixels of [{ '20,90': 'yellow', '60,90': 'yellow' }, PICTURE]) {
      for (let minute = 0; minute < 5; minute++) await page.clock.fastForward(60_100);
      await expectPicture(page, { faults: [] }, pixels);
    }
  });
});
