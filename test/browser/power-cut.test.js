import { expect, test } from 'vitest';
import { cutPower } from './support/power-cut.js';

test('killed in the middle of an update, a screen comes back offline with one whole release', async () => {
  const outcomes = [];
  for await (const outcome of cutPower(4, 1)) outcomes.push(outcome);
  expect(outcomes).toEqual(Array(4).fill(expect.stringMatching(/^(old|new)$/)));
}, 300_000);
