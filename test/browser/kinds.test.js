import { expect, test } from 'vitest';
import { fixture, fontFile, png, streamFiles, withOrientation } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, expectStatus, mediaOf, seek, statusOf, trackMedia, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels } from './support/pixels.js';
import { screenshotOf } from './support/screenshots.js';
import { onlineSiteWith, seekAndWake } from './support/shortcuts.js';

const newPage = useBrowser(['--autoplay-policy=no-user-gesture-required']);
const fixtures = (...names) => Object.fromEntries(names.map((name) => [name, fixture(name)]));
const STILLS = ['halves.webp', 'halves.avif', 'halves.bmp', 'halves.gif'];

async function open(files, query = '', atMs = 0, serve = onlineSiteWith) {
  const site = await serve(files);
  const page = await newPage();
  await trackMedia(page);
  await seek(page, atMs);
  await page.goto(`${site.url}?anchor=${ANCHOR}&${query}`);
  return page;
}

function openOnBoth(files, atMs) {
  return Promise.all(
    ['canvas', 'webgl'].map(async (renderer) => {
      const page = await open(files, `renderer=${renderer}&dialect=w3c`, atMs);
      await expectStatus(page, { renderer, state: 'playing' });
      return page;
    }),
  );
}

test('both renderers draw every kind alike', async () => {
  const font = '<param name="fontFile" value="font"/>';
  const kinds = {
    ...Object.fromEntries(STILLS.map((name) => [name, `<img src="${name}" PLACE/>`])),
    jpeg: '<img src="turned.jpg" PLACE/>',
    png: '<img src="veil.png" PLACE/>',
    svg: '<img src="ring.svg" PLACE/>',
    ...Object.fromEntries(['gif', 'png', 'webp'].map((end) => [`animated ${end}`, `<img src="blot.${end}" PLACE/>`])),
    mp4: '<video src="short.mp4" clipEnd="0.2s" PLACE/>',
    webm: '<video src="minute.webm" PLACE/>',
    'clear webm': '<video src="half-clear.webm" clipEnd="1s" PLACE/>',
    hls: '<video src="stream/index.m3u8" clipEnd="1s" PLACE/>',
    text: `<text src="data:,Menu" PLACE>${font}</text>`,
    textstream: `<textstream src="a.srt" PLACE>${font}</textstream>`,
    ticker: `<ticker velocity="40" PLACE>${font}<text>Fresh bread</text></ticker>`,
    brush: '<brush color="orange" PLACE/>',
    page: '<ref src="page.html" PLACE/>',
    playlist: '<ref src="inner.smil" PLACE/>',
  };
  const cellOf = (index) => ({ left: (index % 5) * 64, top: Math.floor(index / 5) * 45 });
  const items = Object.values(kinds).map((markup, index) => {
    const { left, top } = cellOf(index);
    return markup.replace('PLACE', `region="main" left="${left}" top="${top}" width="64" height="45" dur="1h"`);
  });
  const files = {
    ...fixtures(...STILLS, 'blot.gif', 'blot.png', 'blot.webp', 'short.mp4', 'minute.webm', 'half-clear.webm'),
    ...streamFiles('stream/'),
    'turned.jpg': withOrientation(fixture('quarters.jpg'), 6),
    'veil.png': png((x) => [255, 255, 0, x * 8]),
    'ring.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3"><circle cx="2" cy="1.5" r="1" fill="red"/></svg>',
    'a.srt': '1\n00:00:01,000 --> 00:00:09,000\nHi',
    'page.html': '<body style="background: teal">',
    'inner.smil': smil('<brush color="lime" dur="1h"/>'),
    font: fontFile(),
    'index.smil': smil(`<par>${items.join('')}</par>`, { background: '#404040' }),
  };
  const pages = await openOnBoth(files, 1550);

  async function verdicts() {
    const [canvas, webgl] = await Promise.all(pages.map((page) => screenshotOf(page)));
    return Object.keys(kinds).flatMap((name, index) => {
      const { left, top } = cellOf(index);
      let [drawn, differing] = [0, 0];
      for (let pixel = 0; pixel < 64 * 45; pixel++) {
        const at = ((top + Math.floor(pixel / 64)) * 320 + left + (pixel % 64)) * 4;
        const rgb = [...canvas.data.subarray(at, at + 3)];
        if (rgb.some((value) => Math.abs(value - 0x40) > 24)) drawn++;
        if (rgb.some((value, channel) => Math.abs(value - webgl.data[at + channel]) > 24)) differing++;
      }
      // Where two colours of a video meet, the renderers may blend them over another width.
      return drawn < 50 ? `${name} is not drawn` : differing > 45 ? `${name} differs in ${differing} pixels` : [];
    });
  }
  await expect.poll(verdicts).toEqual([]);
  for (const page of pages) expect((await statusOf(page)).faults).toEqual([]);
});

test('both renderers place every fit alike, of stills and of videos', async () => {
  const fits = ['hidden', 'fill', 'meet', 'meetBest', 'slice', 'scroll'];
  const media = ['img src="small.png"', 'img src="large.png"', 'video src="minute.webm" clipEnd="1s"'];
  const items = media.flatMap((start, row) =>
    fits.map(
      (fit, column) =>
        `<${start} region="main" fit="${fit}" mediaAlign="center" left="${column * 53}" top="${row * 60}" width="47" height="55" dur="1h"/>`,
    ),
  );
  const quarters = (width, height) =>
    png((x, y) => [x < width / 2 ? 255 : 0, y < height / 2 ? 255 : 0, 255], width, height);
  const files = {
    ...fixtures('minute.webm'),
    'small.png': quarters(20, 10),
    'large.png': quarters(100, 200),
    'index.smil': smil(`<par>${items.join('')}</par>`),
  };
  const pages = await openOnBoth(files, 1550);
  for (const page of pages)
    await expectPixels(page, { '20,25': 'white', '60,70': 'white', '23,147': 'red', '288,147': 'red' });

  async function differingValues() {
    const [canvas, webgl] = await Promise.all(pages.map((page) => screenshotOf(page)));
    return canvas.data.filter((value, at) => Math.abs(value - webgl.data[at]) > 24).length;
  }
  await expect.poll(differingValues).toBe(0);
});

test('a ref plays what its bytes are, whatever it is called', async () => {
  const body = `<ref src="get?id=1"/><ref src="get?id=2"/><ref src="film.png"/><ref src="photo.mp4"/>
    <ref src="get?id=3"/><text src="get?id=4" backgroundColor="magenta"/><ref src="get?id=5"/>`;
  const answers = [png(COLORS.yellow), fixture('with-sound.webm'), fixture('tone.ogg'), 'Hi', '<body bgcolor="lime">'];
  const files = {
    'index.smil': smil(body),
    'film.png': fixture('minute.webm'),
    'photo.mp4': png(COLORS.white),
    get(response) {
      const id = Number(response.req.url.at(-1));
      response.setHeader('Content-Type', id === 5 ? 'text/html' : 'text/plain').end(answers[id - 1]);
    },
  };
  const page = await open(files, '', 0, siteWith);
  // A still gets 5 s, and a video or a sound its own length.
  for (const [atMs, color] of [
    [4900, 'yellow'],
    [16_900, 'cyan'],
    [76_000, 'blue'],
    [81_900, 'white'],
    [83_000, 'black'],
  ]) {
    await seekAndWake(page, atMs);
    await expectCentre(page, color);
  }
  await expect.poll(async () => (await mediaOf(page)).at(-1)).toMatchObject({ paused: false, muted: false });
  await seekAndWake(page, 95_000);
  await expectPixels(page, { '160,90': 'magenta' });
  await seekAndWake(page, 100_000);
  await expectCentre(page, 'green');
  await expectStatus(page, { faults: [], offlineReady: true });
});
