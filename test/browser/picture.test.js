import { describe, expect, test } from 'vitest';
import { fixture, png, withOrientation } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, seek, statusOf, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels } from './support/pixels.js';
import { onlineSiteWith, seekAndWake } from './support/shortcuts.js';

const { red, green, blue, white, black } = COLORS;
const newPage = useBrowser();

const MEDIA = {
  'red.png': png(red),
  'blue.png': png(blue),
  'halves.png': png((x) => (x < 20 ? red : blue), 40, 20),
  'minute.webm': fixture('minute.webm'),
};

describe.each(['canvas', 'webgl'])('on the %s renderer', (renderer) => {
  async function show(playlist, { files, query = '', ...pageOptions } = {}) {
    const site = await siteWith({ ...MEDIA, ...files, 'index.smil': playlist });
    const page = await newPage({ serviceWorkers: 'block', ...pageOptions });
    await seek(page, 0);
    await page.goto(`${site.url}?renderer=${renderer}&anchor=${ANCHOR}${query}`);
    await expectStatus(page, { state: 'playing', renderer });
    return page;
  }

  test('each fit places and clips a picture as SMIL says', async () => {
    const fits = ['fill', 'meet', 'slice', 'hidden', 'meetBest'];
    const images = fits.map((fit) => `<img src="halves.png" region="box" dur="10s" fit="${fit}"/>`);
    const page = await show(
      smil(`${images.join('')}<img src="halves.png" region="box" dur="10s" fit="meet" mediaAlign="bottomRight"/>`, {
        regions: '<region id="box" left="100" top="40" width="100" height="100" backgroundColor="#00ff00"/>',
        background: 'white',
      }),
    );
    const outside = { '99,90': 'white', '200,90': 'white', '150,39': 'white', '150,140': 'white' };
    const expectations = [
      { '100,40': 'red', '199,139': 'blue' },
      { '100,40': 'red', '199,89': 'blue', '199,90': 'green' },
      { '100,40': 'red', '190,139': 'red' },
      { '100,40': 'red', '139,59': 'blue', '140,59': 'green', '139,60': 'green' },
      { '100,40': 'red', '139,59': 'blue', '140,59': 'green', '139,60': 'green' },
      { '100,89': 'green', '100,90': 'red', '199,139': 'blue' },
    ];
    for (const [index, inside] of expectations.entries()) {
      await seekAndWake(page, index * 10_000);
      await expectPixels(page, { ...outside, ...inside });
    }
  });

  test('regions stack by z-index, and transparency lets through what is beneath', async () => {
    const page = await show(
      smil(
        `<par dur="60s">
          <img src="veil.png" region="top"/><brush color="#00ff00" region="middle"/><img src="red.png" region="bottom"/>
        </par>`,
        {
          regions: `<region id="top" left="50%" width="50%" height="50%" z-index="3" fit="fill"/>
            <region id="middle" left="25%" width="50%" z-index="2"/>
            <region id="bottom" z-index="1" fit="fill"/>`,
        },
      ),
      { files: { 'veil.png': png([0, 0, 255, 128]) } },
    );
    await expectPixels(page, { '79,120': 'red', '80,120': 'green', '239,120': 'green', '300,40': 'purple' });
  });

  test('a crossfade mixes both pictures', async () => {
    const page = await show(
      smil('<img src="red.png" dur="10s" fill="transition"/><img src="blue.png" dur="10s" transIn="fade"/>', {
        head: '<transition id="fade" type="fade" subtype="crossfade" dur="4s"/>',
      }),
    );
    await expectCentre(page, 'red');
    await seekAndWake(page, 12_000);
    await expectCentre(page, 'purple');
    await seekAndWake(page, 14_000);
    await expectCentre(page, 'blue');
  });

  test('a video is joined part-way, clipped, and stacked between pictures', async () => {
    const page = await show(
      smil(
        `<par dur="60s">
          <brush color="white" region="under"/><video src="minute.webm" region="film"/><brush color="yellow" region="over"/>
        </par>`,
        {
          regions: `<region id="under" z-index="1"/>
            <region id="film" left="100" top="40" width="100" height="100" z-index="2" fit="slice"/>
            <region id="over" left="180" top="120" width="40" height="40" z-index="3"/>`,
        },
      ),
    );
    const around = { '99,90': 'white', '200,90': 'white', '150,140': 'white', '180,120': 'yellow' };
    await expectPixels(page, { ...around, '100,40': 'red', '179,139': 'red' });
    await seekAndWake(page, 45_000);
    await expectPixels(page, { ...around, '100,40': 'blue', '179,139': 'blue' });

    // Without a GPU it ends up as a plane, seen through a hole in the canvas.
    const canvasAlpha = () =>
      page.evaluate(() => document.querySelector('canvas').getContext('2d')?.getImageData(150, 90, 1, 1).data[3]);
    await expect.poll(canvasAlpha).toBe(renderer === 'canvas' ? 0 : undefined);
    await expectPixels(page, { ...around, '100,40': 'blue', '179,139': 'blue' });
  });

  test('videos fade over pictures and over each other', async () => {
    const page = await show(
      smil(
        `<img src="blue.png" dur="10s" fill="transition"/>
        <video src="minute.webm" dur="10s" transIn="fade" fill="transition"/>
        <video src="minute.webm" clipBegin="45s" transIn="fade"/>`,
        { head: '<transition id="fade" type="fade" subtype="crossfade" dur="4s"/>' },
      ),
    );
    for (const [atMs, color] of [
      [12_000, 'purple'],
      [16_000, 'red'],
      [22_000, 'purple'],
      [26_000, 'blue'],
    ]) {
      await seekAndWake(page, atMs);
      await expectCentre(page, color);
    }
  });

  test('a video with an alpha channel lets through what is beneath', async () => {
    const page = await show(smil('<video src="clear.webm"/>', { background: 'white' }), {
      files: { 'clear.webm': fixture('half-clear.webm') },
    });
    await expectPixels(page, { '60,90': 'red', '260,90': 'white' });
  });

  test('it is sharp at the device pixel ratio, and follows a resize', async () => {
    const stripes = png((x) => (x % 2 ? white : black), 640, 360);
    const page = await show(smil('<img src="stripes.png" dur="10s"/><img src="red.png" dur="10s"/>'), {
      files: { 'stripes.png': stripes },
      deviceScaleFactor: 2,
    });
    await expectPixels(page, { '300,9': 'black', '301,9': 'white', '302,9': 'black' });

    await seekAndWake(page, 10_000);
    await page.setViewportSize({ width: 640, height: 180 });
    await expectPixels(page, { '319,9': 'black', '320,9': 'red', '959,359': 'red', '960,9': 'black' });
  });

  test('scale=fill stretches the layout', async () => {
    const page = await show(smil('<img src="halves.png" dur="10s"/>'), {
      query: '&scale=fill',
      viewport: { width: 200, height: 200 },
    });
    await expectPixels(page, { '0,0': 'red', '199,199': 'blue' });
  });

  test('every image format is drawn, upright', async () => {
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><path d="M0 0h2v1H0" fill="blue"/><path d="M0 0h1v1H0" fill="red"/></svg>';
    const files = {
      ...Object.fromEntries(['gif', 'webp', 'avif', 'bmp'].map((format) => [format, fixture(`halves.${format}`)])),
      svg,
      turned: withOrientation(fixture('halves.jpg'), 6),
    };
    const names = Object.keys(files);
    const images = names.map((name, index) => `<img src="${name}" region="main" left="${index * 50}" width="50"/>`);
    const page = await show(smil(`<par dur="10s">${images.join('')}</par>`), { files });

    const expected = { '255,10': 'red', '295,10': 'red', '255,170': 'blue' };
    for (let index = 0; index < names.length - 1; index++) {
      Object.assign(expected, { [`${index * 50 + 5},90`]: 'red', [`${index * 50 + 45},90`]: 'blue' });
    }
    await expectPixels(page, expected);
  });

  test('an unchanging picture costs no frames and no redraws', async () => {
    const site = await siteWith({ 'green.png': png(green), 'index.smil': smil('<img src="green.png" dur="1h"/>') });
    const page = await newPage();
    await page.clock.install();
    await page.addInitScript(() => {
      window.calls = { requestAnimationFrame: 0, drawImage: 0, drawElements: 0 };
      const owners = [window, CanvasRenderingContext2D.prototype, WebGL2RenderingContext.prototype];
      Object.keys(window.calls).forEach((name, index) => {
        const original = owners[index][name];
        owners[index][name] = function (...args) {
          window.calls[name]++;
          return original.apply(this, args);
        };
      });
    });
    await page.goto(`${site.url}?renderer=${renderer}`);
    await expectStatus(page, { offlineReady: true });
    await expectCentre(page, 'green');

    const before = await page.evaluate(() => window.calls);
    expect(before.drawImage + before.drawElements).toBeGreaterThan(0);
    await page.clock.runFor(30_000);
    expect(await page.evaluate(() => window.calls)).toEqual(before);
    expect((await statusOf(page)).faults).toEqual([]);
  });
});

describe('renderer=auto', () => {
  test.each([
    ['ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device (Subzero)), SwiftShader driver)', 'canvas'],
    ['llvmpipe (LLVM 15.0.6, 256 bits)', 'canvas'],
    ['ANGLE (Intel, Mesa Intel(R) UHD Graphics 600, OpenGL 4.6)', 'webgl'],
  ])('takes %s for the %s renderer', async (gpuName, renderer) => {
    const site = await onlineSiteWith({ 'index.smil': smil('<brush color="red" dur="10s"/>') });
    const page = await newPage();
    await page.addInitScript((name) => {
      const UNMASKED_RENDERER_WEBGL = 0x9246;
      const { getParameter } = WebGLRenderingContext.prototype;
      WebGLRenderingContext.prototype.getParameter = function (parameter) {
        return parameter === UNMASKED_RENDERER_WEBGL ? name : getParameter.call(this, parameter);
      };
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (type, options) {
        return getContext.call(this, type, { ...options, failIfMajorPerformanceCaveat: false });
      };
    }, gpuName);
    await page.goto(site.url);
    await expectStatus(page, { renderer });
    await expectCentre(page, 'red');
  });
});
