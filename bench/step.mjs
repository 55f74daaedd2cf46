// How closely three screens keep together. They start at different times, and the last has a wrong clock.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { setClockWrong } from '../test/browser/support/wrong-clock.js';
import { inBrowser, medianOf, openPlayer, percentileOf, playlistOf, printTable } from './support/harness.mjs';
import { MEDIA, makeMedia } from './support/media.mjs';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const WRONG_BY_MS = [0, 0, 7300];
/** Three screens share one processor here, so each is small. */
const SCREEN = { width: 640, height: 360 };
const SETTLE_MS = 3000;
const WATCH_MS = 20_000;
/** No multiple of a frame, so that cuts fall at every phase of one. */
const ITEM_MS = 207;
const FRAME_MS = 1000 / 30;
const FILES = ['red.jpg', 'green.jpg', '360p.mp4'];

const SHUFFLE = `<seq playMode="random" repeatCount="indefinite">${Array.from(
  { length: 8 },
  (_, item) => `<img id="i${item}" src="${FILES[item % 2]}" dur="${ITEM_MS}ms"/>`,
).join('')}</seq>`;
/** Longer than the whole run. */
const VIDEO = '<video src="360p.mp4"/>';

/** Has each screen of a wall under `placard play` run `watch`, all at once. */
async function onWall(body, watch) {
  const folder = mkdtempSync(join(tmpdir(), 'placard-'));
  for (const name of FILES) copyFileSync(join(MEDIA, name), join(folder, name));
  writeFileSync(join(folder, 'index.smil'), playlistOf(body));
  const flags = ['--port', '0', '--start', new Date().toJSON()];
  const server = spawn(process.execPath, [CLI, 'play', join(folder, 'index.smil'), ...flags]);
  try {
    const [url] = /http:\S+/.exec(await once(server.stdout, 'data'));
    return await switchOn(url, [], async (pages) => {
      await sleep(SETTLE_MS);
      return Promise.all(pages.map((page) => page.evaluate(watch, WATCH_MS)));
    });
  } finally {
    server.kill();
    rmSync(folder, { recursive: true });
  }
}

/** One browser after another. */
function switchOn(url, pages, work) {
  if (pages.length === WRONG_BY_MS.length) return work(pages);
  return inBrowser(async (page) => {
    await page.setViewportSize(SCREEN);
    await setClockWrong(page, WRONG_BY_MS[pages.length]);
    await page.addInitScript(keepVideo);
    await openPlayer(page, `${url}?crop=${pages.length * SCREEN.width},0,${SCREEN.width},1080&scale=fill`);
    return switchOn(url, [...pages, page], work);
  });
}

function keepVideo() {
  const { play } = HTMLMediaElement.prototype;
  HTMLMediaElement.prototype.play = function () {
    window.video = this;
    return play.call(this);
  };
}

/** In the page: by the machine's true clock, when each item was painted and when the frame that shows it began. */
async function watchCuts(forMs) {
  const cuts = [];
  window.placard.addEventListener('beginEvent', ({ detail: { tag, id, atMs } }) => {
    const paintedMs = window.realNow();
    if (tag === 'img') requestAnimationFrame(() => cuts.push({ id, atMs, paintedMs, frameMs: window.realNow() }));
  });
  await new Promise((resolve) => setTimeout(resolve, forMs));
  return cuts;
}

/** In the page: each frame of the video, and when it is displayed by the machine's true clock. */
async function watchVideo(forMs) {
  const seen = { frames: [], seeks: 0 };
  const originMs = window.realNow() - performance.now();
  window.video.addEventListener('seeking', () => seen.seeks++);
  window.video.requestVideoFrameCallback(function note(_, { mediaTime, expectedDisplayTime }) {
    seen.frames.push({ atMs: Math.round(mediaTime * 1000), frameMs: originMs + expectedDisplayTime });
    window.video.requestVideoFrameCallback(note);
  });
  await new Promise((resolve) => setTimeout(resolve, forMs));
  return seen;
}

/** For each `atMs` that every screen has seen, what each saw. */
function matched(screens) {
  const rows = screens[0].map(({ atMs }) => screens.map((seen) => seen.find((each) => each.atMs === atMs)));
  return rows.filter((row) => row.every(Boolean));
}

function spreadOf(rows, field) {
  const spreadsMs = rows.map((row) => row.map((each) => each[field])).map((ms) => Math.max(...ms) - Math.min(...ms));
  const figures = [medianOf(spreadsMs), percentileOf(spreadsMs, 95), Math.max(...spreadsMs)];
  return figures.map((ms) => `${Math.round(ms)} ms`);
}

export default async function step() {
  makeMedia();
  const cuts = matched(await onWall(SHUFFLE, watchCuts));
  const videos = await onWall(VIDEO, watchVideo);
  const frames = matched(videos.map((video) => video.frames));
  if (cuts.length === 0 || frames.length === 0) throw new Error('The screens have shown nothing in common.');

  console.log(`Three screens in step, one with a clock ${WRONG_BY_MS.at(-1) / 1000} s out: first to last`);
  printTable([
    ['', 'Median', '95%', 'Worst', 'Target'],
    [`${cuts.length} cuts, as painted`, ...spreadOf(cuts, 'paintedMs'), '17 ms'],
    ["The same, at each browser's next frame", ...spreadOf(cuts, 'frameMs'), '17 ms'],
    [`${frames.length} frames of video, as displayed`, ...spreadOf(frames, 'frameMs'), `${Math.round(FRAME_MS)} ms`],
    ['Cuts to different items', '', '', cuts.filter((row) => row.some(({ id }) => id !== row[0].id)).length, 0],
    ['Seeks', '', '', videos.reduce((sum, { seeks }) => sum + seeks, 0), 0],
  ]);
}
