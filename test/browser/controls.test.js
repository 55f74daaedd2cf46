import { expect, test } from 'vitest';
import { siteWith, smil } from '../fixtures/sites.js';
import { expectPlaying, expectStatus, useBrowser } from './support/browser.js';
import { expectCentre } from './support/pixels.js';

const newPage = useBrowser();

async function opened(playlist, query = '') {
  const page = await newPage({ locale: 'en' });
  await page.clock.install();
  await page.goto((await siteWith({ 'index.smil': playlist })).url + query);
  await expectStatus(page, { state: 'playing' });
  return page;
}

const call = (page, method, ...args) =>
  page.evaluate(([name, given]) => window.placard[name](...given), [method, args]);
const TWO = smil('<brush id="a" color="red" dur="1h"/><brush id="b" color="blue" dur="1h"/>');

test('pause holds the playlist, and seek goes to a time or an id', async () => {
  const page = await opened(TWO);
  await call(page, 'pause');
  await call(page, 'seek', 3_000_000);
  await page.clock.fastForward('30:00');
  expect(await page.evaluate(() => window.placard.currentTimeMs)).toBe(3_000_000);

  await call(page, 'seek', '#b');
  await expectCentre(page, 'blue');
  await call(page, 'seek', 2_999_000);
  await expectCentre(page, 'red');
  await call(page, 'resume');
  await page.clock.fastForward('10:01');
  await expectCentre(page, 'blue');
  await expect(call(page, 'seek', -1)).rejects.toThrow('cannot seek to -1 ms');
});

test('elements are begun and ended by id, and tell of their begins, repeats and ends', async () => {
  const page = await opened(
    smil('<par dur="9h"><brush id="a" color="red" begin="indefinite" dur="1h" repeatCount="5"/></par>'),
  );
  await page.evaluate(() => {
    window.heard = [];
    for (const type of ['beginEvent', 'repeatEvent', 'endEvent'])
      window.placard.addEventListener(type, ({ detail }) => window.heard.push([type, detail.id, detail.iteration]));
  });
  expect(await call(page, 'beginElement', 'nobody')).toBe(false);
  expect(await call(page, 'beginElement', 'a')).toBe(true);
  await page.clock.fastForward('01:30:00');
  expect(await call(page, 'endElement', 'a')).toBe(true);
  await expect
    .poll(() => page.evaluate(() => window.heard))
    .toEqual([
      ['beginEvent', 'a', 0],
      ['repeatEvent', 'a', 1],
      ['endEvent', 'a', 0],
    ]);
});

test('test values change while it plays, and it keeps its place', async () => {
  const page = await opened(
    smil(`<brush id="first" color="red" dur="1h"/><switch>
      <brush id="upright" color="red" dur="1h" systemScreenSize="300X100"/>
      <brush id="german" color="red" dur="1h" systemLanguage="de"/>
      <brush id="other" color="red" dur="1h"/></switch>`),
  );
  await call(page, 'seek', 3_700_000);
  await expectPlaying(page, 'other');
  await call(page, 'setTests', { systemLanguage: 'de' });
  await expectPlaying(page, 'german');
  await page.setViewportSize({ width: 180, height: 320 });
  await expectPlaying(page, 'upright');

  await call(page, 'setTests', { systemBitrate: 'fast' });
  await expectStatus(page, { faults: [{ code: 'player/bad-setting', message: expect.stringContaining('fast') }] });
});

test('a browser without Temporal keeps to its schedules too', async () => {
  const page = await newPage();
  await page.addInitScript(() => delete window.Temporal);
  await page.clock.install({ time: '2030-06-01T03:30:00Z' });
  const body = '<par><brush id="noon" color="red" begin="wallclock(R/2030-01-01T12:00/P1D)" dur="1h"/></par>';
  await page.goto(`${(await siteWith({ 'index.smil': smil(body) })).url}?tz=Asia/Tokyo`);
  await expectPlaying(page, 'noon');
});
