// Ways to spare a test work and waiting that are not what it is about.

import { siteWith } from '../../fixtures/sites.js';
import { seek } from './browser.js';

/** The player looks at its clock at least this often. */
const LONGEST_SLEEP_MS = 500;

/** As `siteWith`, with a service worker that stores nothing. The real one would download the whole player. */
export const onlineSiteWith = (files) => siteWith({ 'service-worker.js': '', ...files });

/** As `seek`, for a page that is open. It also fires the timer with which the player would notice the new time. */
export async function seekAndWake(page, ms) {
  await seek(page, ms);
  await page.clock.fastForward(LONGEST_SLEEP_MS);
}

/** Lets this many seconds pass in jumps of one. `runFor` would also run every animation frame on the way. */
export async function skipSeconds(page, count) {
  for (let second = 0; second < count; second++) await page.clock.fastForward(1000);
}
