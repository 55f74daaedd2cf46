// Redraws docs/preview.jpg. Run it from the top of the checkout, after `npm run build`.

import { withPreview } from './open-preview.mjs';

const ARGS = ['playlists/cafe/index.smil', '--start', '2027-06-07T00:00', '--tz', 'Europe/Berlin'];

await withPreview(ARGS, async (page, url) => {
  // Friday, shortly before the menu changes.
  await page.goto(`${url}?at=2027-06-11T11:29:35&paused`);
  await page.getByRole('option', { name: 'daytime' }).click();
  for (const done of ['.next b', '.strip i', '.timeline[aria-busy=false]']) await page.waitForSelector(done);
  // Nothing tells when the last thumbnail has been made.
  await page.waitForTimeout(3000);
  await page.screenshot({ path: 'docs/preview.jpg', quality: 80 });
});
