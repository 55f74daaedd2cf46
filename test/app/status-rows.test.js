import { expect, onTestFinished, test, vi } from 'vitest';
import { statusRowsOf } from '../../src/app/service/status-rows.ts';
import { fakeClock } from '../support/fake-clock.js';

function rowsOf(playing, drawing = null) {
  for (const name of ['innerWidth', 'innerHeight', 'devicePixelRatio']) vi.stubGlobal(name, 1);
  vi.stubGlobal('navigator', { onLine: true });
  onTestFinished(() => vi.unstubAllGlobals());
  const status = { state: 'playing', clockOffsetMs: null, playing };
  return Object.fromEntries(Object.values(statusRowsOf(status, drawing, fakeClock())).flat());
}

test.each([
  [[], 'Nothing'],
  [[{ src: 'data:,Hello', id: null }], '1 unnamed'],
  [
    [
      { src: 'data:,Hello', id: 'greeting' },
      { src: 'a.png', id: 'a' },
    ],
    'greeting, a.png',
  ],
  [[...'abcdef'].map((src) => ({ src, id: null })), 'c, d, e, f and 2 more'],
])('the service overlay names %j as "%s"', (playing, words) => {
  expect(rowsOf(playing)['On screen']).toBe(words);
});

test('the service overlay says how the picture is drawn', () => {
  const videos = [{ isInHardware: false, frames: 200, droppedFrames: 3 }];
  expect(rowsOf([], { frameTimes: { medianMs: 16.7, slowMs: 33.4 }, videoPath: 'planes', videos })).toMatchObject({
    Frames: 'Every 17 ms; one in 20 takes 33 ms',
    Videos: 'Shown directly',
    Decoding: 'In software, 3 of 200 dropped',
  });
});
