// How much memory a long playlist of large photos takes. It counts bytes and not time, so the machine may be busy.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findChromium, LAUNCH_ARGS } from '../test/browser/support/find-chromium.js';
import { withSegment } from '../test/fixtures/media.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const PHOTO = { width: 4000, height: 3000 };
const RUNS = [
  { count: 100, viewport: { width: 3840, height: 2160 } },
  { count: 1000, viewport: { width: 1920, height: 1080 } },
];
/** So short that more is due soon than the player will load ahead. */
const DUR_MS = 250;
const ANCHOR = '2030-06-01T12:00:00Z';
const TARGET_MB = 200;

/** In the page: a JPEG, as an array of bytes. */
async function paintPhoto({ width, height }) {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  const sky = context.createLinearGradient(0, 0, width, height);
  sky.addColorStop(0, 'navy');
  sky.addColorStop(1, 'orange');
  context.fillStyle = sky;
  context.fillRect(0, 0, width, height);
  const blob = await context.canvas.convertToBlob({ type: 'image/jpeg', quality: 0.5 });
  return [...new Uint8Array(await blob.arrayBuffer())];
}

/** In the page: counts each bitmap until it is closed, and a whole original with it for as long as it is decoded. */
function countPixels(photo) {
  const tally = { pixels: 0, mostPixels: 0, decoding: 0, decoded: 0 };
  const { postMessage } = Worker.prototype;
  const { close } = ImageBitmap.prototype;
  window.tally = tally;
  function onDecoded() {
    tally.pixels -= photo.width * photo.height;
    tally.decoding--;
    tally.decoded++;
  }
  Worker.prototype.postMessage = function (order) {
    tally.pixels += photo.width * photo.height + order.options.resizeWidth * order.options.resizeHeight;
    tally.mostPixels = Math.max(tally.mostPixels, tally.pixels);
    tally.decoding++;
    this.addEventListener('message', onDecoded);
    postMessage.call(this, order);
  };
  ImageBitmap.prototype.close = function () {
    tally.pixels -= this.width * this.height;
    close.call(this);
  };
}

async function writePlaylist(folder, jpeg, count) {
  const items = [];
  for (let index = 0; index < count; index++) {
    // A comment makes each a file of its own, so that nothing can be shared.
    await writeFile(join(folder, `${index}.jpg`), withSegment(jpeg, 0xfe, Buffer.from(String(index))));
    items.push(`<img id="p${index}" src="${index}.jpg" region="main" dur="${DUR_MS}ms"/>`);
  }
  const layout = '<layout><region id="main" fit="slice"/></layout>';
  await writeFile(join(folder, 'index.smil'), `<smil><head>${layout}</head><body>${items.join('')}</body></smil>`);
}

/** What the system has given to the largest of the browser's page processes. Only Linux tells. */
async function residentMbOf(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const pages = processInfo.filter(({ type }) => type === 'renderer');
  const reports = await Promise.all(pages.map(({ id }) => readFile(`/proc/${id}/status`, 'utf8').catch(() => '')));
  return Math.round(Math.max(...reports.map((report) => Number(/VmRSS:\s*(\d+)/.exec(report)?.[1] ?? 0))) * 1.024e-3);
}

/** Holds the clock at each photo until it is shown and the loading ahead is done. */
async function playThrough(page, url, count) {
  const seek = (index) => page.clock.setFixedTime(Date.parse(ANCHOR) + index * DUR_MS);
  const isSettledAt = (id) => window.placard?.status().playing[0]?.id === id && window.tally.decoding === 0;
  const residentMb = [];
  await page.addInitScript(countPixels, PHOTO);
  await seek(0);
  await page.goto(`${url}?anchor=${ANCHOR}`);
  await page.waitForFunction(() => window.placard.status().offlineReady);
  for (let index = 0; index < count; index++) {
    await seek(index);
    await page.waitForFunction(isSettledAt, `p${index}`);
    if ((index + 1) % (count / 10) === 0) residentMb.push(await residentMbOf(page.context().browser()));
  }
  return { residentMb, ...(await page.evaluate(() => ({ ...window.tally, ...window.placard.status() }))) };
}

async function measure({ count, viewport }) {
  const folder = await mkdtemp(join(tmpdir(), 'placard-bench-'));
  const options = { executablePath: findChromium(), args: LAUNCH_ARGS, viewport };
  const context = await chromium.launchPersistentContext(join(folder, 'profile'), options);
  let server;
  try {
    const [page] = context.pages();
    page.setDefaultTimeout(300_000);
    await writePlaylist(folder, Buffer.from(await page.evaluate(paintPhoto, PHOTO)), count);
    const args = [CLI, 'play', '--port', '0', join(folder, 'index.smil')];
    server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
    return await playThrough(page, String(await once(server.stdout, 'data')).trim(), count);
  } finally {
    server?.kill();
    await context.close();
    await rm(folder, { recursive: true, force: true });
  }
}

export default async function photos() {
  for (const run of RUNS) {
    const { renderer, mostPixels, decoded, faults, residentMb } = await measure(run);
    const { width, height } = run.viewport;
    console.log(`${run.count} photos of 12 megapixels at ${width}×${height}, on the ${renderer} renderer`);
    console.log(`  Decoded pixels at their most: ${Math.round((mostPixels * 4) / 1e6)} MB (target ${TARGET_MB} MB)`);
    console.log(`  ${decoded} decodes, ${faults.length} faults`);
    if (residentMb.some(Boolean)) console.log(`  The page's process after each tenth: ${residentMb.join(', ')} MB`);
  }
}
