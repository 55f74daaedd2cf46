import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, siteWith, smil, webServer } from '../fixtures/sites.js';
import { expectStatus, restartOffline, switchOn, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, filmCentre } from './support/pixels.js';

const newPage = useBrowser();

const home = (href) => smil(`<a href="${href}"><brush id="home" color="red" dur="1h"/></a>`);
const settings = (more) => JSON.stringify({ playlist: 'index.smil', ...more });
const MORE = {
  'more/index.smil': smil('<img id="green" src="green.png" dur="1h"/><brush id="blue" color="blue" dur="1h"/>'),
  'more/green.png': png(COLORS.green),
};

async function opened(files) {
  const page = await newPage();
  await page.goto((await siteWith(files)).url);
  await expectCentre(page, 'red');
  return page;
}

test('a link to another playlist works offline, with no blank on the way there or back', async () => {
  const [profile, site] = [folderWith(), await siteWith({ 'index.smil': home('more/index.smil'), ...MORE })];
  const online = await switchOn(profile);
  await online.goto(site.url);
  const page = await restartOffline(online, profile, site);
  await page.goto(site.url);
  await expectCentre(page, 'red');

  const film = await filmCentre(page);
  await page.mouse.click(160, 90);
  await expect.poll(() => film.at(-1)).toBe('green');
  await page.keyboard.press('Escape');
  await expect.poll(() => film.join(' ')).toMatch(/^(red )?green red$/);
});

test('an outside address opens only if the settings allow it', async () => {
  const outside = await webServer({ 'index.html': '<body bgcolor="blue">' });
  const page = await newPage();
  await page.goto(`${(await siteWith({ 'index.smil': home(outside.url) })).url}?allow=${outside.url}`);
  await expectCentre(page, 'red');
  await page.mouse.click(160, 90);
  await expectStatus(page, { faults: [{ code: 'link/refused', line: 1 }] });
  expect(outside.requests).toEqual([]);
});

test('an allowed address opens inside the kiosk, leads to no other, and has a way back', async () => {
  const elsewhere = await webServer({ 'index.html': '<body bgcolor="green">' });
  const outside = await webServer({
    'index.html': `<body bgcolor="blue"><a href="${elsewhere.url}" style="position: fixed; inset: 0"></a>`,
  });
  const page = await opened({ 'index.smil': home(outside.url), 'settings.json': settings({ allow: [outside.url] }) });
  await page.mouse.click(160, 90);
  await expectCentre(page, 'blue');
  expect(await page.evaluate(() => window.placard.isPaused)).toBe(true);

  await Promise.all([page.waitForEvent('framenavigated'), page.mouse.click(160, 90)]);
  expect(elsewhere.requests).toEqual([]);

  await page.getByRole('button', { name: 'Back' }).click();
  await expectCentre(page, 'red');
  expect(await page.evaluate(() => window.placard.isPaused)).toBe(false);
});
