import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, placard, smil, webServer } from '../fixtures/sites.js';
import { running } from '../server/support/running.js';
import { expectPlaying, expectStatus, restartOffline, statusOf, switchOn, useBrowser } from './support/browser.js';

const GREEN = [0, 255, 0];
const newPage = useBrowser();
const REFRESH = '<meta http-equiv="Refresh" content="1"/>';

const guarded = (content) => (response) =>
  response.req.headers.authorization === `Basic ${btoa('shop:secret')}`
    ? response.end(content())
    : response.writeHead(401).end();
const withCredentials = ({ url }) => `${url.replace('//', '//shop:secret@')}index.smil`;

test('a server without CORS plays, then offline, then through a command that started while it was down', async () => {
  const other = await webServer({ 'b.png': png(GREEN) }, { cors: false });
  let body = '<img id="a" src="/a.png" dur="indefinite"/>';
  const files = { 'index.smil': guarded(() => smil(body, { head: REFRESH })), 'a.png': guarded(() => png(GREEN)) };
  const origin = await webServer(files, { cors: false });
  const [command, profile] = [await running([withCredentials(origin)]), folderWith()];

  let page = await switchOn(profile);
  await page.goto(command.url);
  await expectStatus(page, { playing: [{ src: '/a.png' }], faults: [], offlineReady: true });
  expect(origin.log[0].headers['x-signage-agent']).toContain('UUID:');
  await origin.stop();
  page = await restartOffline(page, profile, command);
  await page.goto(command.url);
  await expectPlaying(page, 'a');

  await running([withCredentials(origin), '--port', new URL(command.url).port]);
  await expectStatus(page, { faults: [{ message: expect.stringContaining('refuses the connection') }] });
  expect(JSON.stringify(await statusOf(page))).not.toContain('secret');
  body = `<img id="b" src="${other.url}b.png" dur="indefinite"/>`;
  await origin.restart();
  await expect.poll(() => statusOf(page), { timeout: 40_000 }).toMatchObject({ playing: [{ id: 'b' }], faults: [] });
});

test("a relayed or a local page that is opened by itself does not get the player's origin", async () => {
  const files = { 'index.smil': smil('<ref src="a.html" dur="5s"/>'), 'a.html': '<p>Page' };
  const origin = await webServer(files);
  const [remote, local] = [
    await running([`${origin.url}index.smil`]),
    await running([join(folderWith(files), 'index.smil')]),
  ];
  const page = await newPage();
  for (const url of [
    `${remote.url}relay?url=${encodeURIComponent(`${origin.url}a.html`)}`,
    new URL('a.html', local.url + (await local.settings()).playlist).href,
  ]) {
    await page.goto(url);
    expect(await page.evaluate(() => [document.body.textContent, window.origin])).toEqual(['Page', 'null']);
  }
});

test('a local page gets its own style sheet', async () => {
  const folder = folderWith({
    'index.smil': smil('<ref src="a.html" dur="indefinite"/>'),
    'a.html': '<link rel="stylesheet" href="a.css">',
    'a.css': 'html { background: #0f0 }',
  });
  const page = await newPage();
  await page.goto((await running([join(folder, 'index.smil')])).url);
  await expect.poll(async () => [...PNG.sync.read(await page.screenshot()).data.subarray(0, 3)]).toEqual(GREEN);
});

test('a snapshot takes credentials and test values', async () => {
  const body = '<switch><img src="a.png" systemLanguage="de" dur="5s"/><brush color="red" dur="5s"/></switch>';
  const origin = await webServer({ 'index.smil': guarded(() => smil(body)), 'a.png': guarded(() => png(GREEN)) });
  const output = join(folderWith(), 'a.png');
  const result = await placard(
    'snapshot',
    withCredentials(origin),
    '--at',
    '1s',
    '-o',
    output,
    '--test',
    'systemLanguage=de',
  );
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect([...PNG.sync.read(readFileSync(output)).data.subarray(0, 3)]).toEqual(GREEN);
});
