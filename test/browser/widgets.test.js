import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, placard, play, siteWith, smil } from '../fixtures/sites.js';
import { claiming, zip } from '../widget/zip.js';
import { ANCHOR, expectPlaying, expectStatus, restartOffline, seek, switchOn, useBrowser } from './support/browser.js';
import { colorAt, expectCentre, expectPixels } from './support/pixels.js';
import { onlineSiteWith, seekAndWake, skipSeconds } from './support/shortcuts.js';

const newPage = useBrowser();
const FONT = new URL(
  '../../node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
  import.meta.url,
);
const GREEN = '<brush id="green" color="lime" dur="1h"/>';
const html = (color, content = '') => `<!doctype html><body style="margin: 0; background: ${color}">${content}`;
const widget = (color, script = '', files = {}) =>
  zip({ 'index.html': html(color, `<script>${script}</script>`), ...files });

async function open(body, files, query = '') {
  const site = await onlineSiteWith({ ...files, 'index.smil': smil(body) });
  const page = await newPage();
  if (query.includes('anchor')) await seek(page, 0);
  await page.goto(`${site.url}?${query}`, { waitUntil: 'domcontentloaded' });
  return { page, site };
}

/** Undefined until the widget is there. */
const inWidget = (page, expression) =>
  page
    .frames()
    .findLast((frame) => frame.url().startsWith('data:'))
    ?.evaluate(expression)
    .catch(() => undefined);

const EVERYTHING = {
  'config.xml': `<widget xmlns="http://www.w3.org/ns/widgets" version="2"><name>All</name><content src="app/start.html"/>
    <preference name="city" value="Rome"/><preference name="unit" value="C"/></widget>`,
  'app/start.html': `<!doctype html><link rel="stylesheet" href="css/main.css?v=3">
    <script>seen = {}; addEventListener('DOMContentLoaded', () => { seen.order = order.join(); })</script>
    <script src="js/classic.js"></script><script defer src="/app/JS/Deferred.js"></script>
    <script type="importmap">{ "imports": { "lib/": "./js/" } }</script>
    <script type="module">import './js/a.js'; import { b } from 'lib/b.js'; seen.mapped = b;</script>
    <div class="sheet"></div><div style="background: url(../a%20b.png)"></div><img srcset="../a b.png 9x, ../g.png 1x">
    <div id="styled"></div><div id="markup"></div><div id="ruled"></div>`,
  'app/css/main.css': '@import "more.css"; body { margin: 0; display: flex } div, img { width: 40px; height: 180px }',
  'app/css/more.css': `@import url(main.css); .sheet { background: url('../../g.png') }
    @font-face { font-family: Own; src: url(own.woff2?#iefix) }`,
  'app/css/own.woff2': readFileSync(FONT),
  'app/js/classic.js': `order = ['classic']; seen.script = document.currentScript.src;
    document.write('<script src="js/written.js"><\\/script>');
    import('./b.js').then(({ b }) => { seen.fromClassic = b; });`,
  'app/js/written.js': 'order.push("written")',
  'app/js/deferred.js': 'order.push("deferred")',
  'app/js/b.js': 'import "./a.js?v=1"; export const b = "é";',
  'app/js/late.js': 'export default "late"',
  'app/js/worker.js': 'postMessage("worked")',
  'app/js/a.js': `import { b } from './b.js';
    const loaded = (element, type) => new Promise((resolve) => element.addEventListener(type, resolve));
    styled.style.backgroundImage = 'url(../g.png)';
    markup.innerHTML = '<img src="../g.png">';
    document.styleSheets[0].insertRule('#ruled { background: url(../g.png) }', 1);
    (async () => {
      seen.dynamic = (await import('./' + 'late.js')).default;
      seen.fetched = await (await fetch('data.json?now=1')).json();
      seen.missing = (await fetch('nothing.json')).status;
      const request = new XMLHttpRequest();
      request.open('GET', 'feed.xml', false);
      request.send();
      seen.xml = [request.status, request.responseXML.documentElement.textContent];
      const image = Object.assign(new Image(), { src: new URL('../../g.png', import.meta.url) });
      await image.decode();
      seen.image = image.width;
      const video = Object.assign(document.createElement('video'), { src: 'clip.webm' });
      await loaded(video, 'loadeddata');
      seen.video = video.videoWidth > 0;
      seen.fonts = (await document.fonts.load('9px Own')).length;
      seen.worker = (await loaded(new Worker('js/worker.js'), 'message')).data;
      document.cookie = 'a=1; path=/';
      sessionStorage.b = 2;
      seen.session = [document.cookie, sessionStorage.getItem('b')];
      history.pushState(null, '', '#/view');
      seen.address = [location.search, location.hash];
      seen.widget = [widget.name, widget.version, { ...widget.preferences }];
    })();`,
  'app/data.json': '{ "n": 1 }',
  'app/feed.xml': '<a>news</a>',
  'app/clip.webm': fixture('short.webm'),
  'g.png': png([0, 255, 0]),
  'a b.png': png([0, 255, 0]),
};

test('a widget finds its files in every usual way and gets its params, after a restart with no network', async () => {
  const body = `<ref src="all.wgt?lang=de&amp;city=Bonn" dur="1h"><param name="city" value="São Paulo &amp; Co"/>
    <param name="cacheControl" value="onlyIfCached"/></ref>`;
  const site = await siteWith({ 'index.smil': smil(body), 'all.wgt': zip(EVERYTHING) });
  const profile = folderWith();
  const first = await switchOn(profile);
  await first.goto(site.url);
  const page = await restartOffline(first, profile, site);
  await page.goto(site.url);

  await expect
    .poll(() => inWidget(page, 'seen'))
    .toEqual({
      order: 'classic,written,deferred',
      script: 'widget://package/app/js/classic.js',
      mapped: 'é',
      fromClassic: 'é',
      dynamic: 'late',
      fetched: { n: 1 },
      missing: 404,
      xml: [200, 'news'],
      image: 32,
      video: true,
      fonts: 1,
      worker: 'worked',
      session: ['a=1', '2'],
      address: ['?lang=de&city=S%C3%A3o%20Paulo%20%26%20Co', '#/view'],
      widget: ['All', '2', { city: 'São Paulo & Co', unit: 'C' }],
    });
  await expectPixels(page, Object.fromEntries([20, 60, 100, 140, 180, 220].map((x) => [`${x},90`, 'green'])));
});

test('a widget is kept from the player, and keeps a localStorage of its own across restarts', async () => {
  const script = `localStorage.runs = Number(localStorage.runs ?? 0) + 1;
    const tries = [() => top.placard.status(), () => top[0].document, () => indexedDB.open('placard'),
      () => caches.keys(), () => { top.location = 'about:blank'; }];
    refused = tries.map((attempt) => { try { attempt(); return false; } catch { return true; } });`;
  const { page, site } = await open('<ref src="a.zip" dur="1h"/>', {
    'a.zip': widget('red', script),
    'b.zip': widget('blue'),
  });
  await expectCentre(page, 'red');
  expect(await inWidget(page, 'refused')).toEqual([true, true, true, true, true]);
  await page.reload();
  await expect.poll(() => inWidget(page, 'localStorage.runs')).toBe('2');

  site.files['other.smil'] = smil('<ref src="b.zip" dur="1h"/>');
  await page.goto(`${site.url}?playlist=other.smil`);
  await expectCentre(page, 'blue');
  expect(await inWidget(page, 'localStorage.length')).toBe(0);
});

test('widgets are known by their type or their bytes, under `placard play`', async () => {
  const body = `<par dur="1h"><ref src="a" type="application/widget" width="100"/><img src="b.png" left="100" width="100"/>
    <ref src="c" left="200"/></par>`;
  const files = {
    a: widget('red'),
    'b.png': widget('lime'),
    c: zip({ 'c/index.htm': html('blue'), '__MACOSX/c': '' }),
  };
  const { url } = await play(join(folderWith({ ...files, 'index.smil': smil(body) }), 'index.smil'));
  const page = await newPage();
  await page.goto(url);
  await expectPixels(page, { '50,90': 'red', '150,90': 'green', '250,90': 'blue' });
});

test('a widget is loaded before it is due, is heard only from then on, and follows its own links', async () => {
  const script = `parent.postMessage({ notify: 'early' }, '*')`;
  const body = `<par><brush color="white" dur="3s"/><ref id="widget" src="a.wgt" begin="3s" dur="10s"/>
    <brush id="called" color="lime" width="9" begin="notify(early)" dur="1h"/></par>`;
  const pages = {
    'more/b.html': `<script>location.href = 'c.html' + location.search</script>`,
    'more/c.html': `<body onload="location.replace('../d.html' + location.search + '2')">`,
    'd.html': html('blue'),
  };
  const files = { 'a.wgt': widget('red', script, pages) };
  const { page } = await open(body, files, `anchor=${ANCHOR}`);
  await expect.poll(() => inWidget(page, 'document.body.style.background')).toBe('red');
  await expectPixels(page, { '4,90': 'white', '160,90': 'white' });
  await seekAndWake(page, 3000);
  await expectPixels(page, { '4,90': 'green', '160,90': 'red' });

  await inWidget(page, `document.body.innerHTML = '<a href="more/b.html?x=1"></a>'; document.links[0].click()`);
  await expectCentre(page, 'blue');
  expect(await inWidget(page, 'location.search')).toBe('?x=12');
  await seekAndWake(page, 13_000);
  await expect.poll(() => page.locator('iframe').count()).toBe(0);
});

test('bad zips are skipped, each with its cause', async () => {
  const files = {
    'slip.wgt': widget('red', '', { '../evil.js': '' }),
    'huge.wgt': claiming(widget('red'), 3e9),
    'startless.wgt': zip({ 'main.html': html('red') }),
    'cut.wgt': widget('red').subarray(0, -30),
  };
  const items = Object.keys(files).map((src) => `<ref src="${src}" dur="indefinite"/>`);
  const { page } = await open(items.join('') + GREEN, files);
  await expectPlaying(page, 'green');
  const faults = await page.evaluate(() => window.placard.status().faults);
  expect(Object.fromEntries(faults.map(({ src, code, message }) => [src, `${code} ${message}`]))).toEqual({
    'slip.wgt': expect.stringMatching(/^media\/decode-failed .*leads out of it: \.\.\/evil\.js/),
    'huge.wgt': expect.stringMatching(/^media\/too-large .*256 MB/),
    'startless.wgt': expect.stringMatching(/^media\/decode-failed .*no start file/),
    'cut.wgt': expect.stringMatching(/^media\/decode-failed .*zip/),
  });
});

test('without the frame’s file a widget still plays, unless the page has a policy', async () => {
  const site = await siteWith({ 'index.smil': smil(`<ref src="a.wgt" dur="1h"/>${GREEN}`), 'a.wgt': widget('red') });
  const bare = await newPage({ serviceWorkers: 'block' });
  await bare.clock.install();
  site.files['index.html'] = String(site.files['index.html']).replace(/<link rel="placard-frame"[^>]*>/, '');
  const innerFrame = bare.waitForEvent('frameattached', (frame) => frame.parentFrame() !== bare.mainFrame());
  await bare.goto(site.url);
  // The widget has three seconds from its frame's load to send its handshake.
  await innerFrame;
  await skipSeconds(bare, 3);
  await expectCentre(bare, 'green');
  const faults = await bare.evaluate(() => window.placard.status().faults);
  expect(faults).toContainEqual(expect.objectContaining({ message: expect.stringMatching(/a\.wgt.*placard-frame/) }));

  site.files['index.html'] = site.files['index.html'].replace(/<meta\s+http-equiv[^>]*>/, '');
  await bare.reload();
  await expectCentre(bare, 'red');
  await expectStatus(bare, { state: 'playing' });
});

test('a snapshot shows a widget with what it has fetched', async () => {
  const script = `fetch('color.txt').then((reply) => reply.text()).then((text) => { document.body.style.background = text; })`;
  const folder = folderWith({
    'a.wgt': widget('red', script, { 'color.txt': 'blue' }),
    'index.smil': smil('<ref src="a.wgt" dur="1h"/>'),
  });
  const output = join(folder, 'out.png');
  const result = await placard('snapshot', join(folder, 'index.smil'), '--at', '1s', '-o', output);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(colorAt(PNG.sync.read(readFileSync(output)), 160, 90)).toBe('blue');
});
