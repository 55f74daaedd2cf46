// What the browser benchmarks share: a site on loopback, a browser at 1920×1080, and the tables that they print.

import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lookup } from 'mrmime';
import { chromium } from 'playwright-core';
import send from 'send';
import { findChromium, LAUNCH_ARGS } from '../../test/browser/support/find-chromium.js';
import { MEDIA } from './media.mjs';

const PAGE = fileURLToPath(new URL('../../dist/page', import.meta.url));
/** A new window spends seconds on its address bar, which a kiosk does not have. */
const LEAN = '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup';

/** Serves these texts by their paths, `MEDIA` under `media/`, and the built player. */
export async function serve(texts) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, 'http://host').pathname.slice(1);
    if (path in texts) response.setHeader('Content-Type', lookup(path) ?? 'text/plain').end(texts[path]);
    else if (path.startsWith('media/')) send(request, path.slice('media'.length), { root: MEDIA }).pipe(response);
    else send(request, `/${path}`, { root: PAGE }).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, stop: () => server.close().closeAllConnections() };
}

/** Does the work in a new browser with a new profile. `HEADED=1` gives it a window, and so the GPU. */
export async function inBrowser(work) {
  const profile = await mkdtemp(join(tmpdir(), 'placard-bench-'));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: findChromium(),
    headless: !process.env.HEADED,
    args: [...LAUNCH_ARGS, LEAN],
    viewport: { width: 1920, height: 1080 },
  });
  try {
    return await work(context.pages()[0]);
  } finally {
    await context.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Opens the player, and waits until it has stored everything and plays. Returns the name of its renderer. */
export async function openPlayer(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => window.placard?.status().offlineReady, null, { polling: 100 });
  const { renderer, faults } = await page.evaluate(() => window.placard.status());
  if (faults.length > 0) throw new Error(`The player has a fault: ${faults[0].message}`);
  return renderer;
}

export const playlistOf = (body, { regions = '<region id="main" fit="fill"/>', head = '' } = {}) =>
  `<smil xmlns="http://www.w3.org/2005/SMIL21/Language"><head>
    <layout><root-layout width="1920" height="1080"/>${regions}</layout>${head}</head><body>${body}</body></smil>`;

export const percentileOf = (values, percent) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor((values.length * percent) / 100))];

export const medianOf = (values) => percentileOf(values, 50);

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const pad = (cell, column) => String(cell)[column === 0 ? 'padEnd' : 'padStart'](widths[column]);
  for (const row of rows) console.log(`  ${row.map(pad).join('   ')}`);
}
