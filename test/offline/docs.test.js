import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as limits from '../../src/smil/limits.ts';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const page = read('docs/reliability.md');

test('the docs list every fault code, and no other', () => {
  const codes = /type FaultCode =([^;]+)/.exec(read('src/shared/faults.ts'))[1].match(/[a-z]+\/[a-z-]+/g);
  expect(page.match(/(?<=^\| `)[a-z]+\/[a-z-]+(?=`)/gm).sort()).toEqual(codes.sort());
});

test('the docs give every limit of a playlist', () => {
  const numbers = Object.values(limits).filter((limit) => typeof limit === 'number');
  for (const limit of numbers) expect(page).toContain(`| ${limit.toLocaleString('en')} `);
});
