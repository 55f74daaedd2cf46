// Kills a browser in the middle of updates, and looks at what it plays when it is started again with no network.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { PNG } from 'pngjs';
import { png } from '../../fixtures/media.js';
import { serveFile } from '../../fixtures/serve-file.js';
import { findChromium, LAUNCH_ARGS } from './find-chromium.js';

const PAGE = new URL('../../../dist/page/', import.meta.url);
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const STRIPES = 6;
const PATIENCE_MS = 60_000;

const colorOf = (version) => [40 + 3 * version, 200, 90];

/** Stripes in the version's colour: a brush, three files that keep their URLs, and two that get new ones. */
function releaseOf(version) {
  const names = ['a.png', 'b.png', 'c.png', `d${version}.png`, `e${version}.png`];
  const place = (at) => `left="${at * 50}" width="50" height="100" fit="fill" dur="indefinite"`;
  const images = names.map((name, at) => `<img src="${name}" ${place(at + 1)}/>`).join('');
  const head = '<meta http-equiv="Refresh" content="1"/><layout><root-layout width="300" height="100"/></layout>';
  const body = `<par><brush color="rgb(${colorOf(version)})" ${place(0)}/>${images}</par>`;
  const padded = (at) => Buffer.concat([png(colorOf(version)), Buffer.alloc(at * 700_000, version)]);
  return {
    ...Object.fromEntries(names.map((name, at) => [name, padded(at)])),
    'index.smil': `<smil><head>${head}</head><body>${body}</body></smil>`,
    'settings.json': '{"playlist":"index.smil"}',
  };
}

/** In a process group of its own, so that one signal ends all of it at once. */
async function switchOn(profile, url) {
  const args = ['--headless', '--no-sandbox', '--no-first-run', '--disable-gpu', '--remote-debugging-port=0'];
  const options = { detached: true, stdio: ['ignore', 'ignore', 'pipe'] };
  const child = spawn(findChromium(), [...args, ...LAUNCH_ARGS, `--user-data-dir=${profile}`, 'about:blank'], options);
  const exit = once(child, 'exit');
  const isOn = () => child.exitCode === null && child.signalCode === null;
  const cut = () => isOn() && process.kill(-child.pid, 'SIGKILL') && exit;
  try {
    const address = await new Promise((resolve, reject) => {
      child.stderr.on('data', (text) => /ws:\S+/.test(text) && resolve(/ws:\S+/.exec(text)[0]));
      exit.then(() => reject(new Error('The browser did not start')));
    });
    const browser = await chromium.connectOverCDP(address);
    const page = await browser.contexts()[0].newPage();
    await page.setViewportSize({ width: 300, height: 100 });
    await page.goto(url);
    const shutDown = async () => {
      await (await browser.newBrowserCDPSession()).send('Browser.close').catch(() => {});
      await exit;
    };
    return { page, cut, shutDown };
  } catch (error) {
    await cut();
    throw error;
  }
}

/** The version of each stripe, once the first check has failed and the picture has settled. */
async function versionsOn(page) {
  const hasSettled = () => {
    const { state, faults } = window.placard?.status() ?? { faults: [] };
    return state !== 'loading' && faults.some(({ code }) => code === 'playlist/unreachable');
  };
  await page.waitForFunction(hasSettled, undefined, { timeout: PATIENCE_MS });
  const { data, width } = PNG.sync.read(await page.screenshot());
  return Array.from({ length: STRIPES }, (_, stripe) => {
    const [red, green] = data.subarray((50 * width + stripe * 50 + 25) * 4);
    return green === colorOf(0)[1] ? (red - colorOf(0)[0]) / 3 : 'none';
  });
}

/**
 * A cut comes a seeded while after a seeded request of the update. The last of those asks for the playlist once more,
 * just before the write that makes the release current. Yields `old`, `new`, or else what the stripes showed.
 */
export async function* cutPower(cuts, seed) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  let files = releaseOf(0);
  let onRequest = () => {};
  const server = createServer(({ url }, response) => {
    const name = url.slice(1) || 'index.html';
    if (name in files) onRequest(name);
    try {
      response.setHeader('Content-Type', TYPES[extname(name)] ?? 'application/octet-stream');
      serveFile(response, files[name] ?? readFileSync(new URL(name, PAGE)));
    } catch {
      response.writeHead(404).end();
    }
  });
  const plugIn = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
  const unplug = () => new Promise((resolve) => server.close(resolve).closeAllConnections());

  await plugIn(0);
  const { port } = server.address();
  const url = `http://127.0.0.1:${port}/`;
  const profile = mkdtempSync(join(tmpdir(), 'placard-'));
  let screen;
  try {
    screen = await switchOn(profile, url);
    await screen.page.waitForFunction(() => window.placard?.status().offlineReady, undefined, { timeout: PATIENCE_MS });
    await screen.shutDown();
    await unplug();
    screen = await switchOn(profile, url);
    await versionsOn(screen.page);

    for (let cut = 0, old = 0; cut < cuts; cut++) {
      // Every other cut is aimed at the write.
      const [filesBefore, delayMs] = [cut % 2 ? Infinity : Math.floor(random() * 6), random() ** 2 * 300];
      const asked = new Set();
      files = releaseOf(old + 1);
      await new Promise((resolve) => {
        onRequest = (name) => {
          if (name.endsWith('.png')) asked.add(name);
          if (asked.size >= filesBefore || (name === 'index.smil' && asked.size === STRIPES - 1)) resolve();
        };
        void plugIn(port);
      });
      await sleep(delayMs);
      await screen.cut();
      await unplug();

      screen = await switchOn(profile, url);
      const versions = await versionsOn(screen.page);
      const shows = (version) => versions.every((each) => each === version);
      yield shows(old) ? 'old' : shows(old + 1) ? 'new' : `${versions.join(' ')} in place of ${old} or ${old + 1}`;
      if (shows(old + 1)) old++;
    }
  } finally {
    await screen?.cut();
    await unplug();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
