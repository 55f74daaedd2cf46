// A playlist that is played as a media item.

import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, restartOffline, seek, statusOf, switchOn, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels } from './support/pixels.js';

const newPage = useBrowser();

test('it plays in its region with its own layout and files, for its own length, offline too', async () => {
  const halves = '<region id="left" width="50%" fit="fill"/><region id="right" left="50%" fit="fill"/>';
  const inner = `<par dur="10s"><img src="a.png" region="left"/><video src="a.webm" region="right" clipBegin="45s"/></par>
    <ref src="deeper/index.smil" region="right"/>`;
  const site = await siteWith({
    'index.smil': smil('<ref src="shop/index.smil" region="box"/><brush color="lime" region="box" dur="1h"/>', {
      regions: '<region id="box" left="160" top="90" fit="meet"/>',
      background: 'white',
    }),
    'shop/index.smil': smil(inner, { regions: halves, background: 'gray' }),
    'shop/a.png': png(COLORS.yellow),
    'shop/a.webm': fixture('minute.webm'),
    'shop/deeper/index.smil': smil('<img src="a.png" dur="5s"/>'),
    'shop/deeper/a.png': png(COLORS.magenta),
  });

  async function watch(page, renderer) {
    await seek(page, 0);
    await page.goto(`${site.url}?anchor=${ANCHOR}&renderer=${renderer}`);
    await expectPixels(page, { '158,135': 'white', '200,88': 'white', '238,135': 'yellow', '242,135': 'blue' });
    await seek(page, 14_900);
    await expectPixels(page, { '238,135': 'grey', '242,135': 'magenta' });
    await seek(page, 15_000);
    await expectPixels(page, { '238,135': 'green', '242,135': 'green' });
    return page;
  }
  const profile = folderWith();
  const online = await watch(await switchOn(profile), 'canvas');
  await expectStatus(online, { faults: [] });
  await watch(await restartOffline(online, profile, site), 'webgl');
});

test('one that is missing, cut off or within itself is skipped and named', async () => {
  const bad = ['cut-off.smil', 'gone.smil', 'index.smil'];
  const site = await siteWith({
    'index.smil': smil(`${bad.map((src) => `<ref src="${src}" dur="1h"/>`).join('')}<brush color="lime" dur="1h"/>`),
    'cut-off.smil': smil('<brush color="red" dur="1h"/>').slice(0, -10),
  });
  const page = await newPage();
  await page.goto(site.url);
  await expectCentre(page, 'green');
  await expect.poll(async () => (await statusOf(page)).faults.map(({ src }) => src).sort()).toEqual(bad);
});
