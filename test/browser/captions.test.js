import { expect, test } from 'vitest';
import { fontFile } from '../fixtures/media.js';
import { folderWith, siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, restartOffline, seek, switchOn, useBrowser } from './support/browser.js';
import { expectCentre, inkOf } from './support/pixels.js';
import { onlineSiteWith, seekAndWake, skipSeconds } from './support/shortcuts.js';

const newPage = useBrowser();
const param = (name, value) => `<param name="${name}" value="${value}"/>`;

async function open(page, site, atMs = 0) {
  await seek(page, atMs);
  await page.goto(`${site.url}?anchor=${ANCHOR}&dialect=signage`);
  return page;
}

test.each([
  ['WebVTT', 'WEBVTT\n\n00:01.000 --> 00:04.000\n<i>HHH</i>\n\n00:03.000 --> 00:05.000\nHHH'],
  ['SRT', '1\n00:00:01,000 --> 00:00:04,000\n<i>HHH</i>\n\n2\n00:00:03,000 --> 00:00:05,000\nHHH'],
])('a textstream shows the captions of %s in their time, and ends with the last', async (_format, captions) => {
  const body = `<textstream src="get">${param('fontColor', 'red')}</textstream><brush color="blue" dur="1h"/>`;
  const page = await open(await newPage(), await onlineSiteWith({ get: captions, 'index.smil': smil(body) }));
  async function expectLinesAt(ms, count) {
    await seekAndWake(page, ms);
    const lines = async () => {
      const { top, bottom, count } = await inkOf(page, 'red');
      return count && Math.ceil((bottom - top) / 40);
    };
    await expect.poll(lines).toBe(count);
  }

  await expectLinesAt(1000, 1);
  const { left, right, top } = await inkOf(page, 'red');
  expect([(left + right) / 20, top > 140]).toEqual([expect.closeTo(16, 0), true]);
  expect(right - left).toBeLessThan(80);
  await expectLinesAt(3500, 2);
  await expectLinesAt(4000, 1);
  await expectLinesAt(500, 0);
  await seekAndWake(page, 5000);
  await expectCentre(page, 'blue');
});

/** The same word as a text in red, a textstream in green and a ticker in blue. */
function wordInThreeKinds(font) {
  const style = (color) => param('fontColor', color) + param('fontSize', 50) + param('fontFile', font);
  const body = `<par dur="1h"><text src="data:,llllllll" height="60">${style('red')}</text>
    <textstream src="a.vtt" top="60" height="60">${style('lime')}</textstream>
    <ticker top="120" fontSize="50" fontColor="blue" indentation="999">${param('fontFile', font)}<text>llllllll</text></ticker></par>`;
  return { 'index.smil': smil(body), 'a.vtt': 'WEBVTT\n\n00:00.000 --> 59:00.000\nllllllll' };
}

/** Waits until the word is as wide in all three as this font makes it. */
async function expectWordIn(page, font) {
  const widthPx = await page.evaluate(
    async (bytes) => {
      const face = bytes && (await new FontFace('reference', Uint8Array.from(bytes)).load());
      if (face) document.fonts.add(face);
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      Object.assign(context, { font: '50px reference, sans-serif', textRendering: 'geometricPrecision' });
      const { actualBoundingBoxLeft, actualBoundingBoxRight } = context.measureText('llllllll');
      if (face) document.fonts.delete(face);
      return actualBoundingBoxLeft + actualBoundingBoxRight;
    },
    font && [...font],
  );
  for (const color of ['red', 'green', 'blue']) {
    const errorPx = async () => {
      const { left, right } = await inkOf(page, color);
      return Math.abs(right - left - widthPx);
    };
    await expect.poll(errorPx, { message: color }).toBeLessThan(4);
  }
}

test('a font file sets text, captions and tickers, offline too', async () => {
  const site = await siteWith({ ...wordInThreeKinds('font?v=1'), font: fontFile() });
  const profile = folderWith();
  const online = await open(await switchOn(profile), site, 3000);
  await expectWordIn(online, fontFile());
  await expectWordIn(await open(await restartOffline(online, profile, site), site, 3000), fontFile());
});

test.each([
  ['is missing', undefined, 'media/missing'],
  ['is cut off', fontFile().subarray(0, 500), 'media/decode-failed'],
  ['never gets ready', fontFile(), 'media/timed-out'],
])('a font that %s is named, and another is used', async (_case, font, code) => {
  const page = await newPage();
  const hangs = code === 'media/timed-out';
  if (hangs)
    await page.addInitScript('FontFace.prototype.load = () => new Promise(() => { window.isLoading = true; })');
  await open(page, await onlineSiteWith({ ...wordInThreeKinds('a.woff2'), 'a.woff2': font }), 3000);
  if (hangs) {
    await expect.poll(() => page.evaluate('window.isLoading')).toBe(true);
    await skipSeconds(page, 3);
  }
  await expectStatus(page, { state: 'playing', faults: [{ code, src: 'a.woff2' }] });
  await expectWordIn(page, undefined);
});
