// How long the demo takes to reach the screen from storage.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { findChromium, LAUNCH_ARGS } from '../test/browser/support/find-chromium.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const { RUNS = 7 } = process.env;
/** A browser is busy with its own start for a while. */
const SETTLE_MS = 2000;
const TARGET_MS = 500;
const TARGET_KB = 250;

/** In the page: the time from the start of navigation to the end of the frame that holds the first picture. */
function timeFirstPicture() {
  window.firstPictureMs = new Promise((resolve) => {
    addEventListener('DOMContentLoaded', () => {
      window.placard.addEventListener('statuschange', () => {
        if (window.placard.status().playing.length === 0) return;
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      });
    });
  });
}

/** Starts the browser afresh, opens the page and does the work. */
async function afterRestart(profile, url, work) {
  const options = { executablePath: findChromium(), args: LAUNCH_ARGS, viewport: { width: 1920, height: 1080 } };
  const context = await chromium.launchPersistentContext(profile, options);
  try {
    const [page] = context.pages();
    await page.addInitScript(timeFirstPicture);
    await page.goto(url);
    return await work(page);
  } finally {
    await context.close();
  }
}

const firstPictureMsOf = (page) => page.evaluate(() => window.firstPictureMs);

/** Of the scripts that the page has asked for, whether the server or the service worker gave them. */
async function scriptKilobytesOf(page) {
  const urls = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const names = new Set(urls.flatMap((url) => /assets\/[^/]+\.js$/.exec(url) ?? []));
  const sizes = [...names].map((name) => gzipSync(readFileSync(join(CLI, '../../page', name))).length);
  return Math.round(sizes.reduce((sum, size) => sum + size, 0) / 1000);
}

function report(label, timesMs) {
  const sorted = timesMs.map(Math.round).toSorted((a, b) => a - b);
  const range = `${sorted[0]} to ${sorted.at(-1)} in ${sorted.length} runs`;
  console.log(`${label}: median ${sorted[sorted.length >> 1]} ms (${range}; target ${TARGET_MS} ms)`);
}

export default async function startup() {
  const profile = await mkdtemp(join(tmpdir(), 'placard-bench-'));
  const server = spawn(process.execPath, [CLI, 'play', '--port', '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const [url] = /http:\S+/.exec(await once(server.stdout, 'data'));
    const { renderer, firstKb } = await afterRestart(profile, url, async (page) => {
      await page.waitForFunction(() => window.placard.status().offlineReady);
      return { ...(await page.evaluate(() => window.placard.status())), firstKb: await scriptKilobytesOf(page) };
    });
    server.kill();

    const [restartsMs, settledMs] = [[], []];
    let storedKb;
    for (let run = 0; run < RUNS; run++) {
      await afterRestart(profile, url, async (page) => {
        restartsMs.push(await firstPictureMsOf(page));
        await page.goto('about:blank');
        await page.waitForTimeout(SETTLE_MS);
        await page.goto(url);
        settledMs.push(await firstPictureMsOf(page));
        storedKb = await scriptKilobytesOf(page);
      });
    }
    console.log(`The stored demo at 1920×1080 with the server gone, on the ${renderer} renderer`);
    report('  Page load to first picture, in a browser just started', restartsMs);
    report('  Page load to first picture, in a browser that has settled', settledMs);
    console.log(`  Script, gzipped: ${storedKb} kB, and ${firstKb} kB on the first visit (target ${TARGET_KB} kB)`);
  } finally {
    server.kill();
    await rm(profile, { recursive: true, force: true });
  }
}
