// Draws docs/transitions.svg, the contact sheet of all transitions, from the player's own geometry.

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const load = async (path) => (await runnerImport(at(path))).module;
const { SMPTE_SUBTYPES, SUBTYPES } = await load('src/smil/taxonomy.ts');
const { WipePattern } = await load('src/scene/wipes/pattern.ts');
const { transitionFrameOf } = await load('src/scene/wipes/transition-frame.ts');

const TILE = { x: 0, y: 0, width: 128, height: 72 };
const [COLUMNS, CELL_WIDTH, CELL_HEIGHT, MARGIN] = [8, 140, 114, 16];
/** From the first to change to the last. */
const TONES = ['#123c69', '#2a6aa3', '#62a0cf', '#a9cfe8', '#e6f1f8'];
const STILL_PROGRESS = 0.4;
const PLAIN = { direction: 'forward', horzRepeat: 1, vertRepeat: 1, borderWidthPx: 0 };

const round = (value) => Math.round(value * 10) / 10;

/** The whole course of a wipe in one picture. */
function course(type, subtype) {
  const pattern = new WipePattern({ ...PLAIN, type, subtype }, TILE);
  const outline = (polygon) => `M${polygon.map(({ x, y }) => [x * TILE.width, y * TILE.height].map(round))}z`;
  const bandOf = (index) => pattern.band(index / TONES.length, (index + 1) / TONES.length);
  return TONES.map((tone, index) => `<path fill="${tone}" d="${bandOf(index).map(outline).join('')}"/>`).join('');
}

/** One instant of a transition that moves or mixes the pictures. */
function still(type, subtype) {
  const effect = { ...PLAIN, type, subtype, horzRepeat: type === 'billboard' ? 6 : 1 };
  const { opacity, shards, shardsBeneath, overlay } = transitionFrameOf(
    { effect, mode: 'in', progress: STILL_PROGRESS },
    TILE,
  );
  const draw = (id, pieces = [{ from: TILE, to: TILE }], alpha = 1) =>
    pieces.map(({ from, to }) => {
      const place = Object.entries(to).map(([name, value]) => `${name}="${round(value)}"`);
      const view = [from.x, from.y, from.width, from.height].map(round).join(' ');
      return `<svg aria-hidden="true" ${place.join(' ')} viewBox="${view}" preserveAspectRatio="none"><use href="#${id}" opacity="${alpha}"/></svg>`;
    });
  const cover = overlay ? `<use href="#tile" opacity="${round(overlay.opacity)}"/>` : '';
  return [...draw('old', shardsBeneath), ...draw('new', shards, opacity), cover].join('');
}

function picture(id, fill, ink) {
  return `<g id="${id}"><use href="#tile" fill="${fill}"/><text x="64" y="52" font-size="48" font-weight="700" text-anchor="middle" fill="${ink}">${id}</text></g>`;
}

const cells = Object.entries(SUBTYPES)
  .filter(([type]) => !type.startsWith('audio'))
  .flatMap(([type, subtypes]) => subtypes.map((subtype) => ({ type, subtype })))
  .map(({ type, subtype }, index) => {
    const [x, y] = [MARGIN + (index % COLUMNS) * CELL_WIDTH, MARGIN + Math.floor(index / COLUMNS) * CELL_HEIGHT];
    const drawing = type in SMPTE_SUBTYPES ? course(type, subtype) : still(type, subtype);
    const caption = `<text y="85" font-weight="700">${type}</text><text y="97" font-size="9.5">${subtype}</text>`;
    return `<g transform="translate(${x} ${y})">${drawing}${caption}</g>`;
  });

const width = 2 * MARGIN + (COLUMNS - 1) * CELL_WIDTH + TILE.width;
const height = MARGIN + Math.ceil(cells.length / COLUMNS) * CELL_HEIGHT;
writeFileSync(
  at('docs/transitions.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Helvetica, Arial, sans-serif" font-size="11">
<title>Every transition that Placard draws</title>
<defs><rect id="tile" width="${TILE.width}" height="${TILE.height}"/>${picture('old', TONES[4], TONES[2])}${picture('new', TONES[0], '#fff')}</defs>
<rect width="100%" height="100%" fill="#fff"/>
${cells.join('\n')}
</svg>
`,
);
