// Containers, excl, wallclock, schedules, dialects and layout, through the built command line.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, placard } from '../fixtures/sites.js';
import { joinedSpans } from './spans.js';

const CASES = ['cases.json', 'schedules.json'].flatMap((name) =>
  JSON.parse(readFileSync(new URL(`vectors/${name}`, import.meta.url), 'utf8')),
);

async function answerOf(command, { smil, inputs, args }) {
  const folder = folderWith({ 'case.smil': smil, 'inputs.json': JSON.stringify(inputs) });
  const inputsArgs = ['--inputs', join(folder, 'inputs.json')];
  const { status, stdout, stderr } = await placard(
    command,
    join(folder, 'case.smil'),
    ...inputsArgs,
    ...args,
    '--json',
  );
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each(CASES.filter(({ boxes }) => !boxes))('$name', async (vector) => {
  const { spans } = await answerOf('timeline', vector);
  const { name, smil, args, inputs, ...expected } = vector;
  // A case with a misspelt id or state, or one in which nothing plays, would also pass with an empty timeline.
  expect(Object.values(expected.playing).flat()).not.toEqual([]);
  for (const [state, timesById] of Object.entries(expected)) {
    expect(['playing', 'paused', 'frozen']).toContain(state);
    for (const [id, times] of Object.entries(timesById)) {
      expect(smil).toContain(`id="${id}"`);
      expect(joinedSpans(spans, id, state), `${id} ${state}`).toEqual(times);
    }
  }
});

test.each(CASES.filter(({ boxes }) => boxes))('$name', async (vector) => {
  const [{ items }] = await answerOf('scene', vector);
  expect(items.map(({ id, box }) => [id, box.x, box.y, box.width, box.height])).toEqual(vector.boxes);
});
