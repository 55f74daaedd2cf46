import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { smil } from '../fixtures/sites.js';
import { ANCHOR, seek, useBrowser } from './support/browser.js';
import { expectPixels } from './support/pixels.js';
import { onlineSiteWith, seekAndWake } from './support/shortcuts.js';

const newPage = useBrowser();

const pageNamed = (color) => `<body style="margin: 0; height: 100vh; background: ${color}">
  <script>addEventListener('pointerdown', () => console.log('touched ${color}'))</script>`;
const FILES = {
  'red.html': pageNamed('red'),
  'blue.html': pageNamed('blue'),
  'half.png': png((x) => [255, 255, 0, x < 16 ? 255 : 0]),
  'half.webm': fixture('half-clear.webm'),
};

async function show(playlist, query, pageOptions) {
  const site = await onlineSiteWith({ ...FILES, 'index.smil': playlist });
  const page = await newPage(pageOptions);
  await seek(page, 0);
  await page.addInitScript(() => {
    if (window === top) addEventListener('pointerdown', () => console.log('touched player'), true);
  });
  await page.goto(`${site.url}?anchor=${ANCHOR}&${query}`, { waitUntil: 'domcontentloaded' });
  return page;
}

/** `expected` says who gets a touch at each point of the layout. The browser learns of a new order with a later frame. */
async function expectTakers(page, expected, onScreen = (x, y) => [x, y]) {
  async function takerAt(point) {
    const touched = page.waitForEvent('console', (message) => message.text().startsWith('touched'));
    await page.mouse.click(...onScreen(...point.split(',').map(Number)));
    return (await touched).text().replace('touched ', '');
  }
  for (const [point, taker] of Object.entries(expected)) {
    await expect.poll(async () => [point, await takerAt(point)]).toEqual([point, taker]);
  }
}

test.each([
  ['canvas', 0, { width: 320, height: 180 }, (x, y) => [x, y]],
  ['webgl', 90, { width: 360, height: 640 }, (x, y) => [360 - 2 * y, 2 * x]],
])('on %s, turned by %i, a page has its input where it is on top', async (renderer, rotate, viewport, onScreen) => {
  const over = (tag, left, attributes) => `<${tag} left="${left}" width="40" height="40" ${attributes}/>`;
  const body = `<par dur="1h"><brush color="white"/>
    <ref src="red.html" width="280"><area coords="0,150,30,180" href="#x"/></ref>
    <ref src="blue.html" left="200" top="100" width="60" height="60"/>
    <ref src="blue.html" left="100" top="100" width="60" height="60" sensitivity="transparent"/>
    ${over('img', 0, 'src="half.png"')}${over('img', 50, 'src="half.png" sensitivity="50%"')}
    ${over('brush', 100, 'id="x" color="lime" sensitivity="transparent"')}${over('brush', 150, 'color="lime"')}
    ${over('video', 200, 'src="half.webm" sensitivity="50%"')}
  </par>`;
  const page = await show(smil(body), `renderer=${renderer}&rotate=${rotate}`, { viewport });
  await expectPixels(page, { [onScreen(50, 90)]: 'red', [onScreen(230, 130)]: 'blue', [onScreen(130, 130)]: 'blue' });
  const takers = {
    ...{ '50,90': 'red', '300,90': 'player', '230,130': 'blue', '130,130': 'red', '10,170': 'player' },
    ...{ '30,20': 'player', '60,20': 'player', '80,20': 'red', '120,20': 'red', '170,20': 'player', '170,42': 'red' },
    ...{ '208,20': 'player', '232,20': 'red' },
  };
  await expectTakers(page, takers, onScreen);
});

test('a page gets nothing before it shows, where a wipe hides it, or while it is disabled', async () => {
  const body = `<excl><priorityClass peers="pause" pauseDisplay="disable">
    <ref src="red.html" begin="2s" dur="1h" transIn="wipe"/><brush color="white" begin="20s" dur="9s" width="10"/>
  </priorityClass></excl>`;
  const page = await show(smil(body, { head: '<transition id="wipe" type="barWipe" dur="4s"/>' }), '');
  await page.locator('iframe').first().waitFor();
  await expectTakers(page, { '100,90': 'player' });
  await seekAndWake(page, 4000);
  await expectTakers(page, { '100,90': 'red', '200,90': 'player' });
  await seekAndWake(page, 10_000);
  await expectTakers(page, { '200,90': 'red' });
  await seekAndWake(page, 21_000);
  await expectTakers(page, { '200,90': 'player' });
});
