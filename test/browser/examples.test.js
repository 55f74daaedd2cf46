import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { placard, play } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, mediaOf, seek, statusOf, trackMedia, useBrowser } from './support/browser.js';
import { expectPixels } from './support/pixels.js';

const PLAYLISTS = fileURLToPath(new URL('../../playlists/', import.meta.url));
const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);

const EXAMPLES = readdirSync(PLAYLISTS, { recursive: true }).filter((path) =>
  /^(templates\/.+|\w+\/index\.smil)$/.test(path),
);

test.each(EXAMPLES)('`check` finds nothing wrong with the example %s', async (path) => {
  const { status, stdout } = await placard('check', PLAYLISTS + path, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([0, [{ ok: true, diagnostics: [] }]]);
});

test('the sampler plays every kind of media', async () => {
  const { url } = await play(`${PLAYLISTS}sampler/index.smil`);
  const page = await newPage({ viewport: { width: 480, height: 270 } });
  await trackMedia(page);
  await seek(page, 1500);
  await page.goto(`${url}?anchor=${ANCHOR}`);

  const extensionsOf = async () => (await statusOf(page))?.playing.map(({ src }) => /\.(\w+)$/.exec(src)?.[1]);
  const extensions = ['jpg', 'svg', 'png', 'gif', 'mp4', 'webm', 'vtt', 'm3u8', 'txt', 'html', 'wgt', 'smil'];
  await expect.poll(extensionsOf).toEqual(expect.arrayContaining(extensions));

  // The nearest ridge of each of the three stills.
  const ridges = { dawn: [51, 52, 95], noon: [26, 77, 64], dusk: [46, 21, 51] };
  for (const [index, ridge] of Object.keys(ridges).entries()) {
    await seek(page, 1500 + index * 4000);
    await expectPixels(page, { '60,70': ridge }, ridges);
  }

  const isHeard = async () => (await mediaOf(page)).some(({ muted }) => !muted);
  expect(await isHeard()).toBe(false);
  await page.mouse.click(414, 120);
  await expect.poll(isHeard).toBe(true);
  await expectStatus(page, { faults: [], offlineReady: true });
});
