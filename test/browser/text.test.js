import { describe, expect, test } from 'vitest';
import { smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, seek, useBrowser } from './support/browser.js';
import { expectCentre, expectPixels, inkOf } from './support/pixels.js';
import { onlineSiteWith, seekAndWake } from './support/shortcuts.js';

const newPage = useBrowser();

function text(src, params, attributes = '') {
  const children = Object.entries(params).map(([name, value]) => `<param name="${name}" value="${value}"/>`);
  return `<text src="${src}" ${attributes}>${children.join('')}</text>`;
}

/** Waits for the colour to appear. */
async function drawnInkOf(page, color) {
  await expect.poll(async () => (await inkOf(page, color)).count).toBeGreaterThan(0);
  return inkOf(page, color);
}

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  async function show(media, files, pageOptions) {
    const site = await onlineSiteWith({ ...files, 'index.smil': smil(`<par dur="1000h">${media}</par>`) });
    const page = await newPage(pageOptions);
    await seek(page, 0);
    await page.goto(`${site.url}?renderer=${renderer}&anchor=${ANCHOR}`);
    return page;
  }

  test('text wraps within its box, and takes its side from its script or its params', async () => {
    const media = [
      text('long.txt', { fontSize: 20, fontColor: 'red' }, 'width="100"'),
      text('hebrew.txt', { fontSize: 30, fontColor: 'lime' }, 'left="100"'),
      text('data:,HH', { 'font-color': 'blue', textAlign: 'center', verticalAlign: 'bottom' }, 'left="100"'),
    ];
    const files = { 'long.txt': 'HHH HHH HHH HHH HHH', 'hebrew.txt': Buffer.from('\ufeffשלום', 'utf16le') };
    const page = await show(media.join(''), files);
    const wrapped = await drawnInkOf(page, 'red');
    expect(wrapped.bottom).toBeGreaterThan(55);
    expect(wrapped.right).toBeLessThan(100);
    expect((await inkOf(page, 'green')).left).toBeGreaterThan(220);
    const centred = await inkOf(page, 'blue');
    expect(Math.abs((centred.left + centred.right) / 2 - 210)).toBeLessThan(3);
    expect(centred.top).toBeGreaterThan(135);
  });

  test('text is sharp at its size on screen', async () => {
    const page = await show(text('data:,I', { fontSize: 40, fontWeight: 'bold' }), {}, { deviceScaleFactor: 4 });
    const { left, right, top, bottom } = await drawnInkOf(page, 'white');
    expect(bottom - top).toBeGreaterThan(100);
    const y = (top + bottom) >> 1;
    await expectPixels(page, { [`${left - 2},${y}`]: 'black', [`${right + 1},${y}`]: 'black' });
  });

  test('markup in a text is shown as it is written', async () => {
    const files = { 'a.txt': '\x01</div><p style="color: red">HHH</p>' };
    const page = await show(text('a.txt', { fontFace: 'a&quot;; color: red' }), files);
    await drawnInkOf(page, 'white');
    expect((await inkOf(page, 'red')).count).toBe(0);
  });

  test('a file that is missing or is not text is skipped', async () => {
    const body = '<text src="gone.txt"/><text src="zeros.txt"/><brush color="lime"/>';
    const page = await show(body, { 'zeros.txt': Buffer.alloc(64) });
    await expectStatus(page, { faults: [{ code: 'media/missing' }, { code: 'media/decode-failed' }] });
    await expectCentre(page, 'green');
  });

  test("a ticker's place follows from the time alone, and it keeps to its strip", async () => {
    const page = await show(`<ticker left="20" width="200" top="60" height="60" velocity="50" indentation="1000"
      fontColor="yellow" linearGradient="red 50%, blue 50%" linearGradientAngle="90"><text>H</text></ticker>`);
    await expectPixels(page, { '18,62': 'black', '115,62': 'red', '125,62': 'blue', '222,62': 'black' });
    expect((await inkOf(page, 'yellow')).count).toBe(0);

    await seekAndWake(page, 1000);
    const first = await drawnInkOf(page, 'yellow');
    expect(Math.abs(first.left - 173)).toBeLessThan(4);
    expect(Math.abs((first.top + first.bottom) / 2 - 90)).toBeLessThan(4);
    for (const [ms, movedPx] of [
      [3000, 100],
      [2000, 50],
    ]) {
      await seekAndWake(page, ms);
      const moved = { ...first, left: first.left - movedPx, right: first.right - movedPx };
      await expect.poll(() => inkOf(page, 'yellow')).toEqual(moved);
    }
  });

  test('a ticker far longer than any texture runs on for days, with no seam between its pieces', async () => {
    const page = await show(
      `<ticker dur="1000h" fontSize="2000" indentation="0"><text>${'█'.repeat(50_000)}</text></ticker>`,
    );
    await expectStatus(page, { state: 'playing', faults: [] });
    // A block is wider than the screen, so at most of these instants it alone is in view.
    const counts = [];
    for (let step = 0; step < 6; step++) {
      await seekAndWake(page, 2e9 + step * 3300);
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
      counts.push((await drawnInkOf(page, 'white')).count);
    }
    expect(counts.filter((count) => count === 320 * 180).length).toBeGreaterThanOrEqual(4);
  });
});
