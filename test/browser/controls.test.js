import { expect, test } from 'vitest';
import { siteWith, smil } from '../fixtures/sites.js';
import { expectPlaying, expectStatus, useBrowser } from './support/browser.js';

const newPage = useBrowser();

async function opened(playlist) {
  const page = await newPage({ locale: 'en' });
  await page.clock.install();
  await page.goto((await siteWith({ 'index.smil': playlist })).url);
  await expectStatus(page, { state: 'playing' });
  return page;
}

const call = (page, method, ...args) =>
  page.evaluate(([name, given]) => window.placard[name](...given), [method, args]);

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
