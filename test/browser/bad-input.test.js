import { expect, test } from 'vitest';
import { claimingSize, fixture, png } from '../fixtures/media.js';
import { siteWith, smil, webServer } from '../fixtures/sites.js';
import {
  ANCHOR,
  expectPlaying,
  expectStatus,
  mediaOf,
  seek,
  statusOf,
  trackMedia,
  useBrowser,
} from './support/browser.js';
import { COLORS, expectCentre } from './support/pixels.js';

const newPage = useBrowser();
const GOOD = '<img id="good" src="green.png" dur="1h"/>';

async function open(files, query = '') {
  const site = await siteWith({ 'green.png': png(COLORS.green), ...files });
  const page = await newPage();
  if (query.includes(ANCHOR)) await seek(page, 0);
  await page.goto(`${site.url}?${query}`);
  return { site, page };
}

const expectNotice = (page, text) =>
  expect.poll(() => page.locator('#notice:visible').allInnerTexts()).toEqual([expect.stringMatching(text)]);

test('files that are missing or will not decode are skipped and named', async () => {
  const foreign = await webServer({ 'a.png': png(COLORS.red) }, { cors: false });
  const otherCodec = fixture('short.webm').toString('latin1').replace('V_VP9', 'V_AV1');
  const expected = {
    'gone.png': 'media/missing',
    'http://[malformed': 'media/missing',
    'empty.png': 'media/decode-failed',
    'login.png': 'media/decode-failed',
    'cut-off.png': 'media/decode-failed',
    'mislabelled.webm': 'media/decode-failed',
    'sound.png': 'media/decode-failed',
    'vast.png': 'media/too-large',
    [`${foreign.url}a.png`]: 'media/unreachable',
  };
  const items = Object.keys(expected).map(
    (src) => `<${src.endsWith('webm') ? 'video' : 'img'} src="${src}" dur="1h"/>`,
  );
  const { page } = await open({
    'index.smil': smil(items.join('') + GOOD),
    'empty.png': '',
    'sound.png': fixture('tone.mp3'),
    'vast.png': claimingSize(png(COLORS.red), 40_000, 40_000),
    'login.png': '<!doctype html><form>Please log in</form>',
    'cut-off.png': png(COLORS.red).subarray(0, 40),
    'mislabelled.webm': Buffer.from(otherCodec, 'latin1'),
  });

  await expectCentre(page, 'green');
  const { faults, state } = await statusOf(page);
  expect(state).toBe('playing');
  expect(Object.fromEntries(faults.map(({ src, code }) => [src, code]))).toEqual(expected);
  for (const { message, src } of faults) expect(message).toContain(src);
  expect(faults.find(({ code }) => code === 'media/unreachable').message).toContain('CORS');
});

test('a picture or a film that lacks its last part is not shown in part', async () => {
  const noise = png((x, y) => [(x * y * 37) % 256, (x * 91) % 256, (y * 53) % 256]);
  const names = ['quarters.jpg', 'halves.webp', 'halves.avif', 'halves.gif', 'halves.bmp', 'index-first.mp4'];
  const whole = { 'noise.png': noise, ...Object.fromEntries(names.map((name) => [name, fixture(name)])) };
  const files = Object.fromEntries(Object.entries(whole).map(([name, bytes]) => [name, bytes.subarray(0, -20)]));
  const items = Object.keys(files).map((src) => `<ref src="${src}" dur="1h"/>`);
  const { page } = await open({ ...files, 'index.smil': smil(items.join('') + GOOD) });

  const causes = async () =>
    Object.fromEntries((await statusOf(page)).faults.map(({ src, message }) => [src, message]));
  const cutOff = Object.keys(files).map((src) => [src, expect.stringContaining('cut off')]);
  await expect.poll(causes).toEqual(Object.fromEntries(cutOff));
  await expectCentre(page, 'green');
});

test('a decoder that never answers is given up on, but not while the page is hidden', async () => {
  const site = await siteWith({
    'index.smil': smil('<img src="a.png" dur="1h"/><brush color="red" dur="1h"/>'),
    'a.png': png(COLORS.green),
  });
  const page = await newPage();
  await page.clock.install();
  await page.addInitScript(() => {
    window.isHidden = true;
    Object.defineProperty(document, 'hidden', { get: () => window.isHidden });
    window.createImageBitmap = () => {
      window.isDecoding = true;
      return new Promise(() => {});
    };
  });
  await page.goto(site.url);
  await expect.poll(() => page.evaluate(() => window.isDecoding)).toBe(true);
  await page.clock.runFor(20_000);
  await expectStatus(page, { state: 'loading', faults: [] });
  await page.evaluate('window.isHidden = false');
  await page.clock.runFor(15_000);
  await expectStatus(page, { faults: [{ code: 'media/timed-out', src: 'a.png' }] });
  await expectCentre(page, 'red');
});

test('a file whose decoder failed once is tried again, and its fault goes when it plays', async () => {
  const site = await siteWith({ 'index.smil': smil(GOOD), 'green.png': png(COLORS.green) });
  const page = await newPage();
  await page.clock.install();
  await page.addInitScript(() => {
    const decode = window.createImageBitmap;
    window.createImageBitmap = (...args) =>
      window.isMended ? decode(...args) : Promise.reject(new Error('no memory'));
  });
  await page.goto(site.url);
  await expectStatus(page, { state: 'fallback', faults: [{ code: 'media/decode-failed' }] });

  await page.evaluate('window.isMended = true');
  await page.clock.fastForward(30_000);
  await expectStatus(page, { state: 'playing', faults: [] });
  await expectCentre(page, 'green');
});

test('a video whose decoder dies is opened again where it was, and skipped if that dies too', async () => {
  const body = `<video id="film" src="minute.webm"/>${GOOD}`;
  const site = await siteWith({
    'index.smil': smil(body),
    'minute.webm': fixture('minute.webm'),
    'green.png': png(COLORS.green),
  });
  const page = await newPage();
  await seek(page, 41_000);
  await trackMedia(page);
  await page.goto(`${site.url}?anchor=${ANCHOR}`);
  const killDecoder = () => page.evaluate(() => window.played.at(-1).dispatchEvent(new Event('error')));
  await expect.poll(() => mediaOf(page)).toHaveLength(1);

  await killDecoder();
  await expect.poll(() => mediaOf(page)).toMatchObject([{ isLoaded: false }, { isLoaded: true }]);
  await expectCentre(page, 'blue');
  await expectStatus(page, { playing: [{ id: 'film' }], faults: [] });

  await killDecoder();
  await expectStatus(page, { playing: [], faults: [{ code: 'media/decode-failed', src: 'minute.webm' }] });
});

test('a still in a video element does not stop the sequence', async () => {
  const files = { 'index.smil': smil(`<video src="still.mp4"/>${GOOD}`), 'still.mp4': png(COLORS.red) };
  const { page } = await open(files, `anchor=${ANCHOR}`);
  await expectCentre(page, 'red');
  await seek(page, 10_000);
  await expectCentre(page, 'green');
});

test.each([
  '<img src="gone.png" dur="10s"/>',
  '<video src="gone.mp4"/><video src="gone.mp4" dur="10s"/>',
  '<video src="gone.mp4" clipBegin="5s" clipEnd="15s"/>',
])('with an anchor, a failed file keeps a slot of known length: %s', async (failing) => {
  const { page } = await open({ 'index.smil': smil(failing + GOOD) }, `anchor=${ANCHOR}`);
  await expectStatus(page, { state: 'playing', playing: [], faults: [{ code: 'media/missing' }] });
  await seek(page, 10_000);
  await expectPlaying(page, 'good');
});

test('a kind that cannot be drawn yet keeps its time', async () => {
  const body = `<smilText id="words" dur="10s"/>${GOOD}`;
  const { page, site } = await open({ 'index.smil': smil(body, { background: 'white' }) }, `anchor=${ANCHOR}`);
  await expectStatus(page, { playing: [{ id: 'words' }], faults: [{ code: 'media/unsupported', src: 'smilText' }] });
  await expectCentre(page, 'white');
  await seek(page, 10_000);
  await expectCentre(page, 'green');
  expect(site.requests).not.toContain('GET clock.wgt');
});

test('an unreadable playlist shows its line and cause, and plays once it is mended', async () => {
  const { page, site } = await open({ 'index.smil': '<smil>\n<body>\n<seq></par>\n</body></smil>' });
  await expectStatus(page, { state: 'fallback', faults: [{ code: 'playlist/unreadable', line: 3 }] });
  await expectNotice(page, /cannot be read\s+Line 3, column \d+: <\/par> has no start tag, and <seq>/);

  site.files['index.smil'] = smil(GOOD);
  await expectStatus(page, { state: 'playing', faults: [] });
  await expectCentre(page, 'green');
});

test("a first start waits for the playlist's server", async () => {
  const remote = await webServer({ 'index.smil': smil(GOOD), 'green.png': png(COLORS.green) });
  await remote.stop();
  const { page } = await open({}, `playlist=${remote.url}index.smil`);
  await expectStatus(page, { state: 'fallback', faults: [{ code: 'playlist/unreachable' }] });
  await expectNotice(page, /cannot be reached/);

  await remote.restart();
  await expectStatus(page, { state: 'playing', faults: [], offlineReady: true });
  await expectCentre(page, 'green');
});

test.each([
  ['no body', '<smil/>', /names nothing to play/],
  ['no source', smil('<img dur="5s"/>'), /names nothing to play/],
  ['only a widget', smil('<ref src="clock.wgt" dur="5s"/>'), /clock\.wgt is skipped/],
  ['only a missing web page', smil('<ref src="page.html" dur="5s"/>'), /page\.html is skipped/],
  ['only a missing file', smil('<img src="gone.png" dur="5s"/>'), /gone\.png is skipped: the server answered 404/],
])('a playlist with %s says so, and plays once it is mended', async (_name, playlist, cause) => {
  const { page, site } = await open({ 'index.smil': playlist });
  await expectNotice(page, cause);
  await expectStatus(page, { state: 'fallback' });

  site.files['index.smil'] = smil(GOOD);
  await expectCentre(page, 'green');
});

test('a start that drags on says so', async () => {
  const { page } = await open({ 'index.smil': () => {} });
  await expectNotice(page, /Looking for the playlist/);
});

test('a page without a playlist asks for one', async () => {
  const { page } = await open({ 'settings.json': '{}' });
  await expectNotice(page, /The address of its playlist/);
});

test('a bad setting is reported and left at its default', async () => {
  const { page } = await open({ 'index.smil': smil(GOOD) }, 'tz=Mars/Olympus&renderer=crayon&anchor=soon&seed=x');
  await expectCentre(page, 'green');
  const { faults } = await statusOf(page);
  expect(faults.map(({ code }) => code)).toEqual(Array(4).fill('player/bad-setting'));
  const messages = faults.map(({ message }) => message).join('\n');
  for (const value of ['Mars/Olympus', 'crayon', 'soon']) expect(messages).toContain(value);
});
