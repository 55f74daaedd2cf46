// How the preview bears 10,000 items, or `ITEMS`: its waits, and its frames while it is being used.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withPreview } from '../scripts/open-preview.mjs';
import { png } from '../test/fixtures/media.js';

const [ITEMS, FILES, SAVES] = [Number(process.env.ITEMS ?? 10_000), 100, 5];
const GESTURE_STEPS = 90;
const SAVE_TARGET_MS = 1000;

function playlistWith(firstId) {
  const item = (_, at) =>
    `<img id="${at ? `i${at}` : firstId}" src="${at % FILES}.png" region="main" dur="5s" transIn="fade"/>`;
  return `<smil><head><layout><root-layout width="1920" height="1080"/><region id="main" fit="fill"/></layout>
    <transition id="fade" type="fade" dur="0.5s"/></head>
    <body><seq repeatCount="indefinite">\n${Array.from({ length: ITEMS }, item).join('\n')}\n</seq></body></smil>`;
}

async function timed(work) {
  const beginMs = performance.now();
  await work();
  return Math.round(performance.now() - beginMs);
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** Prints the time from each frame to the next during a gesture. */
async function filmed(page, name, step) {
  await page.evaluate(() => {
    const times = [];
    const note = () => times === window.frameTimes && times.push(performance.now()) && requestAnimationFrame(note);
    window.frameTimes = times;
    requestAnimationFrame(note);
  });
  for (let index = 0; index < GESTURE_STEPS; index++) await step(index / GESTURE_STEPS);
  const times = await page.evaluate(() => window.frameTimes);
  const gaps = times.slice(1).map((time, index) => Math.round(time - times[index]));
  console.log(`  ${name}: a frame takes ${quantile(gaps, 0.5)} ms in the median, ${quantile(gaps, 0.95)} ms at 95%`);
}

export default async function benchPreview() {
  const folder = mkdtempSync(join(tmpdir(), 'placard-bench-'));
  const file = join(folder, 'index.smil');
  for (let at = 0; at < FILES; at++) writeFileSync(join(folder, `${at}.png`), png([2 * at, 90, 200 - at], 640, 360));
  writeFileSync(file, playlistWith('first'));

  console.log(`Preview of ${ITEMS} items in ${FILES} files`);
  await withPreview([file, '--start', '2030-06-03T05:00', '--tz', 'UTC'], async (page, url) => {
    const until = (test, given) => page.waitForFunction(test, given, { polling: 10, timeout: 60_000 });
    const shows = (selector) => until((wanted) => document.querySelector(wanted), selector);
    const { keyboard, mouse } = page;
    console.log(`  first picture: ${await timed(() => page.goto(url).then(() => shows('.dot')))} ms`);
    console.log(`  the week, after that: ${await timed(() => shows('.strip i'))} ms`);
    await filmed(page, 'playing', () => page.waitForTimeout(60));
    await keyboard.press('Space');

    const savesMs = [];
    await keyboard.press('Home');
    await page.getByRole('option', { name: 'first' }).waitFor();
    for (let save = 0; save < SAVES; save++) {
      const text = playlistWith(`saved${save}`);
      await page.waitForTimeout(1500);
      // The dot comes from the picture, and the name from the same version of the playlist.
      const isShown = (id) => document.querySelector('[role=option]:has(.dot)')?.textContent === id;
      savesMs.push(await timed(() => writeFileSync(file, text) ?? until(isShown, `saved${save}`)));
    }
    console.log(
      `  a save: ${quantile(savesMs, 0.5)} ms in the median, ${Math.max(...savesMs)} ms at most (target ${SAVE_TARGET_MS})`,
    );
    await page.waitForTimeout(5000);

    await mouse.move(100, 300);
    await filmed(page, 'scrolling the items', () => mouse.wheel(0, 2000));
    for (let press = 0; press < 11; press++) await keyboard.press('-');
    await page.waitForTimeout(400);
    console.log(`  the lanes of a whole day: ${400 + (await timed(() => shows('.timeline[aria-busy=false]')))} ms`);

    const { x, y, width } = await page.locator('.ruler').boundingBox();
    await mouse.move(x + 1, y + 9);
    await mouse.down();
    await filmed(page, 'scrubbing forwards through the day', (share) => mouse.move(x + share * width, y + 9));
    await filmed(page, 'scrubbing backwards', (share) => mouse.move(x + (1 - share) * width, y + 9));
    await mouse.up();
    await mouse.move(x + width / 2, y + 9);
    await filmed(page, 'zooming from a day to a minute', () => mouse.wheel(0, -23));
    await filmed(page, 'panning', () => mouse.wheel(40, 0));
  }).finally(() => rmSync(folder, { recursive: true }));
}
