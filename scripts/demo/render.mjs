// Renders the media of playlists/cafe with Chromium and ffmpeg, both found on PATH.
// Usage: node scripts/demo/render.mjs [prefix]    (a prefix such as "menu" renders only the files it starts)

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { ink } from './art/kit.mjs';
import { stills, videos } from './pages.mjs';

const MEDIA = fileURLToPath(new URL('../../playlists/cafe/media/', import.meta.url));
const FPS = 30;
const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'];

// Lossy WebP halves the colour resolution, which smears small coloured type; flat artwork is small enough without it.
const WEBP = ['-c:v', 'libwebp', '-lossless', '1', '-pix_fmt', 'bgra'];
// Tagged in full, or the browser guesses the colour space and the video's palette drifts from that of the stills.
const VP9 = [
  '-vf',
  'scale=out_color_matrix=bt709:out_range=tv,format=yuv420p',
  '-colorspace',
  'bt709',
  '-color_primaries',
  'bt709',
  '-color_trc',
  'iec61966-2-1',
  '-color_range',
  'tv',
  '-c:v',
  'libvpx-vp9',
  '-crf',
  '22',
  '-b:v',
  '0',
  '-cpu-used',
  '4',
  '-row-mt',
  '1',
  '-an',
];

function which(command) {
  const found = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, command))
    .find(existsSync);
  if (!found) throw new Error(`${command} is not on PATH`);
  return found;
}

async function openBlankPage(browser) {
  const page = await browser.newPage();
  await page.route(
    (url) => !['file:', 'data:'].includes(url.protocol),
    (route) => route.abort(),
  );
  await page.goto(new URL('blank.html', import.meta.url).href);
  const palette = Object.entries(ink).map(([name, colour]) => `--${name}: ${colour};`);
  await page.addStyleTag({ content: `:root { ${palette.join(' ')} }` });
  // Loaded up front so that no frame is captured in a fallback font.
  const fonts = ['1em "Fraunces Variable"', 'italic 1em "Fraunces Variable"', '1em "Inter Variable"'];
  for (const font of fonts) {
    const loaded = await page.evaluate(async (name) => (await document.fonts.load(name)).length, font);
    if (!loaded) throw new Error(`Font ${font} is missing: run npm install`);
  }
  return page;
}

async function* capture(page, { width, height }, frames) {
  await page.setViewportSize({ width, height });
  for (const html of frames) {
    await page.evaluate((markup) => {
      document.body.innerHTML = markup;
    }, html);
    yield await page.screenshot();
  }
}

async function encode(file, codec, pngs) {
  const path = join(MEDIA, file);
  const input = ['-v', 'error', '-y', '-f', 'image2pipe', '-framerate', String(FPS), '-i', '-'];
  const ffmpeg = spawn(which('ffmpeg'), [...input, ...codec, path], { stdio: ['pipe', 'inherit', 'inherit'] });
  const [[status]] = await Promise.all([once(ffmpeg, 'close'), pipeline(pngs, ffmpeg.stdin)]);
  if (status !== 0) throw new Error(`ffmpeg could not write ${file}`);
  console.log(`${file}: ${Math.round(statSync(path).size / 1000)} kB`);
}

const chosen = (media) => Object.entries(media).filter(([name]) => name.startsWith(process.argv[2] ?? ''));

mkdirSync(MEDIA, { recursive: true });
// Subpixel antialiasing would bake one panel's pixel order into the text.
const browser = await chromium.launch({ executablePath: which('chromium'), args: [...QUIET, '--disable-lcd-text'] });
try {
  const page = await openBlankPage(browser);
  for (const [name, still] of chosen(stills)) {
    await encode(`${name}.webp`, WEBP, capture(page, still, [still.html]));
  }
  for (const [name, video] of chosen(videos)) {
    const frames = Array.from({ length: video.seconds * FPS }, (_, frame) => video.htmlAt(frame / FPS));
    await encode(`${name}.webm`, VP9, capture(page, video, frames));
  }
} finally {
  await browser.close();
}
