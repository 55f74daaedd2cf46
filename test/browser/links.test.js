import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, siteWith, smil, webServer } from '../fixtures/sites.js';
import { expectPlaying, expectStatus, restartOffline, switchOn, useBrowser } from './support/browser.js';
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

test('a link can name a place in another playlist, whose end leads back', async () => {
  const page = await opened({ 'index.smil': home('more/index.smil#blue'), ...MORE });
  await page.mouse.click(160, 90);
  await expectPlaying(page, 'blue');
  await page.evaluate(() => window.placard.endElement('blue'));
  await expectPlaying(page, 'home');
});

test('a link to a playlist that is missing leaves the screen as it was, and says so', async () => {
  const page = await opened({ 'index.smil': home('gone.smil') });
  await page.mouse.click(160, 90);
  await expectStatus(page, { playing: [{ id: 'home' }], faults: [{ src: 'gone.smil' }] });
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

test('a playlist that is read again or replaced beneath an outside address waits, and then plays on', async () => {
  const outside = await webServer({ 'index.html': '<body bgcolor="blue">' });
  const brush = (id, test = '') => `<brush id="${id}" color="red" dur="1h" ${test}/>`;
  const playlist = (body) =>
    smil(`<a href="${outside.url}">${body}</a>`, { head: '<meta http-equiv="Refresh" content="1"/>' });
  const site = await siteWith({
    'index.smil': playlist(`<switch>${brush('german', 'systemLanguage="de"')}${brush('home')}</switch>`),
    'settings.json': settings({ allow: [outside.url] }),
  });
  const page = await newPage({ locale: 'en' });
  await page.goto(site.url);
  await expectCentre(page, 'red');

  const isPaused = () => page.evaluate(() => window.placard.isPaused);
  for (const [id, change] of [
    ['german', () => page.evaluate(() => window.placard.setTests({ systemLanguage: 'de' }))],
    ['fresh', () => Object.assign(site.files, { 'index.smil': playlist(brush('fresh')) })],
  ]) {
    await page.mouse.click(160, 90);
    await expectCentre(page, 'blue');
    await change();
    await expectPlaying(page, id);
    expect(await isPaused()).toBe(true);
    await page.getByRole('button', { name: 'Back' }).click();
    await expectCentre(page, 'red');
    expect(await isPaused()).toBe(false);
  }
});

test("a screen that is left alone returns to its start, and forgets the visitor's language", async () => {
  const page = await newPage({ locale: 'en' });
  const site = await siteWith({
    'index.smil': smil(`<switch>
      <a href="more/index.smil" systemLanguage="de"><brush id="german" color="yellow" dur="1h"/></a>
      <a href="placard:set?systemLanguage=de"><brush id="english" color="red" dur="1h"/></a></switch>`),
    ...MORE,
  });
  await page.clock.install();
  await page.goto(`${site.url}?idle=10min`);
  for (const id of ['english', 'german']) {
    await expectPlaying(page, id);
    await page.mouse.click(160, 90);
  }
  await expectPlaying(page, 'green');

  await page.clock.fastForward('08:00');
  await page.keyboard.press('x');
  await page.clock.fastForward('08:00');
  await expectPlaying(page, 'green');
  await page.clock.fastForward('02:00');
  await expectPlaying(page, 'english');
});
