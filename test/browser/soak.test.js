import { expect, test } from 'vitest';
import { soak } from './support/soak.js';

test('after quick changes of every kind of media, with updates in between, nothing of them is left', async () => {
  const samples = [];
  for await (const sample of soak({ changes: 600, laps: 3, renderer: 'canvas' })) samples.push(sample);
  const [first, , last] = samples;
  expect(last).toMatchObject({
    troubles: [],
    bitmaps: 0,
    'media elements': 0,
    frames: 0,
    'object URLs': 0,
    canvases: first.canvases,
    'stored files': first['stored files'],
  });
  // A poll that is under way has up to a dozen. One left behind by each item would be hundreds.
  expect(last.listeners - first.listeners).toBeLessThan(15);
}, 600_000);
