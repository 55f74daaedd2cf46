// The heap that a 2 GB video takes to download, and to play and seek offline. It needs ffmpeg and 5 GB of disk.
// `MEGABYTES` chooses another size.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { PNG } from 'pngjs';
import { findChromium, LAUNCH_ARGS } from '../test/browser/support/find-chromium.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const TARGET_MB = 100;
const CLIP_S = 4;
const COLORS = ['red', 'lime', 'blue'];
const ANCHOR = '2030-01-01T00:00:00Z';

/** Noise, which does not compress, around a square that is red, green and blue for a third of the film each. */
function makeFilm(folder, path, sizeBytes) {
  const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args], { cwd: folder });
  for (const color of COLORS) {
    const picture = `color=gray:640x360:d=${CLIP_S},noise=alls=60:allf=t,drawbox=260:120:120:120:${color}:fill`;
    ffmpeg('-f', 'lavfi', '-i', picture, '-c:v', 'libx264', '-preset', 'ultrafast', '-g', '25', `${color}.mp4`);
  }
  const repeats = Math.ceil(sizeBytes / 3 / statSync(join(folder, 'red.mp4')).size) + 1;
  writeFileSync(join(folder, 'clips'), COLORS.map((color) => `file ${color}.mp4\n`.repeat(repeats)).join(''));
  ffmpeg('-f', 'concat', '-i', 'clips', '-c', 'copy', path);
  return { thirdMs: repeats * CLIP_S * 1000 };
}

/** The most that JavaScript objects and their buffers held during the work. Garbage is collected before each look. */
async function peakHeapMb(profile, work) {
  const options = { executablePath: findChromium(), args: LAUNCH_ARGS, viewport: { width: 640, height: 360 } };
  const context = await chromium.launchPersistentContext(profile, options);
  try {
    const [page] = context.pages();
    const session = await context.newCDPSession(page);
    let [peakBytes, isDone] = [0, false];
    const working = work(page).finally(() => {
      isDone = true;
    });
    async function sample() {
      for (; !isDone; await sleep(250)) {
        await session.send('HeapProfiler.collectGarbage');
        const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
        peakBytes = Math.max(peakBytes, usedSize + backingStorageSize);
      }
    }
    await Promise.all([working, sample()]);
    return Math.round(peakBytes / 1e6);
  } finally {
    await context.close();
  }
}

async function expectColor(page, channel) {
  for (let tries = 0; tries < 100; tries++, await sleep(300)) {
    const { data, width } = PNG.sync.read(await page.screenshot());
    const rgb = data.subarray((180 * width + 320) * 4).subarray(0, 3);
    if (rgb.every((value, at) => (at === channel ? value > 200 : value < 60))) return;
  }
  throw new Error(
    `The film did not turn ${COLORS[channel]}: ${await page.evaluate('JSON.stringify(placard.status())')}`,
  );
}

export default async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'placard-'));
  const [site, profile] = [join(folder, 'site'), join(folder, 'profile')];
  let server;
  try {
    mkdirSync(site);
    const film = join(site, 'film.mp4');
    const { thirdMs } = makeFilm(folder, film, Number(process.env.MEGABYTES ?? 2148) * 1e6);
    writeFileSync(join(site, 'index.smil'), '<smil><body><video src="film.mp4"/></body></smil>');
    server = spawn(process.execPath, [CLI, 'play', join(site, 'index.smil'), '--port', '0']);
    const [url] = /http:\/\/\S+/.exec(await once(server.stdout, 'data'));

    const downloading = await peakHeapMb(profile, async (page) => {
      await page.goto(url);
      await page.waitForFunction(() => window.placard?.status().offlineReady, undefined, { timeout: 1_800_000 });
    });
    server.kill();
    const playing = await peakHeapMb(profile, async (page) => {
      await page.clock.setFixedTime(Date.parse(ANCHOR));
      await page.goto(`${url}?anchor=${ANCHOR}`);
      for (const third of [0, 2, 1, 0, 2]) {
        await page.clock.setSystemTime(Date.parse(ANCHOR) + (third + 0.5) * thirdMs);
        await expectColor(page, third);
        await sleep(2000);
      }
    });

    console.log(`A video of ${Math.round(statSync(film).size / 1e6)} MB`);
    console.table({
      'Download and store': { 'peak heap, MB': downloading, target: TARGET_MB },
      'Restart offline, play and seek': { 'peak heap, MB': playing, target: TARGET_MB },
    });
  } finally {
    server?.kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
