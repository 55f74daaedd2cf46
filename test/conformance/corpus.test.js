// Public playlists of other players. They are not part of this project: SMIL_CORPUS names their folder.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sceneOf } from '../../src/scene/scene.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { DAY, MINUTE, read, timelineFor } from '../support/engine.js';

const CORPUS = process.env.SMIL_CORPUS;
const BROKEN = new Set(['invalidXml.smil', 'brokenXml.smil', 'expiredPriorityWhenResumed.smil', 'keytimes.smil']);

/** garlic's files say in a comment what should play. These are those sequences, by the number in each file's name. */
const GARLIC_ORDERS = {
  'excl/higher/1_stop.smil': 'begin 10 9 8 5 4 3 2 1 end',
  'excl/higher/2_pause.smil': 'begin 10 9 8 5 4 3 2 1 2 3 4 5 7 6 end',
  'excl/lower/1_defer.smil': 'begin 1 2 3 4 5 1 2 3 4 5 end',
  'excl/lower/2_never.smil': 'begin 2 5 2 10 1 2 6 7 8 9 10 end',
  'excl/peers/1_stop.smil': 'begin 1 2 5 1 6 7 8 9 10 6 5 6 7 8 9 10 6 7 8 9 10 end',
  'excl/peers/2_pause.smil': 'begin 5 4 3 2 1 5 6 7 8 9 10 5 6 7 8 9 10 6 7 8 9 10 1 2 3 4 5 end',
  'excl/peers/4_never.smil': 'begin 1 5 6 7 8 9 10 1 6 7 8 9 10 1 2 3 4 5 end',
  'seq/6_conditional_play.smil': 'begin 1 2 4 end',
};

if (!CORPUS) test.skip('the corpus tests are skipped: SMIL_CORPUS is not set');

describe.runIf(CORPUS)('the corpus', () => {
  const files = CORPUS ? readdirSync(CORPUS, { recursive: true }).filter((file) => /\.smil?$/.test(file)) : [];

  test.each(files)('%s', async (file) => {
    const { document, diagnostics } = await read(readFileSync(join(CORPUS, file)));
    expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(BROKEN.has(basename(file)));
    if (!document) return;

    const simulation = new Simulation(timelineFor(document));
    for (const { beginMs, endMs } of simulation.spans(0, 2 * MINUTE)) expect(endMs).toBeGreaterThan(beginMs);
    simulation.advanceTo(DAY / 24);
    const { layers } = sceneOf(simulation.timeline, { width: 1920, height: 1080 });
    expect(layers.flatMap(({ box }) => Object.values(box)).every(Number.isFinite)).toBe(true);
  });

  test.each(Object.entries(GARLIC_ORDERS))('%s plays in the order that it states', async (file, order) => {
    const { document } = await read(readFileSync(join(CORPUS, 'garlic/tests/data/smil', file)));
    const spans = new Simulation(timelineFor(document, { once: true })).spans(0, 2 * MINUTE);
    const playing = spans.filter(({ state }) => state === 'playing');
    expect(playing.map(({ element }) => basename(element.source.src, '.jpg').replace(/^0+/, '')).join(' ')).toBe(order);
  });
});
