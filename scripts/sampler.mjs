// Makes the pictures, films and sound of playlists/sampler. Needs an ffmpeg that reads SVG, such as Debian's.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { line, polar, range, repeat, TAU } from './demo/art/kit.mjs';

const MEDIA = fileURLToPath(new URL('../playlists/sampler/media/', import.meta.url));
const [WIDTH, HEIGHT] = [432, 252];
const FPS = 25;

/** The sky's top and foot, the sun, and four ridges from far to near. */
const LIGHTS = {
  dawn: ['#6d7fc4', '#ffd3b0', '#fff6e0', '#c79bb5', '#9577a8', '#5f548f', '#33345f'],
  noon: ['#58aee8', '#dff3f5', '#fffbe6', '#9cc9bd', '#62a58d', '#357a63', '#1a4d40'],
  dusk: ['#53286b', '#ff9d52', '#ffe9a8', '#d9604f', '#a03b54', '#62254e', '#2e1533'],
  night: ['#0a1238', '#34549c', '#f4f1ea', '#2c4a8c', '#203a75', '#162a5a', '#0c183b'],
  sea: ['#ffb27a', '#fff0cf', '#ff7a4d', '#7fd1cc', '#3fadb5', '#1f7f9b', '#12507a'],
};

const svg = (content) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}">${content}</svg>\n`;

/** `phase` runs from 0 to 1, and then the picture is the same again. */
function landscape([zenith, horizon, sun, ...ridges], phase, waves = 1) {
  const ridge = (color, depth) => {
    const heightAt = (x) => {
      const angle = (x / WIDTH) * TAU * waves + depth * 2.1 + phase * TAU * (depth % 2 ? 1 : -1);
      return 132 + depth * 29 + (15 * Math.sin(angle) + 6 * Math.sin(2 * angle + depth)) / waves;
    };
    const points = range(WIDTH / 4 + 1).map((step) => [step * 4, heightAt(step * 4)]);
    return `<path d="${line(points)}V${HEIGHT}H0Z" fill="${color}"/>`;
  };
  const disc = (r, opacity) => `<circle cx="290" cy="96" r="${r}" fill="${sun}" opacity="${opacity}"/>`;
  return svg(`<title>Hills</title><linearGradient id="sky" x2="0" y2="0.6"><stop stop-color="${zenith}"/><stop offset="1" stop-color="${horizon}"/></linearGradient>
    <rect width="100%" height="100%" fill="url(#sky)"/>${disc(68, 0.1)}${disc(50, 0.18)}${disc(34, 1)}${ridges.map(ridge).join('')}`);
}

/** On nothing, so that what lies beneath shows through. */
function flower(color) {
  const petal = (index) =>
    `<ellipse cx="58" rx="44" ry="17" fill="${color}" opacity="0.7" transform="rotate(${index * 30})"/>`;
  return svg(`<g transform="translate(216 126)">${repeat(12, petal)}<circle r="24" fill="#fbf3e2"/></g>`);
}

function orbits(phase) {
  const planet = (color, index) => {
    const [x, y] = polar(52 + index * 26, (index / 3 + phase * (3 - index)) * TAU);
    return `<circle r="${52 + index * 26}" fill="none" stroke="#39427a" stroke-width="2"/><circle cx="${x}" cy="${y}" r="${7 + index * 2}" fill="${color}"/>`;
  };
  const planets = ['#f3c1a8', '#7fd1cc', '#d9604f'].map(planet).join('');
  return svg(`<rect width="100%" height="100%" fill="#1c2148"/>
    <g transform="translate(216 126)"><circle r="28" fill="#f2b83f"/>${planets}</g>`);
}

function ffmpeg(options, name) {
  const args = `-loglevel error -y ${options} -fflags +bitexact -map_metadata -1 ${name}`;
  execFileSync('ffmpeg', args.split(' '), { cwd: MEDIA, stdio: 'inherit' });
}

function encode(name, frameCount, draw, options) {
  const folder = mkdtempSync(join(tmpdir(), 'placard-'));
  for (const index of range(frameCount)) writeFileSync(join(folder, `${index}.svg`), draw(index / frameCount));
  ffmpeg(`-framerate ${FPS} -i ${join(folder, '%d.svg')} ${options}`, name);
  rmSync(folder, { recursive: true });
}

const BT709 =
  '-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1';
const PALETTE = '-vf split[a][b];[a]palettegen=32[p];[b][p]paletteuse=none';
const HLS = '-g 50 -hls_time 2 -hls_playlist_type vod -hls_segment_filename stream-%d.mpegts';
const CHIME = [523.25, 659.25, 783.99].map((hz, n) => `gt(t,${n / 4})*exp(-4*(t-${n / 4}))*sin(2*PI*${hz}*t)/4`);

encode('dawn.jpg', 1, () => landscape(LIGHTS.dawn, 0), '-q:v 2 -update 1');
encode('noon.webp', 1, () => landscape(LIGHTS.noon, 0), '-quality 90');
encode('dusk.avif', 1, () => landscape(LIGHTS.dusk, 0), '-c:v libaom-av1 -crf 16 -pix_fmt yuv444p');
encode('flower.png', 1, () => flower('#f2b83f'), '-vf unpremultiply=inplace=1 -pix_fmt rgba -update 1');
writeFileSync(join(MEDIA, 'night.svg'), landscape(LIGHTS.night, 0.3));
encode('orbits.gif', 100, orbits, PALETTE);
encode(
  'sea.webm',
  150,
  (phase) => landscape(LIGHTS.sea, phase, 3),
  `-c:v libvpx-vp9 -crf 36 -b:v 0 -cpu-used 4 ${BT709}`,
);
encode('dusk.mp4', 150, (phase) => landscape(LIGHTS.dusk, phase), `-c:v libx264 -crf 25 ${BT709}`);
encode('stream.m3u8', 150, (phase) => landscape(LIGHTS.noon, phase), `-c:v libx264 -crf 27 ${BT709} ${HLS}`);
ffmpeg(`-f lavfi -i aevalsrc='${CHIME.join('+')}':d=2 -c:a libopus -b:a 24k`, 'chime.ogg');
