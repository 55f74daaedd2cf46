import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { samplesIn } from '../docs/manual.js';
import { png } from '../fixtures/media.js';
import { folderWith, placard, smil } from '../fixtures/sites.js';
import { freePorts } from '../fleet/support/mosquitto.js';
import { findProgram } from '../support/programs.js';
import { restartOffline, switchOn } from './support/browser.js';
import { COLORS, expectPixels } from './support/pixels.js';

let nginx;
beforeAll(() => {
  nginx = findProgram('nginx');
}, 300_000);

/** With Debian's types, and the manual's `location` for `site`. */
async function serve(site) {
  const [port] = await freePorts(1);
  const prefix = folderWith();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  const location = samplesIn('nginx')[0].text.replace('/srv/lobby', site);
  writeFileSync(
    join(prefix, 'nginx.conf'),
    `daemon off; pid nginx.pid; events {}
    http {
      include /etc/nginx/mime.types; default_type application/octet-stream; gzip on; access_log off; ${temporary.join(' ')}
      server { listen 127.0.0.1:${port}; root ${prefix}/none; ${location} }
    }`,
  );
  const child = spawn(nginx, ['-p', prefix, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' });
  const exit = once(child, 'exit');
  const stop = () => child.kill() && exit;
  onTestFinished(stop);
  const url = `http://127.0.0.1:${port}/signs/lobby/`;
  await expect.poll(() => fetch(url).then(({ status }) => status)).toBe(200);
  return { url, stop };
}

test('a build under a path of nginx plays, can be installed, and restarts offline', async ({ skip }) => {
  skip(!nginx, 'nginx is not installed');
  const source = folderWith({ 'index.smil': smil('<img src="rot ä.png" dur="1h"/>'), 'rot ä.png': png(COLORS.red) });
  const site = folderWith();
  // Started by root, nginx reads as nobody.
  chmodSync(site, 0o755);
  expect(await placard('build', source, '-o', site)).toMatchObject({ status: 0 });
  const server = await serve(site);

  const profile = folderWith();
  let page = await switchOn(profile);
  await page.goto(server.url);
  await expectPixels(page, { '160,90': 'red' });

  const session = await page.context().newCDPSession(page);
  expect(await session.send('Page.getAppManifest')).toMatchObject({ errors: [], manifest: { startUrl: server.url } });
  await session.send('PWA.install', { manifestId: server.url });
  expect(await session.send('PWA.getOsAppState', { manifestId: server.url })).toMatchObject({ badgeCount: 0 });
  await session.send('PWA.uninstall', { manifestId: server.url });

  page = await restartOffline(page, profile, server);
  await page.goto(server.url);
  await expectPixels(page, { '160,90': 'red' });
});
