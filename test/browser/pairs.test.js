// Transitions from each kind of media to each other.

import { describe, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { ANCHOR, seek, useBrowser } from './support/browser.js';
import { COLORS, expectPixels } from './support/pixels.js';
import { seekAndWake } from './support/shortcuts.js';

const newPage = useBrowser();

/** Each is all of one colour, red or blue, for as long as it is shown. */
const KINDS = {
  brush: (color) => `<brush color="${color}" PLACE/>`,
  image: (color) => `<img src="${color}.png" PLACE/>`,
  video: (color) => `<video src="minute.webm" ${clip(color === 'red' ? 0 : 45)} PLACE/>`,
  text: (color) => `<text src="data:,." backgroundColor="${color}" PLACE/>`,
  page: (color) => `<ref src="${color}.html" PLACE/>`,
  playlist: (color) => `<ref src="${color}.smil" PLACE/>`,
};
const clip = (seconds) => `clipBegin="${seconds}s" clipEnd="${seconds + 1}s"`;
const filesOf = (color) => ({
  [`${color}.png`]: png(COLORS[color]),
  [`${color}.html`]: `<body bgcolor="${color}">`,
  [`${color}.smil`]: smil(`<img src="${color}.png" dur="1h"/>`, { background: 'transparent' }),
});
const FILES = { ...filesOf('red'), ...filesOf('blue'), 'minute.webm': fixture('minute.webm') };

/** The colours on the left and on the right when it is half done. */
const EFFECTS = { fade: ['purple', 'purple'], barWipe: ['blue', 'red'], pushWipe: ['blue', 'red'] };
const [WIDTH, HEIGHT] = [50, 30];

/** A row for each old kind and a column for each new one. */
const CELLS = Object.keys(KINDS).flatMap((from, row) =>
  Object.keys(KINDS).map((to, column) => ({ from, to, left: column * WIDTH, top: row * HEIGHT })),
);

describe.each([
  ['canvas', ['fade', 'barWipe']],
  ['webgl', ['fade', 'pushWipe']],
])('on the %s renderer', (renderer, types) => {
  test.each(types)('a %s leads from any kind to any other', async (type) => {
    const regions = CELLS.map(
      ({ left, top }, n) =>
        `<region id="r${n}" left="${left}" top="${top}" width="${WIDTH}" height="${HEIGHT}" fit="fill"/>`,
    );
    const pairs = CELLS.map(({ from, to }, n) => {
      const old = KINDS[from]('red').replace('PLACE', `region="r${n}" dur="10s" fill="transition"`);
      return `<seq>${old}${KINDS[to]('blue').replace('PLACE', `region="r${n}" dur="1h" transIn="t"`)}</seq>`;
    });
    const head = `<transition id="t" type="${type}" dur="4s"/>`;
    const playlist = smil(`<par>${pairs.join('')}</par>`, { head, regions: regions.join('') });
    const site = await siteWith({ ...FILES, 'index.smil': playlist });
    const page = await newPage({ serviceWorkers: 'block' });
    await seek(page, 12_000);
    await page.goto(`${site.url}?renderer=${renderer}&anchor=${ANCHOR}`);

    const pixelsOf = (colors) =>
      CELLS.flatMap(({ left, top }) => [20, 30].map((x, side) => [`${left + x},${top + 10}`, colors[side]]));
    await expectPixels(page, Object.fromEntries(pixelsOf(EFFECTS[type])));
    await seekAndWake(page, 14_000);
    await expectPixels(page, Object.fromEntries(pixelsOf(['blue', 'blue'])));
  });
});
