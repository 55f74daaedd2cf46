import { test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, restartOffline, seek, switchOn, useBrowser } from './support/browser.js';
import { COLORS, expectCentre } from './support/pixels.js';

const newPage = useBrowser();

const LOGO = { 'logo.png': png(COLORS.green) };
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 9"><rect width="16" height="9" fill="#0f0"/></svg>';

test('the fallback fills a gap in the schedule, offline too', async () => {
  const playlist = smil('<par dur="9h"><brush color="red" dur="1h"/><brush color="blue" begin="2h" dur="1h"/></par>');
  const [profile, site] = [folderWith(), await siteWith({ 'index.smil': playlist, ...LOGO })];
  const url = `${site.url}?fallback=logo.png&anchor=${ANCHOR}`;
  const online = await switchOn(profile);
  await online.goto(url);
  const page = await restartOffline(online, profile, site);

  await seek(page, 0);
  await page.goto(url);
  await expectCentre(page, 'red');
  await seek(page, 3_600_000);
  await expectStatus(page, { state: 'fallback', fallbackShown: true });
  await expectCentre(page, 'green');
  await seek(page, 7_200_000);
  await expectCentre(page, 'blue');
});

test.each([
  ['cannot be downloaded', {}, 'playlist/unreachable'],
  ['is no playlist', { 'index.smil': '<html>Sign in</html>' }, 'playlist/unreadable'],
  ['has only missing files', { 'index.smil': smil('<img src="gone.png" dur="5s"/>') }, 'media/missing'],
])('the fallback is shown where the playlist %s', async (_, files, code) => {
  const page = await newPage();
  await page.goto(`${(await siteWith({ ...files, logo: SVG })).url}?fallback=logo`);
  await expectStatus(page, { state: 'fallback', fallbackShown: true, faults: [{ code }] });
  await expectCentre(page, 'green');
});

test('a fallback that cannot be shown is a fault, and the playlist plays', async () => {
  const page = await newPage();
  const site = await siteWith({ 'index.smil': smil('<brush color="red" dur="1h"/>'), 'logo.png': 'Not a picture' });
  await page.goto(`${site.url}?fallback=logo.png`);
  await expectStatus(page, { state: 'playing', faults: [{ code: 'fallback/unavailable' }] });
});
