import { expect, test } from 'vitest';
import { FrameStats } from '../../src/render/frame-stats.ts';

test.each([
  ['one long hitch now and then', (frame) => (frame % 200 === 0 ? 90 : 0), false],
  ['one frame in thirty', (frame) => Number(frame % 30 === 0), false],
  ['one frame in five', (frame) => Number(frame % 4 === 0), true],
  ['all but one a second', () => 29, true],
])('video textures are judged when they miss %s', (_, missedAt, expected) => {
  const watch = new FrameStats();
  for (let frame = 0; frame < 1000; frame++) watch.noteVideoFrame(missedAt(frame));
  expect(watch.haveTexturesFailed).toBe(expected);
});

test('frame times leave out the rests between movements', () => {
  const watch = new FrameStats();
  expect(watch.frameTimes).toBeNull();
  for (const atMs of [0, 16, 32, 48, 5000, 5016, 5066]) watch.noteFrame(atMs, atMs !== 48);
  expect(watch.frameTimes).toEqual({ medianMs: 16, slowMs: 50 });
});
