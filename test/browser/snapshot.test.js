import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, placard, smil, webServer } from '../fixtures/sites.js';
import { COLORS, colorAt } from './support/pixels.js';

const MEDIA = {
  'red.png': png(COLORS.red),
  'blue.png': png(COLORS.blue),
  'cut-off.png': png(COLORS.red).subarray(0, 40),
  'minute.webm': fixture('minute.webm'),
  'short.mp4': fixture('short.mp4'),
};

async function snapshotOf(address, ...args) {
  const output = join(folderWith(), 'new/picture.png');
  const result = await placard('snapshot', address, '-o', output, ...args);
  return result.status === 0 ? { ...result, image: PNG.sync.read(readFileSync(output)) } : result;
}

const snapshot = (playlist, ...args) =>
  snapshotOf(join(folderWith({ ...MEDIA, 'index.smil': playlist }), 'index.smil'), ...args);

test.each(['canvas', 'webgl'])('it holds video frames and a half-done fade, on %s', async (renderer) => {
  const playlist = smil(
    `<par>
      <video src="minute.webm" region="a"/>
      <seq><img src="red.png" region="b" dur="28s" fill="transition"/><img src="blue.png" region="b" dur="9s" transIn="fade"/></seq>
      <video src="short.mp4" region="c" begin="29.55s"/>
      <video src="short.mp4" region="d" fill="freeze"/>
    </par>`,
    {
      regions: [...'abcd'].map((id, at) => `<region id="${id}" left="${at * 80}" width="80" fit="fill"/>`).join(''),
      head: '<transition id="fade" type="fade" subtype="crossfade" dur="4s"/>',
    },
  );
  const { image, ...result } = await snapshot(playlist, '--at', '30s', '--renderer', renderer);
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  expect([image.width, image.height]).toEqual([320, 180]);
  expect([40, 120, 200, 280].map((x) => colorAt(image, x, 90))).toEqual(['green', 'purple', 'red', 'blue']);
});

test('it takes a size, a date in a zone, and inputs', async () => {
  const playlist = smil(
    `<par>
      <img src="red.png" region="left" begin="wallclock(2030-06-01T12:00:00)" dur="1h"/>
      <img src="blue.png" region="right" begin="notify(fire)" dur="2h"/>
    </par>`,
    { regions: '<region id="left" width="50%" fit="fill"/><region id="right" left="50%" fit="fill"/>' },
  );
  const inputs = join(folderWith({ 'in.json': '{"events":[{"at":1000,"notify":"fire"}]}' }), 'in.json');
  const when = ['--start', '2030-06-01T11:00', '--tz', 'Asia/Tokyo', '--at', '2030-06-01T03:30Z'];
  const { image } = await snapshot(playlist, ...when, '--size', '640x640', '--inputs', inputs);
  expect([image.width, image.height]).toEqual([640, 640]);
  expect([colorAt(image, 9, 320), colorAt(image, 630, 320), colorAt(image, 9, 9)]).toEqual(['red', 'blue', 'black']);
});

test('it skips what a screen would skip, and says so', async () => {
  const body = '<img src="gone.png" dur="25s"/><img src="cut-off.png" dur="40s"/><video src="minute.webm"/>';
  const { image, stderr } = await snapshot(smil(body), '--at', '30s');
  expect(colorAt(image, 160, 90)).toBe('green');
  expect(stderr).toMatch(/gone\.png .*\[media\/missing\]\n.*cut-off\.png .*\[media\/decode-failed\]/);
});

test('it takes a URL whose server knows nothing of CORS', async () => {
  const files = { ...MEDIA, 'index.smil': smil('<img src="gone.png"/><img src="blue.png"/>') };
  const server = await webServer(files, { cors: false });
  const { image, stderr } = await snapshotOf(`${server.url}index.smil`, '--at', '1s');
  expect(colorAt(image, 160, 90)).toBe('blue');
  expect(stderr).toContain('answered 404');
});

test.each([
  [2, /size like/, smil(''), '--at', '0s', '--size', '0x9'],
  [2, /before the start/, smil(''), '--at', '2001-01-01T00:00'],
  [1, /cannot be played/, '<smil', '--at', '0s'],
])('it ends with %i and %s', async (status, message, ...call) => {
  expect(await snapshot(...call)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test('without a browser it says how to get one', async () => {
  vi.stubEnv('CHROME_PATH', join(folderWith(), 'none'));
  onTestFinished(() => vi.unstubAllEnvs());
  const { status, stderr } = await snapshot(smil('<img src="red.png"/>'), '--at', '0s');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: No Chrome .*apt install chromium.*CHROME_PATH.*\n$/),
  ]);
});
