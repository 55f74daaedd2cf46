import { join } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT, samplesIn } from '../docs/manual.js';
import { png } from '../fixtures/media.js';
import { filesIn, folderWith, smil, webServer } from '../fixtures/sites.js';
import { zip } from '../widget/zip.js';
import { useBrowser } from './support/browser.js';
import { COLORS, expectPixels } from './support/pixels.js';

const newPage = useBrowser();

async function openBundled(root) {
  const entry = join(ROOT, manifest.exports['.'].default);
  await build({ root, configFile: false, logLevel: 'error', resolve: { alias: { 'placard-player': entry } } });
  const page = await newPage();
  await page.goto((await webServer(filesIn(join(root, 'dist')))).url);
  return page;
}

test("the package's Player plays in elements of someone else's page", async () => {
  const root = folderWith({
    'index.html': `<body style="margin: 0; display: flex; background: white">
      <div id="red" style="width: 160px; height: 90px"></div><div id="blue" style="width: 160px; height: 90px"></div>
      <script type="module">
        import { Player } from 'placard-player';
        window.players = ['red', 'blue'].map((id) => new Player(document.getElementById(id), { playlist: id + '.smil' }));
      </script>`,
    'public/red.smil': smil('<img src="red.png" dur="1h"/>'),
    'public/red.png': png(COLORS.red),
    'public/blue.smil': smil('<brush color="blue" dur="1h"/>'),
  });
  const page = await openBundled(root);
  await expectPixels(page, { '159,89': 'red', '160,89': 'blue', '160,90': 'white' });
  await expect.poll(() => page.evaluate(() => window.players[0].status().offlineReady)).toBe(true);

  await page.evaluate(() => window.players[0].destroy());
  await page.setViewportSize({ width: 300, height: 180 });
  await expectPixels(page, { '100,45': 'white', '200,45': 'blue' });
});

test("the manual's Player plays a widget under a policy, and hears each of its ways to notify", async () => {
  const sample = (language, words) => samplesIn(language).find(({ text }) => text.includes(words)).text;
  const ways = sample('js', 'sosEvent').trim().split('\n');
  const widgets = ways.map((way, at) => [
    `public/${at}.wgt`,
    zip({ 'index.html': `<script>${way.replaceAll('sale', `sale${at}`)}\n</script>` }),
  ]);
  const items = ways.map(
    (_, at) => `<ref src="${at}.wgt" dur="1h"/><brush id="heard${at}" color="red" begin="notify(sale${at})" dur="1h"/>`,
  );
  const root = folderWith({
    'index.html': `<meta http-equiv="Content-Security-Policy" content="script-src 'self'; frame-src 'self'">
      ${sample('html', 'placard-frame')}<body style="margin: 0; height: 180px"><script type="module" src="main.js"></script>`,
    'main.js': sample('js', 'new Player').replace('player.destroy()', 'window.player = player'),
    'public/frame.html': '<!doctype html>',
    'public/menu.smil': smil(`<par>${items.join('')}</par>`),
    ...Object.fromEntries(widgets),
  });
  const page = await openBundled(root);
  const heard = () => page.evaluate(() => window.player?.status().playing.flatMap(({ id }) => id ?? []));
  await expect.poll(heard).toEqual(['heard0', 'heard1']);
});
