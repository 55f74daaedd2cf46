import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, placard, smil, webServer } from '../fixtures/sites.js';
import { ANCHOR, expectPlaying, expectStatus, seek, useBrowser } from './support/browser.js';
import { COLORS, colorAt, expectCentre, expectPixels } from './support/pixels.js';
import { onlineSiteWith, seekAndWake, skipSeconds } from './support/shortcuts.js';

const newPage = useBrowser();
const html = (color, content = '') => `<!doctype html><body style="margin: 0; background: ${color}">${content}`;
const PAGES = { 'red.html': html('red'), 'blue.html': html('blue') };
const GREEN = '<brush id="green" color="lime" dur="1h"/>';

async function open(playlist, files, query, pageOptions) {
  const site = await onlineSiteWith({ ...PAGES, ...files, 'index.smil': playlist });
  const page = await newPage(pageOptions);
  if (query.includes('anchor')) await seek(page, 0);
  await page.goto(`${site.url}?${query}`, { waitUntil: 'domcontentloaded' });
  return { page, site };
}

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  const query = `renderer=${renderer}&anchor=${ANCHOR}`;

  test('a page lies between what is under and over it, and is scaled with the layout', async () => {
    const body = `<par dur="1h"><brush color="lime"/><ref src="a.html" left="40" top="40" width="200" height="100"/>
      <img src="clear.png" left="200" width="80"/></par>`;
    const files = {
      'a.html': html('red', '<div style="width: 50px; height: 50vh; background: yellow"></div>'),
      'clear.png': png([0, 0, 255, 128]),
    };
    const { page } = await open(smil(body), files, query, { viewport: { width: 640, height: 360 } });
    await expectPixels(page, {
      '78,100': 'green',
      '82,82': 'yellow',
      '177,177': 'yellow',
      '183,177': 'red',
      '177,183': 'red',
      '440,200': 'purple',
      '200,282': 'green',
    });
  });

  test('a page fades, wipes and pushes in over a brush or a page, and fades where it would be cut up', async () => {
    const effects = [
      ['type="fade"', { 160: 'purple' }],
      ['type="barWipe"', { 150: 'blue', 170: 'red' }],
      ['type="pushWipe"', { 150: 'blue', 170: 'red' }],
      ['type="pushWipe" horzRepeat="4"', { 20: 'purple', 300: 'purple' }],
    ];
    const rows = ['<brush color="red"', '<ref src="red.html"'].flatMap((old) =>
      effects.map(([effect, colorsByX]) => ({ old, effect, colorsByX })),
    );
    const head = rows.map(({ effect }, n) => `<transition id="t${n}" dur="2s" ${effect}/>`).join('');
    const regions = rows.map((_, n) => `<region id="r${n}"/>`).join('');
    const body = rows.map(({ old }, n) => {
      const place = `top="${n * 20}" height="20" region="r${n}"`;
      return `<seq>${old} ${place} dur="2s" fill="transition"/><ref src="blue.html" ${place} dur="1h" transIn="t${n}"/></seq>`;
    });
    const { page } = await open(smil(`<par>${body.join('')}</par>`, { head, regions }), {}, query);
    await expectPixels(page, { '160,50': 'red', '160,130': 'red' });
    await seekAndWake(page, 3000);
    const pixels = rows.flatMap(({ colorsByX }, n) =>
      Object.entries(colorsByX).map(([x, color]) => [`${x},${n * 20 + 10}`, color]),
    );
    await expectPixels(page, Object.fromEntries(pixels));
  });

  test('a page is loaded unseen before it is due, and closed afterwards', async () => {
    const body = `<brush color="white" dur="3s"/><ref src="a.html#view" dur="10s"/>${GREEN}`;
    const script = `<script>if (location.hash === '#view') document.body.style.background = 'red'; new Image().src = 'ran'</script>`;
    const { page, site } = await open(smil(body), { 'a.html': html('blue', script) }, query);
    await expect.poll(() => site.requests).toContain('GET ran');
    await expectCentre(page, 'white');
    await seekAndWake(page, 3000);
    await expectCentre(page, 'red');
    expect(site.requests.filter((request) => request === 'GET ran')).toHaveLength(1);
    await seekAndWake(page, 13_000);
    await expectCentre(page, 'green');
    await expect.poll(() => page.locator('iframe').count()).toBe(0);
  });

  test('adapi:blankScreen blacks out every region, and tells the host', async () => {
    const regions = '<region id="low" width="10"/><region id="high" z-index="5"/>';
    const body = `<par><ref region="high" src="red.html" dur="1h"/>
      <ref region="low" src="adapi:blankScreen" begin="10s" dur="10s"/></par>`;
    const { page } = await open(smil(body, { regions }), {}, query);
    await expectCentre(page, 'red');
    await page.evaluate(() => {
      window.heard = [];
      window.placard.addEventListener('blankchange', () => window.heard.push(window.placard.isBlank));
    });
    await seekAndWake(page, 10_000);
    await expectCentre(page, 'black');
    await expectStatus(page, { state: 'playing', faults: [] });
    await seekAndWake(page, 20_000);
    await expectCentre(page, 'red');
    expect(await page.evaluate(() => window.heard)).toEqual([true, false]);
  });
});

test("a page from the player's own origin runs, but is kept from the player and its storage", async () => {
  const script = `<script>
    const tries = [() => parent.placard.status(), () => indexedDB.open('placard'), () => caches.keys(),
      () => localStorage.length, () => { top.location = 'blue.html'; }];
    const isRefused = (attempt) => { try { attempt(); return false; } catch { return true; } };
    document.body.style.background = tries.every(isRefused) ? 'lime' : 'red';
  </script>`;
  const { page, site } = await open(smil('<ref src="a.html" dur="1h"/>'), { 'a.html': html('blue', script) }, '');
  await expectCentre(page, 'green');
  expect(page.url()).toBe(`${site.url}?`);
});

test('a page on another server needs no CORS', async () => {
  const remote = await webServer(PAGES, { cors: false });
  const { page } = await open(smil(`<text src="${remote.url}red.html" dur="1h"/>`), {}, '');
  await expectCentre(page, 'red');
  await expectStatus(page, { state: 'playing', faults: [] });
});

test('pages that are missing, out of reach or no pages at all are skipped', async () => {
  const remote = await webServer({});
  await remote.stop();
  const body = ['gone.html', remote.url, 'about:blank'].map((src) => `<ref src="${src}" dur="1h"/>`).join('');
  const { page } = await open(smil(body + GREEN), {}, '');
  await expectCentre(page, 'green');
  await expectStatus(page, {
    faults: [
      { code: 'media/missing', src: 'gone.html' },
      { code: 'media/unreachable', src: remote.url },
      { code: 'media/missing', src: 'about:blank' },
    ],
  });
});

describe('with a driven clock', () => {
  async function drive(body, files) {
    const site = await onlineSiteWith({ ...files, 'index.smil': smil(body) });
    const page = await newPage();
    await page.clock.install();
    await page.goto(site.url, { waitUntil: 'domcontentloaded' });
    return { page, site };
  }

  test('a page that never loads is found at fault, even after its slot', async () => {
    const body = `<brush color="red" dur="1s"/><ref src="hung.html" dur="2s"/>${GREEN}`;
    const { page, site } = await drive(body, { 'hung.html': () => {} });
    await expect.poll(() => site.requests).toContain('GET hung.html');
    await skipSeconds(page, 16);
    await expectStatus(page, { playing: [{ id: 'green' }], faults: [{ code: 'media/timed-out', src: 'hung.html' }] });
  });

  test('a page that never ends comes in when its server does', async () => {
    const { page, site } = await drive(`<par>${GREEN}<ref id="late" src="late.html" dur="indefinite"/></par>`, {});
    await expectStatus(page, { playing: [{ id: 'green' }], faults: [{ code: 'media/missing' }] });
    site.files['late.html'] = html('red');
    await page.clock.fastForward(31_000);
    await expectPlaying(page, 'green', 'late');
    await expectCentre(page, 'red');
    await expectStatus(page, { faults: [] });
  });
});

test('a snapshot shows pages, text and tickers', async () => {
  const body = `<par dur="1h"><ref src="red.html" width="100"/>
    <text src="data:,█" left="100" width="100"><param name="fontSize" value="100"/></text>
    <ticker left="200" fontSize="100" fontColor="blue"><text>████</text></ticker></par>`;
  const folder = folderWith({
    ...PAGES,
    'index.smil': smil(body, { head: '<meta name="placard:dialect" content="signage"/>' }),
  });
  const output = join(folder, 'out.png');
  const result = await placard('snapshot', join(folder, 'index.smil'), '--at', '1s', '-o', output);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  const image = PNG.sync.read(readFileSync(output));
  const colors = [50, 130, 210, 250].map((x) => colorAt(image, x, 80, COLORS));
  expect(colors).toEqual(['red', 'white', 'black', 'blue']);
});
