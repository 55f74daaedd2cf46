// What a web page of another origin may do, and where that ends.

import { join } from 'node:path';
import { test } from 'vitest';
import { png } from '../fixtures/media.js';
import { filesIn, folderWith, placard, siteWith, smil, webServer } from '../fixtures/sites.js';
import { expectPlaying, expectStatus, useBrowser } from './support/browser.js';
import { expectCentre } from './support/pixels.js';

const newPage = useBrowser();
const running = (script) => `<!doctype html><body><script>${script}</script>`;
const painting = (test) =>
  running(`let ok = false; try { ok = ${test}; } catch {} document.body.style.background = ok ? 'lime' : 'red'`);
/** Served by the player's own server. Green where it is kept out. */
const INSIDER = painting(`window.origin === 'null'`);

async function open(remoteFiles, body = (url) => `<ref src="${url}" dur="1h"/>`) {
  const site = await siteWith({ 'insider.html': INSIDER });
  const remote = await webServer(remoteFiles(site.url), { cors: false });
  site.files['index.smil'] = smil(body(remote.url));
  const page = await newPage();
  await page.goto(site.url);
  return { page, site };
}

test('it has its cookies, its storage and its own requests', async () => {
  const script = `document.cookie = 'a=1'; localStorage.b = 2; indexedDB.open('c');
    fetch('color.txt').then((reply) => reply.text()).then((color) => {
      if (document.cookie === 'a=1') document.body.style.background = color; })`;
  const { page } = await open(() => ({ 'index.html': running(script), 'color.txt': 'lime' }));
  await expectCentre(page, 'green');
});

test.each([
  ['a redirect', (url) => (response) => response.writeHead(302, { Location: url }).end()],
  ['a script', (url) => running(`location.replace('${url}')`)],
  ['a refresh', (url) => `<meta http-equiv="refresh" content="0; url=${url}">`],
])('%s that leads to the player’s origin arrives there with none', async (_, leadingTo) => {
  const { page } = await open((home) => ({ 'index.html': leadingTo(`${home}insider.html`) }));
  await expectCentre(page, 'green');
  await expectStatus(page, { faults: [] });
});

test('only the page itself raises notify, and not a frame within it or another window', async () => {
  const brush = (name) => `<brush id="${name}" color="red" width="9" begin="notify(${name})" dur="1h"/>`;
  const files = {
    'index.html': `<iframe src="advert.html" onload="parent.postMessage({ notify: 'page' }, '*')"></iframe>`,
    'advert.html': running(`for (const to of [top, parent.parent]) to.postMessage({ notify: 'stranger' }, '*')`),
  };
  const { page } = await open(
    () => files,
    (url) => `<par><ref id="ref" src="${url}" dur="1h"/>${brush('page')}${brush('stranger')}</par>`,
  );
  await page.evaluate(() => postMessage({ notify: 'stranger' }, '*'));
  await expectPlaying(page, 'ref', 'page');
});

test('`placard build` gives out the files that a local page names', async () => {
  const folder = folderWith({
    'index.smil': smil('<ref src="in/a.html" dur="1h"/>'),
    'in/a.html': '<link rel="stylesheet" href="../a.css"><body><script src="a.js"></script>',
    'in/a.js': 'document.body.className = "ran"',
    'a.css': '.ran { background: url(a.png) }',
    'a.png': png([0, 255, 0]),
  });
  const page = await newPage();
  await placard('build', join(folder, 'index.smil'), '-o', join(folder, 'out'));
  await page.goto((await webServer(filesIn(join(folder, 'out')))).url);
  await expectCentre(page, 'green');
});
