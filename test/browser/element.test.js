import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, samplesIn } from '../docs/manual.js';
import { png } from '../fixtures/media.js';
import { filesIn, smil, webServer } from '../fixtures/sites.js';
import { evaluateUntouched, useBrowser } from './support/browser.js';
import { lastingListeners, trackHoldings } from './support/leaks.js';
import { COLORS, expectPixels } from './support/pixels.js';

const newPage = useBrowser();
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const siteWith = (files) => webServer({ ...filesIn(join(ROOT, 'dist/standalone'), 'placard/'), ...files });
const brush = (color) => smil(`<brush id="${color}" color="${color}" dur="1h"/>`);
const hostOf = (body) =>
  `<!doctype html><body style="margin: 0; background: white">${body}<script type="module" src="placard/element.js"></script>`;

test('elements play side by side, and follow their attributes and their place in the page', async () => {
  const { url } = await siteWith({
    'host.html': hostOf(`<placard-player id="a" playlist="red.smil" style="width: 160px"></placard-player>
      <placard-player id="b" playlist="blue.smil" player-name="B" tz="Asia/Tokyo" style="width: 80px"></placard-player>
      <script>window.begun = []; a.addEventListener('playbegin', ({ detail }) => begun.push(detail.id));</script>`),
    'red.smil': brush('red'),
    'blue.smil': brush('blue'),
  });
  const page = await newPage();
  await page.goto(`${url}host.html`);
  await expectPixels(page, { '159,89': 'red', '160,89': 'white', '79,90': 'blue', '79,140': 'white' });
  expect(await page.evaluate('b.player.status().timeZone')).toBe('Asia/Tokyo');

  await page.evaluate(`a.setAttribute('playlist', 'blue.smil'); window.gone = b; b.remove()`);
  await expectPixels(page, { '159,89': 'blue', '79,90': 'white' });
  expect(await page.evaluate('[gone.player, gone.childElementCount, a.childElementCount]')).toEqual([null, 0, 1]);
  await expect.poll(() => page.evaluate('begun.length')).toBe(2);

  await page.evaluate(`gone.setAttribute('playlist', 'red.smil'); document.body.prepend(gone)`);
  await expectPixels(page, { '79,0': 'red', '159,100': 'blue' });
});

test("the manual's element plays", async () => {
  const { text } = samplesIn('html').find((sample) => sample.text.includes('<placard-player'));
  const { url } = await siteWith({ 'host.html': text, 'menu.smil': brush('red') });
  const page = await newPage();
  await page.goto(`${url}host.html`);
  await expectPixels(page, { '160,90': 'red' });
});

test.each(['canvas', 'webgl'])('a destroyed player holds nothing, on %s', async (renderer) => {
  const { url } = await siteWith({
    'host.html': hostOf(''),
    'all.smil': smil(
      `<par dur="1h">
        <img src="red.png"/><img src="lights.gif"/><video src="minute.webm"/>
        <audio src="tone.ogg" repeatCount="indefinite"/><ref src="page.html" type="text/html" dur="1h"/>
        <ticker dur="1h"><text>News</text></ticker>
      </par>`,
      { head: '<meta http-equiv="Refresh" content="60"/>' },
    ),
    'red.png': png(COLORS.red),
    'page.html': 'A page',
    ...Object.fromEntries(['lights.gif', 'minute.webm', 'tone.ogg'].map((name) => [name, fixture(name)])),
  });
  const page = await newPage();
  await trackHoldings(page);
  await page.goto(`${url}host.html`);
  const ask = (expression) => evaluateUntouched(page, expression);
  const open = `document.body.innerHTML = '<placard-player id="a" playlist="all.smil" renderer="${renderer}"' +
    ' dialect="signage" idle="1h" fallback="red.png"></placard-player>'; window.players = [...(window.players ?? []), new WeakRef(a.player)]`;

  async function playAndDestroy() {
    await page.evaluate(open);
    await expect.poll(() => ask('a.player.status()')).toMatchObject({ offlineReady: true, playing: Array(6).fill({}) });
    await page.mouse.click(10, 10);
    expect((await ask('held()')).length).toBeGreaterThan(3);
    await ask('a.remove()');
    // pixi.js keeps one context for the page, to ask about shaders.
    await expect.poll(() => ask('held()'), { timeout: 5000 }).toEqual([expect.stringMatching(/^WebGL/)]);
  }

  const before = await lastingListeners(page);
  await playAndDestroy();
  // Also one that is destroyed before it has started.
  await ask(`${open}; a.remove()`);
  await playAndDestroy();
  expect(await lastingListeners(page)).toEqual(before);

  const alive = () => page.requestGC().then(() => ask('players.filter((player) => player.deref()).length'));
  await expect.poll(alive).toBe(0);
});
