// The player against a plain page, scene by scene. `RUNS`, `SCENES` (a pattern) and `RENDERER` narrow it.

import { inBrowser, medianOf, openPlayer, printTable, serve } from './support/harness.mjs';
import { makeMedia } from './support/media.mjs';
import { measure } from './support/meter.mjs';
import { SCENES } from './versus-scenes.mjs';

const { RUNS = 3, RENDERER = 'auto' } = process.env;
/** For a browser to finish starting, and the ticker to fill its strip. */
const SETTLE_MS = 3000;
/** Two whole transitions. */
const DURATION_MS = 4000;

function run(open) {
  return inBrowser(async (page) => {
    const renderer = await open(page);
    await page.waitForTimeout(SETTLE_MS);
    return { renderer, ...(await measure(page, DURATION_MS)) };
  });
}

async function compare(scene) {
  const site = await serve({ 'plain.html': scene.page, 'index.smil': scene.playlist, 'settings.json': '{}' });
  const runs = { dom: [], placard: [] };
  try {
    for (let turn = 0; turn < RUNS; turn++) {
      runs.dom.push(await run((page) => page.goto(`${site.url}plain.html`).then(() => 'DOM')));
      runs.placard.push(await run((page) => openPlayer(page, `${site.url}?playlist=index.smil&renderer=${RENDERER}`)));
    }
  } finally {
    site.stop();
  }
  return runs;
}

export default async function versus() {
  makeMedia();
  const rows = [['Scene', 'CPU %', 'Ratio', 'Target', 'Frames/s', 'Dropped', 'MB', 'Renderer']];
  for (const [name, scene] of Object.entries(SCENES)) {
    if (!new RegExp(process.env.SCENES ?? '').test(name)) continue;
    const { dom, placard } = await compare(scene);
    const medians = (figure) => [placard, dom].map((runs) => medianOf(runs.map((each) => each[figure])));
    const both = (figure, digits = 0) =>
      medians(figure)
        .map((value) => value.toFixed(digits))
        .join(' / ');
    const [ours, theirs] = medians('cpuPercent');
    const ratio = scene.target ? (ours / theirs).toFixed(2) : '';
    const figures = ['fps', 'droppedFrames', 'megabytes'].map((figure) => both(figure));
    rows.push([name, both('cpuPercent', 1), ratio, scene.target ?? '', ...figures, placard[0].renderer]);
  }
  console.log(`Placard / a plain page at 1920×1080: medians of ${RUNS} runs in turn, over all the browser's processes`);
  printTable(rows);
}
