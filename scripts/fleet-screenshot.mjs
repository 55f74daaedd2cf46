// Redraws docs/fleet.jpg from simulated screens. Run it from the top of the checkout, after `npm run build`.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mqtt from 'mqtt';
import { chromium } from 'playwright-core';
import { findChromium, LAUNCH_ARGS } from '../test/browser/support/find-chromium.js';
import { Collector, PASSWORD } from '../test/fleet/support/collector.js';
import { playWith, statusWith } from '../test/fleet/support/samples.js';

const FILES = { left: 'menu-daytime.webp', middle: 'hero-flat-white.webp', right: 'hero-tart.webp' };
const SHOPS = ['airport', 'harbour', 'old-town', 'station'];
const OFFLINE = 'harbour/middle';
const TROUBLES = {
  'airport/right': { faults: [{ code: 'media/missing', message: 'soup.png cannot be had: the server answers 404' }] },
  'harbour/left': { clockOffsetMs: -42_000 },
  'harbour/right': { storage: { usageBytes: 7.6e9, quotaBytes: 8e9 } },
};

const thumbnailOf = (file) =>
  execFileSync('ffmpeg', [
    ...['-v', 'error', '-i', `playlists/cafe/media/${file}`],
    ...['-vf', 'scale=320:180:force_original_aspect_ratio=increase,crop=320:180', '-f', 'mjpeg', '-'],
  ]);

async function report(brokerUrl, key, index) {
  const [name, password] = key.split(':');
  const client = await mqtt.connectAsync(brokerUrl, { clientId: name, username: name, password, reconnectPeriod: 0 });
  const say = (leaf, payload) => client.publishAsync(`placard/${name}/${leaf}`, payload, { qos: 1 });
  const src = FILES[name.split('/')[1]];
  const playing = [{ id: null, src, region: 'main' }];
  const plays = Array.from({ length: 90 }, (_, at) => playWith({ id: `${at}`, src, beganAtMs: Date.now() - at * 5e6 }));
  await say(
    'status',
    JSON.stringify(statusWith({ playing, clockOffsetMs: ((index * 7) % 23) - 11, ...TROUBLES[name] })),
  );
  await say('picture', thumbnailOf(src));
  await say('plays', JSON.stringify({ timeZone: 'UTC', plays }));
  if (name === OFFLINE) await say('presence', 'offline');
  await client.endAsync();
}

const folder = mkdtempSync(join(tmpdir(), 'placard-'));
const collector = new Collector(folder);
const browser = await chromium.launch({ executablePath: findChromium(), args: LAUNCH_ARGS });
try {
  const names = SHOPS.flatMap((shop) => Object.keys(FILES).map((place) => `${shop}/${place}`));
  const keys = await collector.run('enrol', ...names);
  await collector.start();
  await Promise.all(keys.map((key, index) => report(collector.brokerUrl, key, index)));

  const page = await browser.newPage({ viewport: { width: 1360, height: 760 } });
  await page.goto(collector.url);
  await page.getByLabel('Password').fill(PASSWORD);
  await page.keyboard.press('Enter');
  await page.waitForFunction(() => document.images.length > 8 && [...document.images].every((each) => each.complete));
  await page.screenshot({ path: 'docs/fleet.jpg', quality: 80 });
} finally {
  await Promise.all([browser.close(), collector.kill()]);
  rmSync(folder, { recursive: true });
}
